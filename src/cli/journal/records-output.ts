/** What a search has found, as JSON Lines, CSV or a table. */
import type { AnyRecord, Values } from "../../codec/layout.js";
import type { Column } from "../../codec/output/columns.js";
import { Counted, valueAt } from "../../codec/output/columns.js";
import { CSV } from "../../codec/output/dialects.js";
import { JsonLinesWriter } from "../../codec/output/json-lines.js";
import { decodeBatch } from "../../codec/output/objects.js";
import { RowWriter } from "../../codec/output/rows.js";
import { factsOf } from "../../service/consumers/provenance.js";
import type { Hits } from "../../service/consumers/search.js";
import { linesOf } from "../../service/consumers/search.js";
import { csvRows } from "../csv.js";
import { standardOutput, table } from "../output.js";

type IsFact = (name: string) => boolean;

const TABLE_COLUMNS = 10;

async function pour(
  all: AsyncIterable<Hits>,
  write: (hits: Hits) => Iterable<Buffer>,
  flush: () => Buffer,
  first?: Buffer,
): Promise<void> {
  const output = standardOutput();
  try {
    if (first) await output.write(first);
    for await (const hits of all) for (const piece of write(hits)) await output.write(piece);
    await output.write(flush());
  } finally {
    await output.finish();
  }
}

export function writeLines(all: AsyncIterable<Hits>): Promise<void> {
  const writer = new JsonLinesWriter();
  return pour(
    all,
    (hits) => linesOf(hits, writer),
    () => writer.flush(),
  );
}

/** The record's id comes last, whatever the columns. */
export function writeCsv(all: AsyncIterable<Hits>, names: readonly string[], isFact: IsFact): Promise<void> {
  const asked = names.map((name): Column => (isFact(name) ? { stamp: name } : { field: name }));
  const writer = new RowWriter(CSV, [{ key: "function" }, { key: "type" }, ...asked, { stamp: "id" }]);
  const write = ({ run, picked }: Hits): Iterable<Buffer> =>
    "decoder" in run
      ? writer.write(run.decoder, run.batch, { stamp: factsOf(run), picked })
      : writer.writeObject(run.record, factsOf(run));
  return pour(all, write, () => writer.flush(), csvRows([["function", "type", ...names, "id"]]));
}

function recordsIn({ run, picked }: Hits): AnyRecord[] {
  if ("record" in run) return [run.record];
  return picked.flatMap((index) => decodeBatch(run.decoder, run.batch, index, index + 1));
}

const fieldsOf = (record: AnyRecord): Values => ("fields" in record ? record.fields : {});

/** The keys of the records' fields, in the order in which they are first met. */
export async function keysOf(all: AsyncIterable<Hits>): Promise<string[]> {
  const keys = new Set<string>();
  for await (const hits of all) for (const record of recordsIn(hits)) for (const key in fieldsOf(record)) keys.add(key);
  return [...keys];
}

export interface TableRow {
  readonly record: AnyRecord;
  readonly facts: ReturnType<typeof factsOf>;
  readonly index: number;
}

/** A table is held whole, to line its columns up. */
export async function tableRows(all: AsyncIterable<Hits>): Promise<TableRow[]> {
  const rows: TableRow[] = [];
  for await (const hits of all) {
    const facts = factsOf(hits.run);
    for (const [at, record] of recordsIn(hits).entries()) rows.push({ record, facts, index: hits.picked[at]! });
  }
  return rows;
}

export function tableOf(rows: readonly TableRow[], names: readonly string[] | undefined, isFact: IsFact): string {
  const columns = names ?? telling(rows.map(({ record }) => fieldsOf(record)));
  const facts = new Set(names?.filter(isFact));
  const cell = ({ record, facts: all, index }: TableRow, name: string): string => {
    const value = facts.has(name) ? all[name] : valueAt(fieldsOf(record), name);
    if (value instanceof Counted) return value.at(index);
    return typeof value === "string" ? value : value === null || value === undefined ? "" : JSON.stringify(value);
  };
  const cells = rows.map((row) => [row.record.function, row.record.type, ...columns.map((name) => cell(row, name))]);
  return table([["function", "type", ...columns], ...cells]);
}

/** The first few columns that hold a short value. */
function telling(all: readonly Values[]): string[] {
  const isPlain = (name: string): boolean => all.some((fields) => typeof (fields[name] ?? null) !== "object");
  const framing = /^(feedback|mode|recordType|recordSuffix|version|userReference)$/;
  const names = new Set(all.flatMap((fields) => Object.keys(fields)));
  return [...names].filter((name) => isPlain(name) && !framing.test(name)).slice(0, TABLE_COLUMNS);
}
