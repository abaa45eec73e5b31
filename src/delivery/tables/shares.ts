/** Sorts a run's records by the table that each goes to. */
import type { RecordBatch } from "../../codec/batch.js";
import type { Decoder } from "../../codec/decode.js";
import type { AnyRecord } from "../../codec/layout.js";
import type { RowWriter } from "../../codec/output/rows.js";
import { Counted } from "../../codec/output/rows.js";
import type { Run } from "../feed/parcel.js";
import type { Table } from "./schema.js";
import { stampOf, tableOf } from "./schema.js";

/** Some records of one function and table. */
export interface Share {
  readonly table: Table;
  readonly function: string | null;
  /** Adds their rows to a writer of that table's columns, and yields each piece that fills. */
  readonly write: (writer: RowWriter) => Iterable<Buffer>;
}

/** A share's rows come in the order of their records. */
export function* sharesOf(run: Run, fileId: string | undefined): Generator<Share> {
  const { id, firstNumber: first, source, receivedAt } = run;
  const numbered = first !== undefined && {
    id: new Counted(first, id),
    source: { ...source, recordNumber: new Counted(first) },
  };
  const stamp = stampOf({ id, source, receivedAt, fileId, ...numbered });
  if ("record" in run) {
    const { record } = run;
    const table = tableOf(record, undefined);
    yield { table, function: record.function, write: (writer) => writer.writeObject(record, stamp) };
    return;
  }
  const { decoder, batch, onProblems } = run;
  for (const [table, { name, picked }] of sorted(decoder, batch))
    yield { table, function: name, write: (writer) => writer.write(decoder, batch, { stamp, onProblems, picked }) };
}

interface Picks {
  readonly name: string | null;
  readonly picked: number[];
}

/** The indexes of each table's records, in one pass: a copybook can have dozens of types, each with rules to try. */
function sorted(decoder: Decoder, batch: RecordBatch): Map<Table, Picks> {
  const { layout } = decoder;
  const { bytes, ends } = batch;
  const tables = new Map<Table, Picks>();
  const picksFor = (record: AnyRecord): Picks => {
    const table = tableOf(record, layout);
    if (!tables.has(table)) tables.set(table, { name: record.function, picked: [] });
    return tables.get(table)!;
  };
  const byType: (Picks | undefined)[] = [];
  for (let index = 0, start = 0; index < ends.length; start = ends[index++]!) {
    const found = decoder.plainTypeOf(bytes, start, ends[index]!);
    const plain = found < 0 ? undefined : layout.records[found];
    const picks = plain
      ? (byType[found] ??= picksFor({ function: plain.function ?? decoder.name, type: plain.type, fields: {} }))
      : picksFor(decoder.decode(bytes.subarray(start, ends[index])));
    picks.picked.push(index);
  }
  return tables;
}
