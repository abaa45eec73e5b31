/** DuckDB must read back what `decode` gives. */
import { readFileSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, it } from "vitest";
import { defaultEbcdic } from "../../../src/codec/code-page.js";
import { deliverAll } from "../../../src/service/consumers/deliver.js";
import { ebcdic, hex, join, rdw } from "../../support/bytes.js";
import { delivered } from "../../support/command.js";
import { dayFile } from "../../support/day-files.js";
import { dwap, ocmopa } from "../../support/dtc-files.js";
import { asParquetRow, decodedRow, duck, parquetRows, typesOf } from "../../support/duckdb.js";
import { EVERY_FUNCTION } from "../../support/every-function.js";
import { commandIn } from "../../support/in-process.js";
import { MT548 } from "../../support/iso.js";
import { testJournal } from "../../support/journal.js";
import { filesIn, idOf, rowsIn } from "../../support/lake.js";
import { message } from "../../support/mdh.js";
import { scratch } from "../../support/scratch.js";
import { SETTLEMENT } from "../../support/settlement.js";

const consumers = ["jsonl", "parquet", "csv"].map((kind) => ({ name: kind, kind, path: kind }));

function asCsvRow(values: object, isTagged = false, prefix = "") {
  return Object.entries(values).reduce((row, [key, value]) => {
    if (value === null || value === undefined) return row;
    if (typeof value === "object" && !Array.isArray(value) && !isTagged)
      return { ...row, ...asCsvRow(value, false, `${prefix}${key}.`) };
    const text = typeof value === "string" ? value : JSON.stringify(value);
    return { ...row, [prefix + key]: /^\s*[=+@-]/.test(text) && !/^-[\d.]+$/.test(text) ? `'${text}` : text };
  }, {});
}

/** Both folders must hold just the records of JSON Lines, which is returned. */
async function expectReadBack({ records, folder }) {
  const lines = await records("jsonl");
  const byId = (rows) => (expect(rows).toHaveLength(lines.length), new Map(rows.map((row) => [idOf(row), row])));
  const parquet = byId(await rowsIn(joinPath(folder, "parquet"), "parquet"));
  const csv = byId(await rowsIn(joinPath(folder, "csv"), "csv"));
  for (const { id, source, receivedAt, ...record } of lines) {
    const fileId = source.file && id.replace(/-\d+$/, "");
    const date = source.creationDate ?? expect.stringMatching(/^\d{4}-\d\d-\d\d$/);
    const { received_at: at, ...row } = parquet.get(id);
    expect(row).toEqual({ ...decodedRow(record), ...asParquetRow({ recordId: id, fileId, source }), date });
    expect(new Date(at).toISOString()).toBe(receivedAt);
    const { fields = {}, ...rest } = record;
    const own = asCsvRow(fields, /^MT\d{3}$/.test(record.function));
    expect(csv.get(id)).toEqual({ ...asCsvRow({ ...rest, id, fileId, source, receivedAt }), ...own, date });
  }
  return lines;
}

/** A column that types share has the most places of any of them. */
const trimmed = (row: object, types: object) =>
  Object.entries(row)
    .map(([name, value]) => [name, /^DECIMAL/.test(types[name]) ? value.replace(/\.0*$|(\.\d*?)0+$/, "$1") : value])
    .sort();

/** `decode` to Parquet, and both consumers. */
async function expectAllAlike(file: Buffer, copybook?: string, rules = []) {
  const folder = scratch({ file, "own.cpy": copybook ?? "" });
  const copybooks = copybook ? [{ function: "OWN", path: "own.cpy", rules }] : [];
  const test = await testJournal({ catalog: 2, consumers, copybooks }, folder);
  await test.ingest(file, copybook && { function: "OWN", recfm: "F", encoding: "037" });
  const lines = await expectReadBack(test);
  const own = ["--copybook own.cpy --function OWN --recfm F --encoding 037"];
  const flags = [...own, ...rules.map(({ field, equals, use }) => `--when ${field}=${equals}:${use}`)];
  const decode = (more: string) => commandIn(folder)(["decode file", ...(copybook ? flags : []), more].join(" "));
  const decoded = (await decode("--format jsonl")).json();
  expect(lines.map((each) => ({ ...each, id: undefined, source: undefined, receivedAt: undefined }))).toEqual(decoded);

  await decode("--format parquet -o one.parquet");
  const from = `'${folder}/one.parquet'`;
  const types = await typesOf(from);
  // A record of no known type has no columns there, so its bytes go with its problem.
  const wanted = decoded.map((record) =>
    decodedRow(
      record.raw && !types.raw ? { type: "unknown", problems: [{ ...record.problems[0], raw: record.raw }] } : record,
    ),
  );
  expect((await parquetRows(from)).map((row) => trimmed(row, types))).toEqual(wanted.map((row) => trimmed(row, types)));
  return { decoded, folder, types, decode };
}

