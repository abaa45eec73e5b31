/** Small files of kinds that users of other tools have reported trouble with. */
import { join } from "node:path";
import { expect, it } from "vitest";
import type { CopybookOptions } from "../../src/index.js";
import { decodeFile, loadCopybook } from "../../src/index.js";
import { collect, hex } from "../support/bytes.js";
import { dtclink } from "../support/command.js";
import { scratch } from "../support/scratch.js";

const record = (items: string) => `01 R. ${items.replace(/^|(?<=\.) /g, "\n05 ")}`;

async function read(copybook: string, bytes: string, options: CopybookOptions = {}, others = {}) {
  const folder = scratch({ "in.cpy": copybook, "in.dat": hex(bytes), ...others });
  const layout = loadCopybook(join(folder, "in.cpy"), options);
  return (await collect(decodeFile(join(folder, "in.dat"), { layout }))).map((each) => each.fields);
}

function decode(copybook: string, bytes: string, flags = "", others = {}) {
  const cwd = scratch({ "in.cpy": copybook, "in.dat": hex(bytes), ...others });
  const run = dtclink(`decode in.dat --copybook in.cpy ${flags}`.trim().split(" "), { cwd });
  return { status: run.status, stderr: run.stderr, fields: run.json().map(({ fields }) => fields) };
}

const warned = (pattern: RegExp) => ({ status: 0, stderr: expect.stringMatching(pattern) });

it("GnuCOBOL gives a COMP-5 of two digits one byte", async () => {
  const copybook = record("TAG PIC X(2). SMALL PIC S99 COMP-5. QTY PIC S9(4) COMP-5. NOTE1 PIC X(3).");
  expect(await read(copybook, "4142072c0158595a".repeat(9), { dialect: "gnucobol" })).toEqual(
    Array(9).fill({ tag: "AB", small: "7", qty: "300", note1: "XYZ" }),
  );
});

it("little-endian COMP-5 draws a warning that names the dialect", async () => {
  const given = [
    record("SKU PIC X(6). QTY PIC 9(4) COMP-5. AMT PIC 9(5)V99 COMP-5."),
    "5749444745543200cf070000",
  ] as const;
  expect(decode(...given)).toMatchObject(warned(/--dialect gnucobol/));
  expect(await read(...given, { dialect: "gnucobol" })).toEqual([{ sku: "WIDGET", qty: "50", amt: "19.99" }]);
});

it("IEEE floats draw a warning that names the form", async () => {
  const given = [record("SKU PIC X(4). RATE COMP-1. MASS COMP-2."), "c2d6d3e34000000040934a0000000000"] as const;
  expect(decode(...given)).toMatchObject(warned(/--float ieee\b(?!-)/));
  expect(await read(...given, { float: "ieee" })).toEqual([{ sku: "BOLT", rate: 2, mass: 1234.5 }]);
});

it("a branch that no rule picks draws one warning", async () => {
  const copybook = `01 R. 05 KIND PIC X. 05 SHIP. 10 PORT PIC X(8).
    05 CRATE REDEFINES SHIP. 10 KILOS PIC 9(8) COMP. 10 MARK PIC X(4).`;
  const bytes = "e2d9d6e2e3d6c3d240c30000004dc6d9c1c7";
  const run = decode(copybook, bytes);
  expect(run).toMatchObject(warned(/CRATE.*--when/));
  expect(run.stderr.match(/--when/g)).toHaveLength(1);
  expect(await read(copybook, bytes, { rules: [{ field: "KIND", equals: "C", use: "CRATE" }] })).toEqual([
    { kind: "S", ship: { port: "ROSTOCK" } },
    { kind: "C", crate: { kilos: "77", mark: "FRAG" } },
  ]);
});

it("another compiler's SYNC is named, with and without a record length", async () => {
  const given = [
    record("TAG PIC X(4). BIG PIC S9(12) COMP SYNC."),
    "4142434400000000000000000000002a".repeat(2),
  ] as const;
  expect(decode(...given)).toMatchObject({ fields: [], stderr: expect.stringMatching(/--dialect gnucobol/) });
  expect(decode(...given, "--lrecl 16")).toMatchObject(warned(/--dialect gnucobol/));
  expect(await read(...given, { dialect: "gnucobol" })).toEqual(Array(2).fill({ tag: "ABCD", big: "42" }));
});

it("a second copybook adds its records to the first's", () => {
  const others = { "other.cpy": "01 S. 05 LEFT2 PIC XX. 05 RIGHT2 PIC XX." };
  const run = decode(record("TAG PIC X(4)."), "4142434457585959", "--copybook other.cpy --when LEFT2=WX:S", others);
  expect(run).toEqual({ status: 0, stderr: "", fields: [{ tag: "ABCD" }, { left2: "WX", right2: "YY" }] });
});

