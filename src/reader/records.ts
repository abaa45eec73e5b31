/** The two things that a caller can want of a series of read events. */
import { CARD_BYTES } from "../blocking/framing.js";
import type { RecordBatch } from "../codec/batch.js";
import { batchOf, recordAt } from "../codec/batch.js";
import type { CodePage } from "../codec/code-page.js";
import type { AnyRecord } from "../codec/layout.js";
import type { LogicalFile, ReadEvent } from "./read.js";

export async function* decodedRecords(events: AsyncIterable<ReadEvent>): AsyncGenerator<AnyRecord> {
  for await (const event of events) {
    if (event.kind !== "records") continue;
    const { file, batch } = event;
    for (let index = 0; index < batch.ends.length; index++) yield file.decoder!.decode(recordAt(batch, index));
  }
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
