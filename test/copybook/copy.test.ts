import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { valueFields } from "../../src/codec/fields.js";
import { copybooksOf } from "../../src/config/copybooks.js";
import { parseConfig } from "../../src/config/load.js";
import { loadCopybook, parseCopybook } from "../../src/copybook/index.js";
import { scratch } from "../support/scratch.js";

const sizesOf = ({ records }) => valueFields(records[0].fields).map(([name, { length }]) => `${name} ${length}`);
const load = (files: Record<string, string | Buffer>) => loadCopybook(join(scratch(files), "r.cpy"));
const PART = "05 TAG PIC X(4).";

it.each([
  ["COPY PART.", "PART"],
  ["copy part.", "PART.CPY"],
  ["COPY PART SUPPRESS.", "part.cbl"],
  ["COPY 'Part.cpy'.", "Part.cpy"],
  ["COPY PART.CPY.", "part.cpy"],
  ['COPY "sub/part.cpy".', "sub/part.cpy"],
  ["COPY PART OF LIB.", "LIB/PART.cpy"],
  ["COPY PART IN SYSLIB.", "PART.cpy"],
  ["EXEC SQL INCLUDE PART END-EXEC.", "PART.dcl"],
])("%s finds %s", (statement, name) => {
  expect(sizesOf(load({ "r.cpy": `01 R.\n  ${statement}\n05 Z PIC X.`, [name]: PART }))).toEqual(["tag 4", "z 1"]);
});

it.each([
  ["==:P:== BY ==CUST==", "05 :P:-ID PIC X. 05 OLD-:P:-ID PIC XX.", ["custId 1", "oldCustId 2"]],
  ["==(P)== BY ==CUST==", "05 (P)-ID PIC X.", ["custId 1"]],
  ["'P' BY CUST", "05 'P'-ID PIC X.", ["custId 1"]],
  ["==:P:== BY ====", "05 :P:ID PIC X.", ["id 1"]],
  ["==LEN== BY ==12==", "05 LEN-OF PIC X(LEN).", ["lenOf 12"]],
  ["A BY B B BY C", "05 A PIC X. 05 B PIC XX. 05 A-B PIC X.", ["b 1", "c 2", "aB 1"]],
  ["==PIC X(4).== BY\n==PIC S9(3) COMP-3. 05 MORE PIC X.==", "05 A pic\nX(4).", ["a 2", "more 1"]],
  ["LEADING ==WS-== BY ==IN-==", "05 WS-A PIC X. 05 A-WS-B PIC X.", ["inA 1", "aWsB 1"]],
  ["TRAILING ==-X== BY ====", "05 A-X PIC X.", ["a 1"]],
  ["==01== BY ==05==, ==TOP== BY ==INNER==", "01 TOP PIC X.", ["inner 1"]],
])("REPLACING %s", (phrase, member, sizes) => {
  expect(sizesOf(load({ "r.cpy": `01 R. COPY M REPLACING ${phrase}.`, "M.cpy": member }))).toEqual(sizes);
});

it("replaces in the members of a member, and afresh at each COPY", () => {
  const files = {
    "r.cpy": "01 R. COPY A REPLACING ==:P:== BY ==X==. COPY A REPLACING ==:P:== BY ==Y==.",
    "A.cpy": "COPY B REPLACING ==:N:== BY ==3==.",
    "B.cpy": "05 :P:-ID PIC X(:N:).",
  };
  expect(sizesOf(load(files))).toEqual(["xId 3", "yId 3"]);
});

it("REPLACE holds until it is turned off", () => {
  const text = "REPLACE ==A== BY ==B==. 01 R. 05 A PIC X. REPLACE OFF. 05 A PIC XX. 05 COPY PIC X.";
  expect(sizesOf(parseCopybook(text))).toEqual(["b 1", "a 2", "copy 1"]);
});

it("reads each member in its own form and encoding", () => {
  const files = {
    "r.cpy": `01 R. COPY A.\n05 B PIC S9(3)${" ".repeat(70)}COMP-3.`,
    "A.cpy": codePage("037").encode(`000100     ${PART}`.padEnd(72) + "PART0001"),
  };
  expect(sizesOf(load(files))).toEqual(["tag 4", "b 2"]);
});

it("gives the member's name and line for a fault in it", () => {
  expect(() => load({ "r.cpy": "01 R. COPY A.", "A.cpy": `${PART}\n05 B PIC Q.` })).toThrow(/A\.cpy, line 2: /);
});

it("copies nothing from outside its folders, by any way", () => {
  const root = scratch({ "own/keep": "", "own-too/S.cpy": PART, "S.cpy": PART });
  symlinkSync(join(root, "S.cpy"), join(root, "own/LINK.cpy"));
  symlinkSync(root, join(root, "own/up"));
  const copy = (name: string, ...more: string[]) =>
    parseCopybook(`01 R. COPY ${name}.`, { copyPath: [join(root, "own"), ...more] });
  const ways = ["'../S'", "'../own-too/S'", `'${join(root, "S.cpy")}'`, "LINK", "'up/S'", "S OF up"];
  for (const name of [...ways, "'../ABSENT'"]) expect(() => copy(name), name).toThrow(/lies outside/);
  for (const name of ["S", "S OF '..'"]) expect(() => copy(name), name).toThrow(/no such member/);
  for (const name of ways) expect(sizesOf(copy(name, root)), name).toEqual(["tag 4"]);
  expect(() => parseCopybook("01 R. COPY 'package.json'.")).toThrow(/no such member/);
  expect(() => copy("S", join(root, "absent"))).toThrow(/not a folder/);
});

it("refuses loops, great depth and great size", () => {
  const chain = (depth: number, times: number, last: string) => ({
    "r.cpy": "01 R. COPY M1.",
    ...Object.fromEntries(
      Array.from({ length: depth }, (_, at) => [
        `M${at + 1}`,
        at + 1 < depth ? `COPY M${at + 2}.\n`.repeat(times) : last,
      ]),
    ),
  });
  expect(sizesOf(load(chain(10, 1, PART)))).toEqual(["tag 4"]);
  expect(() => load(chain(11, 1, PART))).toThrow(/more than 10 deep/);
  expect(() => load(chain(2, 1, "COPY M1."))).toThrow(/copies itself/);
  expect(() => load(chain(10, 50, ""))).toThrow(/over the limit/);
  const swollen = { "r.cpy": `COPY M REPLACING A BY ==${"B".repeat(9000)}==.`, M: "       A\n".repeat(9000) };
  expect(() => load(swollen)).toThrow(/over the limit/);
});

it("takes the options from the config, with paths from its folder", async () => {
  const folder = scratch({ "a.cpy": "01 A. COPY PART.", "b.cpy": "05 N PIC 99.", "lib/PART.cpy": PART });
  const entry = { function: "X", path: ["a.cpy", "b.cpy"], copyPath: "lib", lenientNumbers: true, skipStart: 4 };
  const [layout] = await copybooksOf(parseConfig({ copybooks: [{ ...entry, dialect: "fujitsu" }] }, folder, "config"));
  expect(layout).toMatchObject({
    dialect: "fujitsu",
    reading: { skipStart: 4 },
    records: [
      { type: "a", length: 4 },
      { type: "b", fields: { n: { padded: "around" } } },
    ],
  });
});