it("spaces before digits are read, and padding after them when asked", async () => {
  const given = [
    record("TAG PIC X(4). A PIC 9(4). B PIC 9(4). C PIC 9(4)."),
    "c4d6c3d24040f1f2f5f84040f7000000",
  ] as const;
  expect(await read(...given)).toEqual([{ tag: "DOCK", a: "12", b: null, c: null }]);
  const fields = [{ tag: "DOCK", a: "12", b: "58", c: "7" }];
  expect(decode(...given, "--lenient-numbers")).toEqual({ status: 0, stderr: "", fields });
});

it.each([
  ["a file's header and footer", "c8c5c1c4c1c1c1012cc2c2c2034dc5d5c4", { skipStart: 4, skipEnd: 3 }],
  ["bytes around each record", "0001c1c1c1012cff0002c2c2c2034dff", { recordSkipStart: 2, recordSkipEnd: 1 }],
])("%s can be passed over", async (_, bytes, options) => {
  expect(await read(record("TAG PIC X(3). QTY PIC S9(3) COMP-3."), bytes, options)).toEqual([
    { tag: "AAA", qty: "12" },
    { tag: "BBB", qty: "-34" },
  ]);
});

it("a field can give its record's length", async () => {
  const copybook = record("LEN PIC 9(2). TAG PIC X(3). FILLER PIC X(6).");
  const bytes = "f0f3c1c1c1f0f7c2c2c2a7a7a7a7f0f4c3c3c3a7";
  expect(await read(copybook, bytes, { lengthField: "LEN", lengthAdjust: 2 })).toEqual([
    { len: "3", tag: "AAA" },
    { len: "7", tag: "BBB" },
    { len: "4", tag: "CCC" },
  ]);
});

it("Micro Focus gives a binary number the fewest bytes", async () => {
  const given = [record("TAG PIC X(3). A PIC S99 COMP. B PIC S9(6) COMP."), "5045470901e240".repeat(2)] as const;
  await expect(read(...given)).rejects.toThrow(/--dialect microfocus/);
  expect(await read(...given, { dialect: "microfocus" })).toEqual(Array(2).fill({ tag: "PEG", a: "9", b: "123456" }));
});

it("Fujitsu has little-endian COMP-5 with IBM's SYNC", async () => {
  const given = [record("TAG PIC X(4). BIG PIC S9(12) COMP-5 SYNC."), "414243442a00000000000000"] as const;
  expect(decode(...given)).toMatchObject(warned(/fit better with --dialect fujitsu\.$/m));
  expect(await read(...given, { dialect: "fujitsu" })).toEqual([{ tag: "ABCD", big: "42" }]);
});

const BZIP2 = "425a6839314159265359f500237700000000043c002000219a68334d133c5dc914e14243d4008ddc";
const DCLGEN = `           EXEC SQL DECLARE SHOP.BIN TABLE
           ( BIN_ID CHAR(4) NOT NULL ) END-EXEC.
       01 DCLBIN.
          10 BIN-ID PIC X(4).`;

it.each([
  ["bzip2", record("TAG PIC X(4)."), BZIP2, { tag: "ABCD" }],
  ["a DCLGEN member", DCLGEN, "c2f0f0f1", { binId: "B001" }],
  ["PIC N", record("TAG PIC X(2). CITY PIC N(3)."), "d1d7005500620065", { tag: "JP", city: "Ube" }],
  [
    "POINTER",
    record("NEXT-PTR USAGE POINTER. TAG PIC X(4)."),
    "00000000d3c1e2e3",
    { nextPtr: "00000000", tag: "LAST" },
  ],
  ["COMP-6", record("TAG PIC X(2). YMD PIC 9(6) COMP-6."), "c4e3261220", { tag: "DT", ymd: "261220" }],
  ["COMP-3U", record("TAG PIC X(2). YMD PIC 9(6) COMP-3U."), "c4e3261220", { tag: "DT", ymd: "261220" }],
  ["COPY", "       01 R.\n          COPY PART.", "c1c2c3c4", { tag: "ABCD" }],
])("%s is read", async (_, copybook, bytes, fields) => {
  expect(await read(copybook, bytes, {}, { "PART.cpy": "05 TAG PIC X(4)." })).toEqual([fields]);
});

it("CR and NL together end one line of an EBCDIC copybook", () => {
  const lines = [
    "40404040404040f0f140d94b",
    ...["c140d7c9c340e74b", "c240d7c9c340d84b"].map((end) => `${"40".repeat(10)}f0f540${end}`),
  ];
  const folder = scratch({ "in.cpy": hex(lines.map((line) => `${line}0d15`).join("")) });
  expect(() => loadCopybook(join(folder, "in.cpy"))).toThrow(/line 3: the picture "Q"/);
});
