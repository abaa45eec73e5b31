/** Sorts a run's records by the table that each goes to. */
import type { RecordBatch } from "../../codec/batch.js";
import type { Decoder } from "../../codec/decode.js";
import { decodeBatch } from "../../codec/objects.js";
import type { RowWriter } from "../../codec/rows.js";
import { Counted } from "../../codec/rows.js";
import type { Run } from "../parcel.js";
import type { Table } from "./schema.js";
import { stampOf, tableOf, tablesOf } from "./schema.js";

/** Some records of one function and table. */
export interface Share {
  readonly table: Table;
  readonly function: string | null;
  /** Adds their rows to a writer of that table's columns, and yields each piece that fills. */
  readonly write: (writer: RowWriter) => Iterable<Buffer>;
}

/** Each table's shares come in the order of their records. */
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
  const functions = plainTypesIn(decoder, batch);
  if (functions) {
    for (const table of tablesOf(decoder.layout).filter(({ type }) => functions.has(type))) {
      const options = { stamp, onProblems, type: table.type };
      yield { table, function: functions.get(table.type)!, write: (writer) => writer.write(decoder, batch, options) };
    }
    return;
  }
  for (const [index, record] of decodeBatch(decoder, batch).entries()) {
    if (record.problems) onProblems(record, index);
    const table = tableOf(record, decoder.layout);
    yield { table, function: record.function, write: (writer) => writer.writeObject(record, stamp, index) };
  }
}

/** The function of each type in a batch. Undefined if a record must be decoded before its type is certain. */
function plainTypesIn(decoder: Decoder, { bytes, ends }: RecordBatch): Map<string, string> | undefined {
  const types = new Map<string, string>();
  for (let index = 0, start = 0, last = -1; index < ends.length; start = ends[index++]!) {
    const found = decoder.plainTypeOf(bytes, start, ends[index]!);
    if (found < 0) return undefined;
    if (found === last) continue;
    const { type, function: name = decoder.name } = decoder.layout.records[(last = found)]!;
    types.set(type, name);
  }
  return types;
}
