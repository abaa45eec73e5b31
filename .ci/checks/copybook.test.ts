/** GnuCOBOL writes records from a copybook, and dtclink must read back the values that the program moved in. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { CATALOG } from "../../src/catalog/index.js";
import { codePage } from "../../src/codec/code-page.js";
import { encodeRecord } from "../../src/codec/encode.js";
import { parseCopybook } from "../../src/copybook/index.js";
import { dtclink } from "../../test/support/command.js";
import { scratch } from "../../test/support/scratch.js";

const PUBLIC = fileURLToPath(new URL("../../../shared/public/", import.meta.url));
const fixedForm = (lines: string[]) => lines.map((line) => `       ${line}\n`).join("");

function run(copybook: string, steps: string[], flags: string[]) {
  const program = [
    "IDENTIFICATION DIVISION. PROGRAM-ID. P.",
    "ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION.",
    'FILE-CONTROL. SELECT F ASSIGN TO "data".',
    'DATA DIVISION. FILE SECTION. FD F. COPY "r.cpy".',
    "PROCEDURE DIVISION. OPEN OUTPUT F.",
    ...steps,
    "CLOSE F. STOP RUN.",
  ];
  const cwd = scratch({ "r.cpy": copybook, "p.cob": fixedForm(program) });
  execFileSync("cobc", ["-x", ...flags, "p.cob"], { cwd, stdio: "pipe" });
  return { cwd, shown: String(execFileSync("./p", { cwd })) };
}

function roundTrip(lines: string[], steps: string[], flags: string[] = [], cobc = ["-fsign=EBCDIC"]) {
  const copybook = fixedForm(lines);
  const { cwd } = run(copybook, steps, ["-std=ibm", "-fodoslide", ...cobc]);
  const args = ["decode", "data", "--copybook", "r.cpy", "--dialect", "gnucobol", "--encoding", "ascii", ...flags];
  const decoded = dtclink(args, { cwd });
  expect(decoded.stderr).toBe("");
  const records = decoded.json();
  return { records, fields: records.map(({ fields }) => fields), copybook, data: readFileSync(join(cwd, "data")) };
}

// GnuCOBOL 3.1 drops digits from a packed number with P, so it cannot judge those.
const NINES = "9".repeat(38);
// prettier-ignore
const ITEMS: [clauses: string, ...values: (string | number)[]][] = [
  ["PIC 9(5)", "0", "12345"], ["PIC S9(5)V99", "-12345.60", "0.07"], ["PIC S9(38)", `-${NINES}`, NINES],
  ["PIC S999 SIGN LEADING", "-907", "17"], ["PIC S999 SIGN IS LEADING SEPARATE CHARACTER", "-907", "17"],
  ["PIC S9V9 TRAILING SEPARATE", "-4.2", "0.0"], ["PIC SV9(4)", "-0.0012"], ["PIC 99PPP", "12000"],
  ["PIC SPPP99", "-0.00012"], ["PIC VPP9", "0.003"], ["PIC SPP999 COMP", "-0.00123"],
  ["PIC 9(4) COMP-3", "9999"], ["PIC S9(7)V99 PACKED-DECIMAL", "-0.05", "1234567.89"], ["PIC S9(38) COMP-3", `-${NINES}`],
  ["PIC S9 COMP", "-9"], ["PIC 9(4) BINARY", "9999"], ["PIC S9(5) COMP-4", "-99999"], ["PIC S9(7)V99 COMP", "1234567.89"],
  ["PIC S9(18) USAGE IS COMPUTATIONAL", "-999999999999999999"], ["PIC 9(4) COMP-5", "65535"],
  ["PIC S9(9) COMP-5", "-123456789"], ["PIC S9(16)V99 COMP-5", "-1234567890123456.78"],
  ["COMP-1", 1.5, -0.15625, 0], ["COMP-2", -1234.0625, 0.5],
  ["PIC ZZZ9", "0", "120"], ["PIC Z(5).ZZ", "0.05", "120.00"], ["PIC +9(4)", "-12", "12"], ["PIC -9(18)", "-1", "1"],
  ["PIC 9(3).99-", "-1.50", "1.50"], ["PIC Z(4)VZZ+", "-1.50", "0.05"], ["PIC ---,--9.99", "-123.45", "-12345.00", "0.00"],
  ["PIC ++++9", "7", "-1234"], ["PIC $$$,$$9.99CR", "-1234.50", "12.00"], ["PIC $**,**9.99DB", "-12.34", "12345.67"],
  ["PIC Z,ZZZ,ZZ9.99BCR", "-1000.00"], ["PIC 99B99", "1234"], ["PIC 999000", "123"], ["PIC ZZ9PP", "1200"], ["PIC .999", "0.125"],
];

it.each([["-fsign=EBCDIC"], ["-fsign=ASCII"]])("every kind of number has the program's value, with %s", (sign) => {
  const cases = ITEMS.flatMap(([clauses, ...values]) => values.map((value) => ({ clauses, value })));
  const { fields, copybook, data } = roundTrip(
    ["01 R.", ...cases.map(({ clauses }, index) => `05 N${index} ${clauses}.`)],
    [...cases.map(({ value }, index) => `MOVE ${value} TO N${index}.`), "WRITE R."],
    [],
    [sign],
  );
  const labelled = (values: unknown[]) => values.map((value, index) => [cases[index].clauses, value]);
  expect(labelled(Object.values(fields[0]))).toEqual(labelled(cases.map(({ value }) => value)));
  if (sign !== "-fsign=EBCDIC") return;
  const [type] = parseCopybook(copybook, { dialect: "gnucobol" }).records;
  const { bytes } = encodeRecord(type, fields[0], codePage("ascii"));
  const cut = (all: Buffer) =>
    Object.values(type.fields).map(({ position, length }) =>
      all.toString("latin1", position - 1, position - 1 + length),
    );
  expect(labelled(cut(bytes))).toEqual(labelled(cut(data)));
});

it("groups, nested tables, group clauses, FILLER and levels 66 and 88", () => {
  const { fields } = roundTrip(
    [
      "01 R.",
      "05 WHO. 10 GIVEN PIC A(4). 10 PIC XX. 10 REST PIC X(4) JUST.",
      "05 ON-OFF PIC X. 88 IS-ON VALUE 'Y' 'A' THRU 'C'.",
      "05 SUMS COMP-3. 10 S1 PIC S999. 10 S2 PIC S9V9 OCCURS 2.",
      "05 SIGNED-ONES SIGN LEADING SEPARATE.",
      "10 G1 PIC S99. 10 G2 PIC 99.",
      "05 ROWS OCCURS 2 INDEXED BY IX.",
      "10 TAG PIC X. 10 BOX PIC 9 OCCURS 2.",
      "05 FILLER. 10 DUE PIC 99/99/99.",
      "66 BOTH RENAMES GIVEN THRU REST.",
    ],
    [
      "MOVE SPACES TO R. MOVE 'ANN' TO GIVEN. MOVE 'LI' TO REST.",
      "SET IS-ON TO TRUE. MOVE -5 TO S1 G1. MOVE 1.5 TO S2(1) S2(2).",
      "MOVE 7 TO G2. MOVE 'A12' TO ROWS(1). MOVE 'B34' TO ROWS(2).",
      "MOVE 261218 TO DUE. WRITE R.",
    ],
  );
  expect(fields).toEqual([
    {
      who: { given: "ANN", rest: "  LI" },
      onOff: "Y",
      sums: { s1: "-5", s2: ["1.5", "1.5"] },
      signedOnes: { g1: "-5", g2: "7" },
      rows: [
        { tag: "A", box: ["1", "2"] },
        { tag: "B", box: ["3", "4"] },
      ],
      due: "26/12/18",
    },
  ]);
});

it("SYNC adds the compiler's slack bytes", () => {
  const { fields } = roundTrip(
    [
      "01 R. 05 A PIC X. 05 B PIC S9(4) COMP SYNC. 05 C PIC X.",
      "05 D1 PIC S9(9) COMP SYNC. 05 E PIC X. 05 G PIC S9(18) COMP SYNC.",
      "05 H PIC X. 05 I COMP-2 SYNC. 05 J PIC X. 05 K COMP-1 SYNC.",
      "05 T OCCURS 2. 10 U PIC X. 10 V PIC S9(9) COMP SYNC.",
      "05 W PIC X.",
    ],
    ["MOVE 'X' TO A C E H J U(1) U(2) W.", "MOVE -2 TO B D1 G I K V(1). MOVE 3 TO V(2). WRITE R."],
  );
  const t = ["-2", "3"].map((v) => ({ u: "X", v }));
  expect(fields).toEqual([
    { a: "X", b: "-2", c: "X", d1: "-2", e: "X", g: "-2", h: "X", i: -2, j: "X", k: -2, t, w: "X" },
  ]);
});

/** Micro Focus's own compiler passes over SYNC, as `mf-strict` does. GnuCOBOL cannot imitate Fujitsu's. */
const STANDARDS = {
  gnucobol: "ibm",
  "gnucobol-default": "default",
  "gnucobol-mvs": "mvs",
  "gnucobol-bs2000": "bs2000",
  "gnucobol-mf": "mf",
  microfocus: "mf-strict",
} as const;