it.each(EVERY_FUNCTION)("holds every type of $name", async ({ file, types }) => {
  const { decoded } = await expectAllAlike(file());
  expect(new Set(decoded.map(({ type }) => type))).toEqual(new Set(types));
});

it("holds messages from a queue, those of no known kind too", async () => {
  const test = await testJournal({ catalog: 2, consumers });
  const odd = defaultEbcdic().encode('=ODD \\N,"\t\r\n');
  const bodies = [...Object.values(SETTLEMENT).map(({ bytes }) => bytes), odd, defaultEbcdic().encode(MT548)];
  await test.receive(bodies.map((body, index) => join(message(index + 1, { body: "" }), body)));
  const functions = (await expectReadBack(test)).map((each) => each.function);
  expect(new Set(functions)).toEqual(new Set(["DO", "PO", "DROP", "RAD", "SETA", null, "MT548"]));
});

it("holds a file of messages of several kinds, one of them unknown", async () => {
  const bodies = [...Object.values(SETTLEMENT).map(({ bytes }) => bytes), ebcdic("ODD")];
  const file = join(bodies.map((body, index) => rdw(join(message(index + 1, { body: "" }), body))));
  const { decoded } = await expectAllAlike(file);
  expect(decoded.at(-1)).toMatchObject({ function: null, text: "ODD" });
});

it("gives columns their types, and the values that the guide spells", async () => {
  const { folder, decode } = await expectAllAlike(dayFile("OCMOPA", 70, [ocmopa(100)]));
  const from = `'${folder}/parquet/**/*.parquet'`;
  expect(await duck(`FROM ${from}`)).toMatchObject([
    { transfer_agent: "0042", decrease: "-1000", fraction_decreased: "0.25000", date: "2026-12-17" },
  ]);
  expect(await typesOf(from)).toMatchObject({
    transfer_agent: "VARCHAR",
    decrease: "DECIMAL(13,0)",
    fraction_decreased: "DECIMAL(5,5)",
    source_creation_date: "DATE",
    source_record_number: "BIGINT",
    received_at: "TIMESTAMP WITH TIME ZONE",
    problems: "JSON",
    date: "DATE",
  });
  const [header, row] = (await decode("--format csv")).stdout.split("\r\n");
  const written = readFileSync(joinPath(folder, "csv", filesIn(joinPath(folder, "csv"), ".csv")[0]), "utf8");
  expect(written.split("\r\n").map((line, index) => line.startsWith([`${header},id,`, `${row},`, ""][index]))).toEqual([
    true,
    true,
    true,
  ]);
});

it("keeps control characters, and a record with problems", async () => {
  const records = [dwap(1, { 82: 'A\0B\tC\\N\n"\r,;' }), dwap(2, { 51: "5X000" }), ...Array(20).fill(dwap(3))];
  const page = defaultEbcdic();
  const { decoded } = await expectAllAlike(
    dayFile(
      "DWAP01",
      250,
      records.map((each) => page.encode(each)),
    ),
  );
  expect([decoded[0].fields.comments, decoded[1].problems.length]).toEqual(['A\0B\tC\\N\n"\r,;', 1]);
});

it("lets DuckDB guess CSV's quotes, although only a late row has any", async () => {
  const folder = scratch({ "own.cpy": cobol("01 ENTRY", "05 NOTE PIC X(4)") });
  const config = { consumers: consumers.slice(2), copybooks: [{ function: "OWN", path: "own.cpy" }] };
  const { context, ingest } = await testJournal(config, folder);
  // DuckDB looks at 20,480 rows.
  const file = defaultEbcdic().encode(`${"NONE".repeat(25_000)}A;B 5",X`);
  await ingest(file, { function: "OWN", recfm: "F", encoding: "037" });
  await deliverAll(context);
  const notes = await duck(`SELECT DISTINCT note FROM read_csv('${folder}/csv/**/*.csv') ORDER BY note`);
  expect(notes.map(({ note }) => note)).toEqual(['5",X', "A;B", "NONE"]);
});

