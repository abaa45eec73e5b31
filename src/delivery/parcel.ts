/** A run of records from the journal, decoded on the way out. */
import { findLayout } from "../catalog/index.js";
import type { RecordBatch } from "../codec/batch.js";
import { codePage } from "../codec/code-page.js";
import { decoderFor } from "../codec/decode.js";
import type { JsonLinesWriter } from "../codec/json-lines.js";
import type { Layout } from "../codec/layout.js";
import { describeProblems } from "../codec/problems.js";
import { UsageError } from "../errors.js";
import type { Entry } from "../recovery/entries.js";

export interface Parcel {
  /** How many records it gives the consumer. */
  readonly count: number;
  /** Adds the records to the writer, and yields each piece of JSON Lines that fills. */
  lines(writer: JsonLinesWriter): Iterable<Buffer>;
}

/** Told, in words that are safe to log, of each record that has problems. */
export type Warn = (warnings: string[]) => void;

export function fileParcel(
  entry: Entry,
  batch: RecordBatch,
  firstNumber: number,
  layouts: readonly Layout[],
  warn: Warn,
): Parcel {
  const { file, receivedAt } = entry;
  const named = findLayout(file.function, layouts);
  if (!named)
    throw new UsageError(`Entry ${entry.position} is of ${file.function}, which has no layout here. Upgrade dtclink.`);
  const decoder = decoderFor(named, codePage(entry.encoding));
  const source = { name: entry.source, file: file.name, creationDate: file.creationDate };
  const added = JSON.stringify({ source, receivedAt, id: `${file.id}-` });
  const stamp = { text: Buffer.from(`,${added.slice(1, -2)}`), firstNumber };
  return {
    count: batch.ends.length,
    lines: (writer) =>
      writer.write(
        decoder,
        batch,
        (record, index) =>
          warn(describeProblems(record, named.layout, { file: file.name, record: firstNumber + index })),
        stamp,
      ),
  };
}