const upTo = (most: number) => Array.from({ length: most }, (_, index) => index + 1);

it.each(Object.entries(STANDARDS))("--dialect %s has the bytes of -std=%s at every width", (dialect, standard) => {
  const numbers = ["COMP", "COMP-5", "COMP-X", "COMP-6"].flatMap((usage) =>
    upTo(18).flatMap((digits) => {
      const value = "987654321123456789".slice(0, digits);
      const unsigned = [`PIC 9(${digits}) ${usage}`, value];
      return usage === "COMP-X" ? [unsigned] : [unsigned, [`PIC S9(${digits}) ${usage}`, `-${value}`]];
    }),
  );
  const items: (string | number)[][] = [
    ...numbers,
    ...["COMP-5", "COMP-X"].flatMap((usage) => upTo(8).map((bytes) => [`PIC X(${bytes}) ${usage}`, "77"])),
    ...["CHAR", "SHORT", "LONG", "DOUBLE"].flatMap((size) => [
      [`BINARY-${size}`, "-2"],
      [`BINARY-${size} UNSIGNED`, "200"],
    ]),
    ["COMP-1", 1.5],
    ["COMP-2", -0.25],
    ["POINTER", "0".repeat(16)],
  ];
  // One byte before each item puts it off every boundary in turn.
  const cases = ["", " SYNC"].flatMap((sync) => items.map(([clauses, value]) => ({ clauses: clauses + sync, value })));
  const copybook = fixedForm(["01 R.", ...cases.map(({ clauses }, at) => `05 PIC X. 05 N${at} ${clauses}.`)]);
  const moves = cases.flatMap(({ clauses, value }, at) => (/POINTER/.test(clauses) ? [] : `MOVE ${value} TO N${at}.`));
  const { cwd } = run(copybook, ["MOVE LOW-VALUES TO R.", ...moves, "WRITE R."], [`-std=${standard}`]);
  const args = ["decode", "data", "--copybook", "r.cpy", "--dialect", dialect, "--encoding", "ascii", "--recfm", "F"];
  const decoded = dtclink(args, { cwd });
  expect(decoded.stderr).toBe("");
  const [{ fields }] = decoded.json();
  expect(cases.map(({ clauses }, at) => ({ clauses, value: fields[`n${at}`] }))).toEqual(cases);
  const { bytes } = encodeRecord(parseCopybook(copybook, { dialect }).records[0], fields, codePage("ascii"));
  const spaceless = (all: Buffer) => [...all].map((byte) => (byte === 0x20 ? 0 : byte));
  expect(spaceless(bytes)).toEqual(spaceless(readFileSync(join(cwd, "data"))));
});

