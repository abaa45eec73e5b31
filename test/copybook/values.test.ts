import Ajv from "ajv";
import fc from "fast-check";
import { expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { encodeRecord } from "../../src/codec/encode.js";
import { decimal } from "../../src/codec/fields.js";
import { jsonSchema } from "../../src/codec/json-schema.js";
import { defineLayout } from "../../src/codec/layout.js";
import type { CopybookOptions } from "../../src/copybook/index.js";
import { parseCopybook } from "../../src/copybook/index.js";
import { Random } from "../../src/simulator/random.js";
import { sampleValues } from "../../src/simulator/sample/values.js";
import { bothPaths } from "../support/both-paths.js";
import { ebcdic, hex, join } from "../support/bytes.js";
import { everyPath } from "../support/every-path.js";

const page = codePage("037");
/** The layout goes through JSON, as it does in the journal. */
const layoutOf = (text: string, options?: CopybookOptions) =>
  defineLayout(JSON.parse(JSON.stringify(parseCopybook(text, options))));
const read = (text: string, bytes: Buffer, options?: CopybookOptions) =>
  bothPaths(new Decoder(layoutOf(text, options), page), [bytes])[0];
const write = (text: string, values: Record<string, unknown>, options?: CopybookOptions) =>
  encodeRecord(layoutOf(text, options).records[0], values, page);

it.each([
  ["COMP-1", hex("c276a000"), -118.625, {}],
  ["COMP-1", hex("4019999a"), 0.1, {}],
  ["COMP-2", hex("4110000000000000"), 1, {}],
  ["COMP-2", hex("401999999999999a"), 0.1, {}],
  ["COMP-1", hex("3dcccccd"), 0.1, { float: "ieee" }],
  ["COMP-2", hex("182d4454fb210940"), Math.PI, { float: "ieee-le" }],
  ["PIC S999PP COMP-3", hex("123d"), "-12300", {}],
  ["PIC PPP9(5) COMP-3", hex("12345f"), "0.00012345", {}],
  ["PIC S9(20) BINARY", hex("ff 00000000 00000000"), "-18446744073709551616", {}],
  ["PIC S9(4) COMP-9", hex("feff"), "-2", {}],
  ["PIC S9(3).99", ebcdic("012.3M"), "-12.34", {}],
  ["PIC 99V99 SIGN LEADING SEPARATE", ebcdic("-1234"), "-12.34", {}],
  ["PIC Z(6)VZZ-", ebcdic("    1234-"), "-12.34", {}],
  ["PIC S999PPVP", ebcdic("12L"), "-12300", {}],
  ["PIC SPPVP999 COMP-3", hex("123c"), "0.0123", {}],
  ["PIC Z.ZZ9,99-", ebcdic("1.234,50-"), "-1234.50", {}],
  ["PIC 9(3)V9 COMP-6", hex("2020"), "202.0", {}],
  ["PIC 9(3) COMP-3U", hex("0000"), "0", {}],
  ["PIC 9(4) COMP-3U", hex("4040"), "4040", {}],
  ["PIC 9(4) COMP-6", hex("ffff"), null, {}],
  ["PIC S9(4) COMP-6", hex("01234d"), "-1234", {}],
  ["PIC 9(7) COMP-X", hex("01e240"), "123456", {}],
  ["PIC X(3) COMP-X", hex("ffffff"), "16777215", {}],
  ["BINARY-SHORT UNSIGNED", hex("ffff"), "65535", {}],
  ["BINARY-LONG", hex("feffffff"), "-2", { dialect: "gnucobol" }],
  ["PIC N(4)", hex("6771 d842dfb7 0020"), "東𠮷", {}],
  ["PIC N(2) USAGE NATIONAL", hex("e900 2000"), "é", { dialect: "fujitsu" }],
  ["PIC NN", hex("00200020"), null, {}],
  ["PIC G(2) DISPLAY-1", hex("45414040"), "45414040", {}],
  ["POINTER", hex("00000000"), "00000000", {}],
  ["PROCEDURE-POINTER", hex("7f00aa0000000001"), "7f00aa0000000001", {}],
  ["USAGE INDEX", hex("00000010"), "00000010", {}],
])("reads and writes %s", (clauses, bytes, n, options) => {
  expect(read(`01 N ${clauses}.`, bytes, options).fields).toEqual({ n });
  expect(write(`01 N ${clauses}.`, { n }, options)).toEqual({ bytes, misfits: [] });
});

it.each([
  ["COMP-1", hex("7fc00000")],
  ["PIC 999.99", ebcdic("012345")],
  ["PIC ZZZZ9", ebcdic(" 1,23")],
  ["PIC ZZZV99", ebcdic("12   ")],
  ["PIC 999.99", ebcdic("-12.34")],
  ["PIC 9(4) COMP-6", hex("123f")],
  ["PIC N(2)", hex("d8420041")],
])("reports %s that holds something else", (clauses, bytes) => {
  expect(read(`01 N ${clauses}.`, bytes, { float: "ieee" })).toMatchObject({
    fields: { n: null },
    problems: [{ field: "n" }],
  });
});

it.each([
  ["PIC N(2)", "ABC", /room for 2/],
  ["PIC N(2)", "\ud842", /not valid Unicode/],
  ["POINTER", "00ff", /8 hexadecimal digits/],
  ["POINTER", "0000000g", /8 hexadecimal digits/],
  ["PIC 9(4) COMP-6", "12345", /more than 4 digits/],
  ["PIC 9(4) COMP-6", "-1", /negative/],
])("refuses to write into %s the value %j", (clauses, n, message) => {
  expect(write(`01 N ${clauses}.`, { n }).misfits).toEqual([{ field: "n", message: expect.stringMatching(message) }]);
});

const FLAGGED = Symbol("flagged");

it.each([
  ["PIC 9(4)", ebcdic("  12"), "12", "12"],
  ["PIC S99V99", ebcdic("   N"), "-0.05", "-0.05"],
  ["PIC S999 SIGN LEADING", ebcdic(" J2"), "-12", "-12"],
  ["PIC S999 LEADING SEPARATE", ebcdic("-  7"), "-7", "-7"],
  ["PIC S999 LEADING SEPARATE", ebcdic("   7"), "7", "7"],
  ["PIC 9(4)", ebcdic("    "), null, null],
  ["PIC 9(4)", ebcdic("58  "), FLAGGED, "58"],
  ["PIC S9(4)", hex("40f1d200"), FLAGGED, "-12"],
  ["PIC S999 TRAILING SEPARATE", ebcdic("12  "), FLAGGED, "12"],
  ["PIC ZZ9.9", hex("f14bf50000"), FLAGGED, "1.5"],
  ["PIC 9(4)", ebcdic("1 23"), FLAGGED, FLAGGED],
  ["PIC 9(4)", hex("000000f1"), FLAGGED, FLAGGED],
])("reads %s with padding, strictly and leniently: %#", (clauses, bytes, ...expected) => {
  const found = [false, true].map((lenientNumbers) => read(`01 N ${clauses}.`, bytes, { lenientNumbers }));
  expect(found.map(({ fields, problems }) => (problems ? FLAGGED : fields.n))).toEqual(expected);
});

it("takes no spaces in a number of DTC's, or of a layout that was stored without leave for them", () => {
  const stored = { kind: "decimal", position: 1, length: 4, scale: 0, usage: "zoned", signed: false } as const;
  expect(decimal(1, 4)).toEqual(stored);
  const layout = { name: "OLD", copybook: true, records: [{ type: "r", length: 4, fields: { n: stored } }] };
  expect(bothPaths(new Decoder(defineLayout(layout), page), [ebcdic("  12")])).toMatchObject([
    { fields: { n: null }, problems: [{ message: "byte 1 of the number is not a digit" }] },
  ]);
});

it("describes national text, pointers and unsigned packed numbers in JSON Schema", () => {
  const text = "01 R. 05 A PIC N(2). 05 B POINTER. 05 C PIC 9V9 COMP-6.";
  const fits = new Ajv({ validateSchema: false, strict: false }).compile(jsonSchema(layoutOf(text)));
  const record = read(text, hex("67714eac 00ab0001 12"));
  expect(record.fields).toEqual({ a: "東京", b: "00ab0001", c: "1.2" });
  const changed = [{}, { a: "ABC" }, { b: "00ab" }, { c: "-1.2" }];
  expect(changed.map((each) => fits({ ...record, fields: { ...record.fields, ...each } }))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

const CODED = "01 R. 05 K PIC X. 05 T PIC X OCCURS 0 TO 2 DEPENDING K. 05 U PIC X OCCURS 0 TO 2 DEPENDING K.";

it("counts entries by a code, each table in its own way", () => {
  const occurs = { T: { A: 0, B: 1, "": 0 }, U: { A: 1, B: 2, "": 0 } };
  expect(read(CODED, ebcdic("AX"), { occurs }).fields).toEqual({ k: "A", t: [], u: ["X"] });
  expect(read(CODED, ebcdic("BXYZ"), { occurs }).fields).toEqual({ k: "B", t: ["X"], u: ["Y", "Z"] });
  expect(read(CODED, ebcdic(" "), { occurs }).fields).toEqual({ k: null, t: [], u: [] });
  expect(read(CODED, ebcdic("1XY"), { occurs }).problems).toMatchObject([
    { field: "t", message: expect.stringMatching(/none of the codes/) },
  ]);
  expect(write(CODED, { t: ["X"], u: ["Y", "Z"] }, { occurs })).toEqual({ bytes: ebcdic("BXYZ"), misfits: [] });
  expect(() => layoutOf(CODED, { occurs: { T: { A: 3 } } })).toThrow(/from 0 to 2 entries/);
  expect(() => layoutOf(CODED, { occurs: { K: { A: 1 } } })).toThrow(/not a table/);
});

it("takes a count in text as its digits, and names the flag for anything else", () => {
  expect(read(CODED, ebcdic("1XY")).fields).toEqual({ k: "1", t: ["X"], u: ["Y"] });
  expect(write(CODED.replace("K PIC X", "K PIC XX"), { t: ["X"], u: ["Y"] }).bytes).toEqual(ebcdic("01XY"));
  expect(read(CODED, ebcdic("AX")).problems![0].message).toContain("--occurs");
});

it("reads every entry of a table whose count is not in the copybook, if told that entries keep their room", () => {
  const text = "01 R. 05 T PIC X OCCURS 1 TO 2 DEPENDING ON ELSEWHERE.";
  expect(read(text, ebcdic("AB"), { depending: "fixed" }).fields).toEqual({ t: ["A", "B"] });
});

it("moves up what follows a table in a redefinition that ends the record", () => {
  const text = `01 R. 05 K PIC X. 05 ALL-OF PIC X(5).
    05 A REDEFINES ALL-OF. 10 N PIC 9. 10 T PIC X OCCURS 3 DEPENDING N. 10 Z PIC X.
    05 B REDEFINES ALL-OF. 10 M PIC 9. 10 U PIC XX OCCURS 2 DEPENDING M. 10 Y PIC X.`;
  const rules = ["A", "B"].map((use) => ({ use, field: "K", equals: use }));
  expect(read(text, ebcdic("A1XZ"), { rules }).fields).toEqual({ k: "A", a: { n: 1, t: ["X"], z: "Z" } });
  expect(read(text, ebcdic("B1XXY"), { rules }).fields).toEqual({ k: "B", b: { m: 1, u: ["XX"], y: "Y" } });
});

it("fills in a count that is packed without a sign, and picks by national text", () => {
  const text =
    "01 R. 05 N PIC 99 COMP-6. 05 K PIC N. 05 T PIC X OCCURS 2 DEPENDING N. 05 A PIC X. 05 B REDEFINES A PIC 9.";
  const rules = [{ use: "B", field: "K", equals: "é" }];
  expect(write(text, { t: ["A"], b: "7" }, { rules })).toEqual({ bytes: hex("01 00e9 c1 f7"), misfits: [] });
});

const NESTED =
  "01 R. 05 N PIC 9. 05 G OCCURS 0 TO 2 DEPENDING N. 10 M PIC 9. 10 T PIC X OCCURS 3 DEPENDING M. 05 Z PIC X.";

it("follows counts inside the entries of a table, and fills them in", () => {
  const g = [
    { m: 1, t: ["A"] },
    { m: 3, t: ["B", null, "D"] },
  ];
  expect(read(NESTED, ebcdic("21A3B DZ")).fields).toEqual({ n: 2, g, z: "Z" });
  expect(write(NESTED, { g: g.map(({ t }) => ({ t })), z: "Z" })).toEqual({ bytes: ebcdic("21A3B DZ"), misfits: [] });
  expect(read(NESTED, ebcdic("11A......Z"), { depending: "fixed" }).fields).toEqual({ n: 1, g: [g[0]], z: "Z" });
});

it("reads nothing after a count that is out of range", () => {
  expect(read(NESTED, ebcdic("14ABCDZ"))).toMatchObject({
    fields: { n: 1, g: [{ m: 4, t: null }], z: null },
    problems: [{ field: "g[0].t", position: 2, hex: "f4", message: "m is not a count from 0 to 3" }],
  });
});

it.each([
  [{ n: 2, g: [{}] }, "g", /not what n says/],
  [{ g: [{}, {}, {}] }, "g", /room for 2/],
  [{ g: [{ tt: [] }] }, "g[0].tt", /not a field/],
  [{ g: ["A"] }, "g[0]", /must be an object/],
  [{ g: [{ t: "A" }] }, "g[0].t", /must be an array/],
])("refuses to write %j", (values, field, message) => {
  expect(write(NESTED, values).misfits).toEqual([{ field, message: expect.stringMatching(message) }]);
});

const BRANCHED = "01 R. 05 A PIC XX. 05 B REDEFINES A PIC S999 COMP-3. 05 C REDEFINES A PIC 99. 05 K PIC 99.";
const rules = [
  { field: "K", equals: [1, "02"], use: "B" },
  { field: "k", equals: "X'F0F3'", use: "C" },
];

it("picks a branch by a field that comes after it, and otherwise the first", () => {
  expect(read(BRANCHED, join(hex("012d"), ebcdic("02")), { rules }).fields).toEqual({ b: "-12", k: "2" });
  expect(read(BRANCHED, ebcdic("4503"), { rules }).fields).toEqual({ c: "45", k: "3" });
  expect(read(BRANCHED, ebcdic("4509"), { rules }).fields).toEqual({ a: "45", k: "9" });
  expect(read(BRANCHED, ebcdic("4503")).fields).toEqual({ a: "45", k: "3" });
  expect(read(BRANCHED, ebcdic("4501"), { rules: [{ use: "C" }] }).fields).toEqual({ c: "45", k: "1" });
});

it("does not guess once the first definition has a rule too", () => {
  const { fields, problems } = read(BRANCHED, ebcdic("4509"), {
    rules: [...rules, { field: "K", equals: 0, use: "A" }],
  });
  expect([fields, problems]).toMatchObject([{ k: "9" }, [{ position: 3, hex: "f0f9" }]]);
});

it("writes only a branch that the rules would read back", () => {
  expect(write(BRANCHED, { c: "45" }, { rules })).toEqual({ bytes: ebcdic("4503"), misfits: [] });
  expect(write(BRANCHED, { c: "45", k: "1" }, { rules }).misfits).toMatchObject([{ field: "c" }]);
  expect(write(BRANCHED, { b: "1", c: "45" }, { rules }).misfits).toMatchObject([{ message: /share bytes/ }]);
});

it("writes only a record type that the rules would read back", () => {
  const text = "01 A. 05 K PIC X. 01 B. 05 FILLER PIC X. 05 V PIC X.";
  const [b, a] = layoutOf(text, { rules: [{ field: "K", equals: "B", use: "B" }] }).records;
  expect(encodeRecord(b, { v: "V" }, page)).toEqual({ bytes: ebcdic("BV"), misfits: [] });
  expect(encodeRecord(a, { k: "B" }, page).misfits).toMatchObject([{ field: "k" }]);
});

const LEAVES = [
  "PIC X",
  "PIC XX",
  "PIC X(7)",
  "PIC X(30)",
  "PIC X(31)",
  "PIC S9(3)V9",
  "PIC S99 LEADING SEPARATE",
  "PIC S9(5) COMP-3",
  "PIC S9(9) COMP",
  "COMP-1",
  "COMP-2",
  "PIC -(8)9.99",
  "PIC Z,ZZZ,ZZ9CR",
  "PIC N(3)",
  "POINTER",
  "PIC 9(4)V9 COMP-6",
  "PIC 9(7) COMP-X",
  "PIC S9(3) LEADING",
  "PIC S9(3) TRAILING SEPARATE",
];

type Shape = string | { kind: string; inside: Shape[] };

/** Writes out a random tree, with a count before each table that has one and a rule for each redefinition. */
function copybookOf(shapes: Shape[], lenientNumbers: boolean) {
  const made: NonNullable<CopybookOptions["rules"]>[number][] = [];
  let names = 0;
  const item = (shape: Shape, level: number, shared: boolean): string => {
    const name = `F${names++}`;
    if (typeof shape === "string") return `${level} ${name} ${shape}.\n`;
    const inside = (isShared: boolean) => shape.inside.map((each) => item(each, level + 1, isShared)).join("");
    if (shape.kind === "redefines") {
      made.push({ field: `K${name}`, equals: "B", use: `B${name}` });
      return `${level} K${name} PIC X.\n${level} ${name}.\n${inside(true)}${level} B${name} REDEFINES ${name}.\n${inside(true)}`;
    }
    if (shape.kind === "depending" && !shared) {
      return `${level} N${name} PIC 9.\n${level} ${name} OCCURS 3 DEPENDING N${name}.\n${inside(false)}`;
    }
    return `${level} ${shape.kind === "filler" ? "FILLER" : name}${shape.kind === "occurs" ? " OCCURS 2" : ""}.\n${inside(shared)}`;
  };
  return layoutOf(`01 R.\n${shapes.map((shape) => item(shape, 2, false)).join("")}`, { rules: made, lenientNumbers });
}

it("agrees on every path, and writes back what it read, for any structure", () => {
  const kind = fc.constantFrom("group", "filler", "occurs", "depending", "redefines");
  const shape = (depth: number): fc.Arbitrary<Shape> =>
    depth === 0
      ? fc.constantFrom(...LEAVES)
      : fc.oneof(shape(0), fc.record({ kind, inside: fc.array(shape(depth - 1), { minLength: 1, maxLength: 3 }) }));
  const damage = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0, 0x40, 0xf0, 0xf1, 0xc2))), {
    maxLength: 6,
  });
  const shapes = fc.array(shape(3), { minLength: 1, maxLength: 25, size: "medium" });
  const property = fc.property(shapes, fc.nat(), damage, (tree, seed, changes) => {
    const layout = copybookOf(tree, seed % 2 === 0);
    const [type] = layout.records;
    const decoder = new Decoder(layout, page);
    const values = sampleValues(type.fields, { random: new Random(seed), day: "2026-12-18", participant: "00000161" });
    const { bytes, misfits } = encodeRecord(type, values, page);
    expect(misfits).toEqual([]);
    expect(decoder.lengthOf(bytes)).toBe(bytes.length);
    const damaged = Buffer.from(bytes);
    for (const [at, byte] of changes) damaged[at % bytes.length] = byte;
    const records = everyPath(decoder, [bytes, bytes.subarray(0, seed % bytes.length), damaged], seed);
    expect(records[0].problems).toBeUndefined();
    for (const record of records.filter(({ problems }) => !problems)) {
      const again = encodeRecord(type, record.fields, page);
      expect([again.misfits, decoder.decode(again.bytes)]).toEqual([[], record]);
    }
  });
  fc.assert(property, { numRuns: 400 });
});

it("writes back any float that it read", () => {
  const property = fc.property(
    fc.constantFrom("hex", "ieee"),
    fc.uint8Array({ minLength: 12, maxLength: 12 }),
    (float, raw) => {
      const text = "01 R. 05 A COMP-1. 05 B COMP-2.";
      const { fields, problems } = read(text, Buffer.from(raw), { float });
      fc.pre(!problems);
      expect(read(text, write(text, fields, { float }).bytes, { float }).fields).toEqual(fields);
    },
  );
  fc.assert(property, { numRuns: 1000 });
});
