/** The two things that a caller can want of a series of read events. */
import { CARD_BYTES } from "../blocking/framing.js";
import type { RecordBatch } from "../codec/batch.js";
import { batchOf } from "../codec/batch.js";
import type { CodePage } from "../codec/code-page.js";
import type { AnyRecord } from "../codec/layout.js";
import { decodeBatch } from "../codec/output/objects.js";
import { oneByOne } from "./one-by-one.js";
import type { LogicalFile, ReadEvent } from "./read.js";

/** Few enough that most are garbage before the collector first sees them. */
const DECODED_AT_ONCE = 64;

async function* decodedLots(events: AsyncIterable<ReadEvent>): AsyncGenerator<AnyRecord[], void> {
  for await (const event of events) {
    if (event.kind !== "records") continue;
    const { file, batch } = event;
    // An MT message that cannot be parsed throws, and those before it are to come first.
    const size = file.decoder!.layout.records.length > 0 ? DECODED_AT_ONCE : 1;
    for (let from = 0; from < batch.ends.length; from += size)
      yield decodeBatch(file.decoder!, batch, from, Math.min(from + size, batch.ends.length));
  }
}

export function decodedRecords(events: AsyncIterable<ReadEvent>): AsyncGenerator<AnyRecord> {
  return oneByOne(decodedLots(events));
}

/** What CCFDTFDB writes: the records, and with `header` the header and any trailer at the records' length. */
export async function* deblocked(
  events: AsyncIterable<ReadEvent>,
  header: boolean,
): AsyncGenerator<{ batch: RecordBatch; page: CodePage }> {
  for await (const event of events) {
    if (event.kind === "records") yield { batch: event.batch, page: event.file.page };
    if (!header || (event.kind !== "start" && event.kind !== "end")) continue;
    const bytes = event.kind === "start" ? event.headerBytes : event.trailerBytes;
    if (bytes) yield { batch: batchOf([atRecordLength(bytes, event.file)]), page: event.file.page };
  }
}

function atRecordLength(bytes: Buffer, { header, page }: LogicalFile): Buffer {
  const { size = CARD_BYTES, fields } = header ?? {};
  const fitted = Buffer.alloc(Math.max(size, fields?.recordLength ?? 0), page.space);
  bytes.copy(fitted);
  return fitted;
}