it.each(Object.entries(STANDARDS))("--dialect %s has the group sizes of -std=%s", (dialect, standard) => {
  const records = [
    "05 PIC X. 05 G. 10 N PIC S9(9) COMP SYNC. 05 PIC X.",
    "05 PIC X. 05 G SYNC. 10 N PIC S9(9) COMP. 05 PIC X.",
    "05 PIC X. 05 G OCCURS 2. 10 N PIC S9(4) COMP SYNC. 10 PIC X.",
    "05 PIC X. 05 G PIC S9(4) COMP SYNC OCCURS 3.",
    "05 PIC X. 05 G PIC N(3) SYNC. 05 I USAGE INDEX SYNC.",
  ];
  const copybook = fixedForm(records.flatMap((items, at) => [`01 R${at}.`, items]));
  const steps = records.map((_, at) => `DISPLAY LENGTH OF R${at}.`);
  expect(parseCopybook(copybook, { dialect }).records.map(({ length }) => length)).toEqual(
    run(copybook, steps, [`-std=${standard}`])
      .shown.trim()
      .split("\n")
      .map(Number),
  );
});

it("DEPENDING ON moves what follows, in a file of variable records", () => {
  const write = (count: number) => [
    `MOVE ${count} TO N. MOVE 2 TO M.`,
    ...Array.from({ length: count }, (_, index) => `MOVE -${index + 1} TO T(${index + 1}).`),
    "MOVE 'MID' TO MID. MOVE 'A' TO U(1) U(2). MOVE 9 TO Z. WRITE R.",
  ];
  const { fields } = roundTrip(
    [
      "01 R. 05 N PIC 9(4) COMP. 05 M PIC 9.",
      "05 T PIC S999 COMP-3 OCCURS 0 TO 5 DEPENDING ON N.",
      "05 MID PIC XXX. 05 U PIC X OCCURS 1 TO 3 DEPENDING M. 05 Z PIC 9.",
    ],
    [3, 0, 5].flatMap(write),
  );
  const all = ["-1", "-2", "-3", "-4", "-5"];
  expect(fields).toEqual([3, 0, 5].map((n) => ({ n, m: 2, t: all.slice(0, n), mid: "MID", u: ["A", "A"], z: "9" })));
});

