import fc from "fast-check";
import { expect, it } from "vitest";
import { codePage } from "../../src/codec/code-page.js";
import { Decoder } from "../../src/codec/decode.js";
import { encodeRecord } from "../../src/codec/encode.js";
import { defineLayout } from "../../src/codec/layout.js";
import type { CopybookOptions } from "../../src/copybook/index.js";
import { parseCopybook } from "../../src/copybook/index.js";
import { Random } from "../../src/simulator/random.js";
import { sampleValues } from "../../src/simulator/sample-values.js";
import { bothPaths } from "../support/both-paths.js";
import { ebcdic, hex, join } from "../support/bytes.js";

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
])("reports %s that holds something else", (clauses, bytes) => {
  expect(read(`01 N ${clauses}.`, bytes, { float: "ieee" })).toMatchObject({
    fields: { n: null },
    problems: [{ field: "n" }],
  });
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
];

type Shape = string | { kind: string; inside: Shape[] };

/** Writes out a random tree, with a count before each table that has one and a rule for each redefinition. */
function copybookOf(shapes: Shape[]) {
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
  return layoutOf(`01 R.\n${shapes.map((shape) => item(shape, 2, false)).join("")}`, { rules: made });
}

it("agrees on both paths, and writes back what it read, for any structure", () => {
  const kind = fc.constantFrom("group", "filler", "occurs", "depending", "redefines");
  const shape = (depth: number): fc.Arbitrary<Shape> =>
    depth === 0
      ? fc.constantFrom(...LEAVES)
      : fc.oneof(shape(0), fc.record({ kind, inside: fc.array(shape(depth - 1), { minLength: 1, maxLength: 3 }) }));
  const damage = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(0x40, 0xf0, 0xf1, 0xc2))), {
    maxLength: 6,
  });
  const shapes = fc.array(shape(3), { minLength: 1, maxLength: 25, size: "medium" });
  const property = fc.property(shapes, fc.nat(), damage, (tree, seed, changes) => {
    const layout = copybookOf(tree);
    const [type] = layout.records;
    const decoder = new Decoder(layout, page);
    const values = sampleValues(type.fields, { random: new Random(seed), day: "2026-12-18", participant: "00000161" });
    const { bytes, misfits } = encodeRecord(type, values, page);
    expect(misfits).toEqual([]);
    expect(decoder.lengthOf(bytes)).toBe(bytes.length);
    const damaged = Buffer.from(bytes);
    for (const [at, byte] of changes) damaged[at % bytes.length] = byte;
    const records = bothPaths(decoder, [bytes, bytes.subarray(0, seed % bytes.length), damaged]);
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
