/** Independent tools as judges: Hercules for tapes, GnuCOBOL for numbers, glibc for code pages. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeTape } from "../../src/blocking/tape/write.js";
import { codePage } from "../../src/codec/code-page.js";
import { EBCDIC_TABLES } from "../../src/codec/ebcdic-tables.js";
import { deblock, decodeFile, defineLayout, field, record } from "../../src/index.js";
import { collect } from "../../test/support/bytes.js";
import { sample } from "../../test/support/dtc-files.js";
import { scratch } from "../../test/support/scratch.js";

const tool = (cwd: string, command: string, ...args: string[]) => execFileSync(command, args, { cwd, stdio: "pipe" });

it.each(Object.keys(EBCDIC_TABLES))("%s agrees with glibc on every byte", (name) => {
  const input = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  expect(codePage(name).decode(input)).toBe(
    String(execFileSync("iconv", ["-f", name.replace("cp", "IBM"), "-t", "UTF-8"], { input })),
  );
});

it.each([{}, { compress: true }, { chunkSize: 500 }])(
  "hetget unblocks each data set of a labelled tape written with %j",
  (options) => {
    const records = (length: (index: number) => number) =>
      Array.from({ length: 200 }, (_, index) => Buffer.alloc(length(index), index));
    const files = [
      { name: "FIXED", blocking: { recfm: "FB", lrecl: 80, blockSize: 3200 }, records: records(() => 80) },
      {
        name: "VARIABLE",
        blocking: { recfm: "VB", lrecl: 204, blockSize: 1508 },
        records: records((index) => index + 1),
      },
      {
        name: "SPANNED",
        blocking: { recfm: "VBS", lrecl: 2004, blockSize: 400 },
        records: records((index) => index * 10 + 1),
      },
    ];
    const cwd = scratch({ tape: Buffer.concat([...writeTape(files, { serial: "T00001", ...options })]) });
    files.forEach((file, index) => {
      tool(cwd, "hetget", "-u", "tape", file.name, String(index + 1));
      expect(readFileSync(join(cwd, file.name)).equals(Buffer.concat(file.records)), file.name).toBe(true);
    });
  },
);

it("hetget reads an unlabelled CCF backup tape", () => {
  const cwd = scratch({ tape: sample("EODMMI", { form: "ccf-tape" }) });
  tool(cwd, "hetget", "-n", "-u", "tape", "file", "1", "V", "1504", "1508");
  expect(readFileSync(join(cwd, "file"))).toEqual(sample("EODMMI", { form: "ccf" }));
});

it.each(["-z", "-b"])("a tape that hetupd %s compressed reads as before", async (method) => {
  const cwd = scratch({ tape: sample("DTFTAP", { form: "ccf2-tape", count: 300 }) });
  tool(cwd, "hetupd", method, "-c", "4096", "tape", "small");
  expect(readFileSync(join(cwd, "small"))[4] & 3).toBe(method === "-z" ? 1 : 2);
  expect(await collect(deblock(join(cwd, "small")))).toEqual(await collect(deblock(join(cwd, "tape"))));
});

it("numbers that a GnuCOBOL program wrote decode to its values", async () => {
  const { binary, decimal, packed, signed } = field;
  const cases = [
    ["9(5)V99", 7, "1234.50", (at) => decimal(at, 7, { scale: 2 })],
    ["S9(13)", 13, "-1000000000000", (at) => signed(at, 13)],
    ["S9(7)V9(6)", 13, "28589.139885", (at) => signed(at, 13, { scale: 6 })],
    ["S9(29)V99", 31, "-12345678901234567890123456789.01", (at) => signed(at, 31, { scale: 2 })],
    ["S9(3) SIGN LEADING", 3, "-907", (at) => signed(at, 3, { signLeading: true })],
    ["S9(3) SIGN TRAILING SEPARATE", 4, "-42", (at) => decimal(at, 3, { signAt: at + 3 })],
    ["S9(3)V99 COMP-3", 3, "-0.05", (at) => packed(at, 3, { scale: 2 })],
    ["9(4) COMP-3", 3, "9999", (at) => packed(at, 3, { signed: false })],
    ["S9(31) COMP-3", 16, "9999999999999999999999999999999", (at) => packed(at, 16)],
    ["S9(4) COMP", 2, "-9999", (at) => binary(at, 2)],
    ["S9(7)V99 COMP", 4, "1234567.89", (at) => binary(at, 4, { scale: 2 })],
    ["S9(18) COMP", 8, "-999999999999999999", (at) => binary(at, 8)],
  ] as const;
  const program = [
    'IDENTIFICATION DIVISION. PROGRAM-ID. N. ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN TO "data".',
    "DATA DIVISION. FILE SECTION. FD F. 01 R.",
    ...cases.map(([picture], index) => `05 N${index} PIC ${picture}.`),
    "PROCEDURE DIVISION. OPEN OUTPUT F.",
    ...cases.map(([, , value], index) => `MOVE ${value} TO N${index}.`),
    "WRITE R. CLOSE F. STOP RUN.\n",
  ];
  const cwd = scratch({ "n.cob": program.join("\n") });
  tool(cwd, "cobc", "-x", "-free", "-std=ibm", "-fsign=EBCDIC", "n.cob");
  tool(cwd, "./n");
  let next = 1;
  const fields = Object.fromEntries(
    cases.map(([, length, , make], index) => [`n${index}`, make((next += length) - length)]),
  );
  const layout = defineLayout({ name: "N", records: [record("n", next - 1, fields)] });
  const [{ fields: values }] = await collect(decodeFile(join(cwd, "data"), { layout, recfm: "F", encoding: "ascii" }));
  expect(Object.values(values)).toEqual(cases.map(([, , value]) => value));
});