it("rules pick among 01 levels and REDEFINES", () => {
  const { records } = roundTrip(
    [
      "01 HEAD. 05 KIND PIC X. 05 MADE PIC 9(8).",
      "01 ITEM. 05 FILLER PIC X. 05 HOW PIC 9. 05 WORDS-OF PIC X(4).",
      "05 AMOUNT REDEFINES WORDS-OF PIC S9(5)V99 COMP-3.",
    ],
    [
      "MOVE 'H20261218' TO HEAD. WRITE HEAD.",
      "MOVE 'D1TEXT' TO ITEM. WRITE ITEM.",
      "MOVE 2 TO HOW. MOVE -12.5 TO AMOUNT. WRITE ITEM.",
    ],
    ["--when", "KIND=D:ITEM", "--when", "HOW=2:AMOUNT"],
  );
  expect(records.map(({ type, fields }) => [type, fields])).toEqual([
    ["head", { kind: "H", made: "20261218" }],
    ["item", { how: "1", wordsOf: "TEXT" }],
    ["item", { how: "2", amount: "-12.50" }],
  ]);
});

it.each(CATALOG)("the copybook printed for $name compiles to its lengths", ({ name, records }) => {
  const copybook = dtclink(["layout", name, "--format", "copybook"]).stdout;
  const steps = [...copybook.matchAll(/^ +01 +([\w-]+)/gm)].map(([, record]) => `DISPLAY LENGTH OF ${record}.`);
  for (const flags of [["-std=ibm"], []]) {
    expect(run(copybook, steps, flags).shown.trim().split("\n").map(Number)).toEqual(
      records.map(({ length }) => length),
    );
  }
});

it("JRecord's sample has JRecord's values", () => {
  const pictures = ["X(8)", ...["S999", "S9(7)", "S999", "S9(9)", "S9(9)V99"].map((each) => `${each} COMP-3`)];
  const cwd = scratch({ "r.cpy": fixedForm(pictures.map((picture, index) => `03 F${index} PIC ${picture}.`)) });
  const rows = dtclink(["decode", join(PUBLIC, "jrecord/DTAR020.bin"), "--copybook", "r.cpy"], { cwd }).json();
  const expected = readFileSync(join(PUBLIC, "jrecord/DTAR020.csv"), "utf8").trim().split(/\r?\n/).slice(1);
  expect(rows.map(({ fields }) => Object.values(fields).join("\t"))).toEqual(expected);
});

it.each(["SEP30.DATA.dat", "FEB02.DATA.RDW.BE.dat"])(
  "Cobrix's %s is read by rule, with no flag for its form",
  (name) => {
    const lines = [
      "01 R. 05 SEGMENT-ID PIC X(5). 05 OWNER PIC X(10).",
      "05 FIRM. 10 FIRM-NAME PIC X(15). 10 STREET PIC X(25).",
      "10 FORM PIC X. 10 AS-TEXT PIC X(8).",
      "10 AS-NUMBER REDEFINES AS-TEXT PIC 9(8) COMP.",
      "05 PERSON REDEFINES FIRM. 10 PHONE PIC X(17). 10 WHO PIC X(28).",
    ];
    const flags = ["--copybook", "r.cpy", "--when", "SEGMENT-ID=P:PERSON", "--when", "FORM=N:AS-NUMBER"];
    const cwd = scratch({ "r.cpy": fixedForm(lines) });
    const decoded = dtclink(["decode", join(PUBLIC, `cobrix/COMP.DETAILS.${name}`), ...flags], { cwd });
    const all = decoded.json().map(({ fields }) => fields);
    expect([decoded.stderr, all.length]).toEqual(["", 1000]);
    expect(all[0].firm).toMatchObject({ firmName: "Joan Q & Z", asText: "92714306" });
    expect(all[1].person).toEqual({ phone: "+(277) 944 44 55", who: "Janiece Newcombe" });
  },
);
