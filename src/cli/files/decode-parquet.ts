/** One Parquet file for all the records, with a column for each field of any of their types. */
import { findLayout } from "../../catalog/index.js";
import type { RecordBatch } from "../../codec/batch.js";
import { TABS } from "../../codec/output/dialects.js";
import { decodeBatch } from "../../codec/output/objects.js";
import { RowWriter } from "../../codec/output/rows.js";
import { ParquetFile } from "../../delivery/parquet/file.js";
import type { Table } from "../../delivery/tables/schema.js";
import { tableOf, tablesOf } from "../../delivery/tables/schema.js";
import { unionOf } from "../../delivery/tables/union.js";
import { DataError } from "../../errors.js";
import { ISO_FILE } from "../../iso15022/record.js";
import { MESSAGE_FILE } from "../../messages/file.js";
import type { PlanOptions } from "../../reader/options.js";
import type { LogicalFile } from "../../reader/read.js";
import { readAhead } from "./read-ahead.js";
import type { RecordFormat } from "./record-format.js";

/** In a file of messages, only the records can say. */
function tablesIn({ decoder }: LogicalFile, batch?: RecordBatch): readonly Table[] {
  const { layout } = decoder!;
  if (layout !== ISO_FILE.layout && layout !== MESSAGE_FILE.layout) return tablesOf(layout);
  const records = batch ? decodeBatch(decoder!, batch) : [];
  return records.map((record) => tableOf(record, findLayout(record.function ?? "")?.layout));
}

export async function parquetFormat(paths: readonly string[], options: PlanOptions): Promise<RecordFormat> {
  const tables = new Set<Table>();
  const add = (more: readonly Table[]): void => more.forEach((table) => tables.add(table));
  for await (const event of readAhead(paths, options)) {
    if (event.kind === "start") add(tablesIn(event.file));
    if (event.kind === "records") add(tablesIn(event.file, event.batch));
  }
  let output: { rows: RowWriter; parquet: ParquetFile } | undefined;
  const begin = (): NonNullable<typeof output> => {
    const columns = unionOf(tables);
    const sources = columns.map(({ from }) => from);
    return { rows: new RowWriter(TABS, sources), parquet: new ParquetFile(columns) };
  };
  return {
    start(file): Buffer {
      if (!output) add(tablesIn(file));
      return Buffer.alloc(0);
    },
    *write(file, batch, onProblems): Generator<Uint8Array> {
      const needed = tablesIn(file, batch);
      if (!output) add(needed);
      if (!needed.every((table) => tables.has(table)))
        throw new DataError(
          "These records need other columns than the Parquet file has begun with. Decode them from a file, and not a pipe.",
          file.place,
        );
      const { rows, parquet } = (output ??= begin());
      for (const piece of rows.write(file.decoder!, batch, { onProblems })) yield* parquet.add(piece);
    },
    *finish(): Generator<Uint8Array> {
      const { rows, parquet } = output ?? begin();
      yield* parquet.add(rows.flush());
      yield* parquet.finish();
    },
  };
}
