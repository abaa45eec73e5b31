import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { valueFields } from "../../src/codec/fields.js";
import { loadCopybook, parseCopybook } from "../../src/copybook/index.js";
import { UsageError } from "../../src/errors.js";
import { ebcdic } from "../support/bytes.js";
import { scratch } from "../support/scratch.js";

const LINES = ["01 R.", "05 CODE-A PIC X(3).", "05 SUM-B PIC S9(5)V99 COMP-3."];
const indented = LINES.map((line) => `       ${line}`);
const cards = LINES.map((line, index) => `00${index}100 ${line}`.padEnd(72) + `LABEL00${index}`);
const placesOf = (text: string, options = {}) =>
  valueFields(parseCopybook(text, options).records[0].fields).map(([name, { position, length }]) => [
    name,
    position,
    length,
  ]);

describe("source forms", () => {
  const clean = parseCopybook(indented.join("\n"));

  it("places the fields of a clean copybook", () => {
    expect(placesOf(indented.join("\n"))).toEqual([
      ["codeA", 1, 3],
      ["sumB", 4, 4],
    ]);
  });

  it.each(
    Object.entries({
      "free form": LINES.join("\n"),
      "one line": LINES.join(" "),
      "lower case": indented.join("\r\n").toLowerCase(),
      "both margins": cards.join("\r"),
      "a deck with no line ends": cards.join(""),
      "change tags in the margin": LINES.map((line) => `CHG-07 ${line}`).join("\n"),
      "code from column 7": LINES.map((line) => `      ${line}`).join("\n"),
      tabs: LINES.map((line) => `\t${line.replaceAll(" ", "\t")}`).join("\n"),
      "code past column 72": `       01 R. 05 CODE-A PIC X(3).\n       05 SUM-B PIC S9(5)V99${" ".repeat(40)}COMP-3.`,
      "a period past column 72": `       01 R. 05 CODE-A PIC X(3).\n${"       05 SUM-B PIC S9(5)V99".padEnd(72)}COMP-3.\n       88 NIL VALUE 0.`,
      "no last period": LINES.join("\n").slice(0, -1),
      comments: ["* it's 05 X PIC X.", "      * 05 Y PIC X.", "      /", "      D 05 Z PIC X.", "       EJECT"]
        .concat(indented.map((line) => `${line} *> don't`))
        .join("\n"),
      "a continued word and literal": [
        "       01 R. 05 CODE-A PIC X(3) VALUE 'A. 05 B",
        "      -    'C''S'.",
        "       05 SU",
        "      -    M-B PIC S9(5)V99",
        "           USAGE IS COMPUTATIONAL-3 VALUE IS -1.5.",
      ].join("\n"),
      "a continuation mark out of its column": `       01 R. 05 CODE-A PIC X(3) VALUE 'A\n        -   'B'.\n${indented[2]}`,
      "no period at the end of a line": `${LINES[0]}\n${LINES[1].slice(0, -1)}\n${LINES[2]}`,
      "a heading with nothing inside it": `01 R. 05 HEADING-ONLY. ${LINES[1]} ${LINES[2]}`,
      "escaped quotes": `01 R. 05 CODE-A PIC X(3) VALUE \\"ABC\\". 88 OK VALUE \\"A\\". ${LINES[2]}`,
      "a group's usage over text": "01 R COMP-3. 05 CODE-A PIC X(3). 05 SUM-B PIC S9(5)V99.",
      "a constant": `78 MOST VALUE 3. ${LINES.join(" ")}`,
      "a table's declaration": [
        "           EXEC SQL DECLARE SHOP.BIN TABLE",
        "           ( CODE_A CHAR(3) NOT NULL, -- the bin's code",
        "             SUM_B DECIMAL(7, 2) DEFAULT 0",
        "           )END-EXEC.",
        ...indented,
      ].join("\n"),
      "levels 88 and 66": `01 R. 05 CODE-A PICTURE IS XXX, VALUE ALL "*".\n88 OK VALUES ARE 'A', 'B' THRU X'C9'.\n${LINES[2]}\n66 ALL-OF RENAMES CODE-A THRU SUM-B.`,
    }),
  )("reads %s", (_, text) => expect(parseCopybook(text)).toEqual(clean));

  it.each(
    Object.entries({
      "UTF-16": Buffer.from(`\ufeff${indented.join("\r\n")}\r\n`, "utf16le"),
      "UTF-8 with a mark and a DOS end": Buffer.from(`\ufeff${indented.join("\n")}\n\x1a`),
      "EBCDIC cards": codePage("037").encode(cards.join("")),
      "EBCDIC lines": codePage("1047").encode(`${indented.join("\x85")}\x85`),
    }),
  )("reads a file in %s", (_, bytes) => {
    expect(loadCopybook(join(scratch({ "copybook.cpy": bytes }), "copybook.cpy"))).toEqual(clean);
  });
});