const cobol = (...entries: string[]) => entries.map((entry) => `       ${entry}.\n`).join("");

it("holds whatever a copybook's bytes can say, past its pictures and past 38 digits", async () => {
  const copybook = cobol(
    ...["01 ENTRY", "05 SMALL PIC S9(2)V9 COMP", "05 HUGE PIC 9(18) COMP", "05 WIDEST PIC S9(30)V9(8)"],
    ...["05 WIDER PIC S9(34)V9(4) COMP-3", "05 TINY PIC SVPP9 COMP-3", "05 ROUND PIC 9(2)PPP", "05 SHOWN PIC ZZ9.99-"],
    ...["05 RATIO COMP-2", "05 NAME PIC N(2)", "05 PARTY", "10 CITY PIC X(3)", "05 LEG OCCURS 2", "10 NOTE PIC X(3)"],
  );
  const record = (binary: string, last: string) =>
    join(
      hex(binary),
      ebcdic(`${"9".repeat(37)}${last}`),
      hex(`${"9".repeat(39)}d`),
      hex("9d"),
      ebcdic("99999.99-"),
      hex("4118000000000000 00e94e2d"),
      ebcdic("ABCDEFGHI"),
    );
  const file = join(record(`8000 ${"f".repeat(16)}`, "R"), record(`7fff ${"0".repeat(16)}`, "I"));
  const { decoded, types } = await expectAllAlike(file, copybook);
  expect(decoded[0].fields).toMatchObject({
    small: "-3276.8",
    huge: "18446744073709551615",
    widest: `-${"9".repeat(30)}.${"9".repeat(8)}`,
    wider: `-${"9".repeat(35)}.9999`,
    ratio: 1.5,
    name: "é中",
  });
  expect(types).toMatchObject({
    huge: "DECIMAL(20,0)",
    widest: "DECIMAL(38,8)",
    wider: "VARCHAR",
    ratio: "DOUBLE",
    leg: "JSON",
  });
});

it("holds a copybook's several types, and a record of none of them", async () => {
  const copybook = cobol(
    ...["01 CASH", "05 KIND PIC X", "05 AMOUNT PIC 9(3)V99"],
    ...["01 STOCK", "05 KIND PIC X", "05 AMOUNT PIC 9(5)"],
  );
  const rules = [
    { field: "KIND", equals: "C", use: "CASH" },
    { field: "KIND", equals: "S", use: "STOCK" },
  ];
  const { decoded, types } = await expectAllAlike(ebcdic(`${"C12345S54321".repeat(10)}X00000`), copybook, rules);
  expect([decoded[0].fields.amount, decoded[1].fields.amount, decoded[20].type]).toEqual([
    "123.45",
    "54321",
    "unknown",
  ]);
  expect(types.amount).toBe("DECIMAL(7,2)");
});

it("keeps a field that is named like a partition, or like a column of its own", async () => {
  const folder = scratch();
  const names = ["DATE", "TYPE", "FUNCTION", "ID"];
  writeFileSync(joinPath(folder, "own.cpy"), cobol("01 ENTRY", ...names.map((name) => `05 ${name} PIC X(2)`)));
  const { ingest, records } = await testJournal(
    { consumers, copybooks: [{ function: "OWN", path: "own.cpy" }] },
    folder,
  );
  await ingest(ebcdic("AABBCCDD"), { function: "OWN", recfm: "F", encoding: "037", creationDate: "2026-12-18" });
  await records("jsonl");
  const [{ id }] = delivered(folder, "jsonl");
  const ours = { date: "2026-12-18", type: "entry", function: "OWN" };
  expect(await rowsIn(joinPath(folder, "parquet"), "parquet")).toMatchObject([
    { ...ours, field_date: "AA", field_type: "BB", field_function: "CC", id: "DD", record_id: id },
  ]);
  expect(await rowsIn(joinPath(folder, "csv"), "csv")).toMatchObject([
    { ...ours, "fields.date": "AA", "fields.type": "BB", "fields.function": "CC", "fields.id": "DD", id },
  ]);
});