it("takes a first level other than 01, names used twice, and FILLER groups", () => {
  expect(placesOf("10 A PIC X. 10 PIC X. 05 FILLER. 07 A PIC XX. 05 :TAG:-B PIC X.")).toEqual([
    ["a", 1, 1],
    ["a_2", 3, 2],
    ["tagB", 5, 1],
  ]);
});

it("sizes binary numbers as IBM does, and past 18 digits as Cobrix does", () => {
  const sizes = [1, 4, 5, 9, 10, 18, 19, 20, 28, 37].map((digits) => placesOf(`01 N PIC S9(${digits}) COMP-0.`)[0][2]);
  expect(sizes).toEqual([2, 2, 4, 4, 8, 8, 9, 9, 12, 16]);
});

it("adds slack bytes by IBM's rules, between entries too", () => {
  const text =
    "01 R. 05 A PIC X. 05 B PIC S9(18) COMP SYNC. 05 C PIC X. 05 T OCCURS 3. 10 N PIC S9(9) COMP SYNC. 10 X PIC X.";
  expect(placesOf(text)).toEqual([
    ["a", 1, 1],
    ["b", 5, 8],
    ["c", 13, 1],
    ["t", 17, 24],
  ]);
});

it.each([
  ["05 A PIC U(4).", /symbol U/],
  ["05 A PIC NX.", /cannot be read/],
  ["05 A PIC X NATIONAL.", /must be N or G/],
  ["05 A PIC 9(4) NATIONAL.", /two-byte digits/],
  ["05 A PIC 9(4) COMP-7.", /COMP-7 is not supported/],
  ["05 A USAGE SQL TYPE IS ROWID.", /SQL TYPE/],
  ["COPY OTHER.", /no such member/],
  ["EXEC CICS RETURN END-EXEC.", /only SQL's DECLARE and INCLUDE/],
  ["EXEC SQL DECLARE T TABLE (A CHAR(1))", /END-EXEC is due/],
  ["05 A PIC X 05 B PIC X.", /lack its period/],
  ["88 A VALUE 'X' 05 B PIC X.", /a value or a period/],
  ["05 A PIC X VALUE 'OPEN.", /closing quote/],
  ["05 A PIC 9(39).", /38 digits/],
  ["05 A PIC ZZ9,99. 05 B PIC ZZ9.99.", /decimal comma/],
  ["05 A PIC 9V9V9.", /cannot be read/],
  ["05 A PIC X(3) COMP-3.", /only S, 9, V and P/],
  ["05 A.", /neither a picture/],
  ["05 A PIC X. 10 B PIC X.", /cannot have items/],
  ["05 A REDEFINES NONE PIC X.", /REDEFINES must name/],
  ["05 A PIC X OCCURS 3 DEPENDING ON NONE.", /no item has that name/],
  ["05 N PIC 9V9. 05 A PIC X OCCURS 3 DEPENDING ON N.", /not a whole number/],
  [
    "05 G REDEFINES FIRST-ONE. 10 N PIC 9. 10 T PIC X OCCURS 2 DEPENDING N. 10 U PIC X. 05 Z PIC X.",
    /nothing may follow/,
  ],
  ["05 A PIC X OCCURS 3 DEPENDING ON N. 05 N PIC 9.", /DEPENDING ON N/],
  ["05 A PIC X OCCURS 99999999999.", /OCCURS must be from 1 to 100000/],
  ["05 A OCCURS 9999. 10 B PIC X OCCURS 9999.", /over the limit/],
  ["05 A PIC X(99999999999).", /over the limit/],
  [Array.from({ length: 20 }, (_, index) => `${index + 10} G`).join(". ") + " PIC X.", /nest more than 16/],
  [`       05 A PIC S9(4)${" ".repeat(51)}COMP\n.`, /past column 72/],
])("refuses %s, with its line", (entry, reason) => {
  const parse = () => parseCopybook(`01 R.\n05 FIRST-ONE PIC X.\n${entry}\n`);
  expect(parse).toThrow(reason);
  expect(parse).toThrow(/line 3: /);
});

it.each([
  [[{ use: "NONE" }], /no item has that name/],
  [[{ use: "K" }], /neither an 01 level nor under REDEFINES/],
  [[{ use: "B", field: "K" }], /given together/],
  [[{ use: "B", field: "K", equals: "LONG" }], /cannot hold/],
  [["A", "B"].map((use) => ({ use, field: "K", equals: "1" })), /two definitions/],
])("refuses the rules %j", (rules, reason) => {
  expect(() => parseCopybook("01 R. 05 K PIC X. 05 A PIC X. 05 B REDEFINES A PIC 9.", { rules })).toThrow(reason);
});

it("gives a layout or a usage error for any damaged copybook, and a layout decodes anything", () => {
  const sound = readFileSync("examples/copybook/positions.cpy", "utf8").split(/(?<= )(?=\S)/);
  const word = fc.oneof(
    fc.constantFrom(...sound),
    fc.constantFrom(
      ..."REDEFINES SYNC FILLER COMP-1 LEADING SEPARATE ' \n \t . 66 77 49 0 OF *> -"
        .split(" ")
        .map((each) => `${each} `),
    ),
    fc
      .string({ unit: fc.constantFrom(..."SVPXZ9*+-$.,B0/()3CRD"), maxLength: 8 })
      .map((picture) => `. 05 Q PIC ${picture} `),
    fc.string({ unit: "binary", maxLength: 4 }),
  );
  let layouts = 0;
  const property = fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(2), word), { maxLength: 4 }), (edits) => {
    const words = [...sound];
    for (const [at, cut, put] of edits) words.splice(at % words.length, cut, put);
    let layout;
    try {
      layout = parseCopybook(words.join(""));
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
      expect(String(error)).toMatch(/line \d+/);
      return;
    }
    layouts++;
    expect(new Decoder(layout, codePage("037")).decode(ebcdic("1".repeat(30))).function).toBe("COPYBOOK");
  });
  fc.assert(property, { numRuns: 10_000 });
  expect(layouts).toBeGreaterThan(1000);
});

it.each(
  Object.entries({
    quotes: `01 A PIC X VALUE ${"''".repeat(1_000_000)}.`,
    "a picture": `01 A PIC ${"9(".repeat(1_000_000)}.`,
    "a literal": `01 A PIC X VALUE ${"1".repeat(2_000_000)}X.`,
    spaces: `01 A${" ".repeat(2_000_000)}B`,
    continuations: `       01 A\n${"      -B\n".repeat(200_000)}`,
    items: `01 R.\n${"05 A PIC X.\n".repeat(200_000)}`,
    redefinitions: `01 R. 05 A PIC X.\n${"05 B REDEFINES A PIC X.\n".repeat(19_000)}05 C.`,
    counts: `01 R.\n${"05 G. 10 N PIC 9. 10 T PIC X OCCURS 2 DEPENDING N.\n".repeat(6000)}05 U PIC X OCCURS 2 DEPENDING Q.`,
  }),
)("comes to an end quickly on a huge run of %s", (_, text) => {
  const began = performance.now();
  try {
    parseCopybook(text);
  } catch (error) {
    expect(error).toBeInstanceOf(UsageError);
  }
  expect(performance.now() - began).toBeLessThan(10_000);
});

it("passes over TITLE, VOLATILE and DATE FORMAT, which move no byte", () => {
  const cobol = (...lines: string[]) => parseCopybook(lines.map((line) => `       ${line}\n`).join(""));
  expect(
    cobol("TITLE 'DAILY FILE'.", "01 R VOLATILE.", "05 DATE PIC 9(6) DATE FORMAT IS YYXXXX.", "05 TITLE PIC X."),
  ).toEqual(cobol("01 R.", "05 DATE PIC 9(6).", "05 TITLE PIC X."));
});
