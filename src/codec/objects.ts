import type { RecordBatch } from "./batch.js";
import { recordsOf } from "./batch.js";
import type { Decoder } from "./decode.js";
import type { AnyRecord } from "./layout.js";

/** What `decoder.decode` gives for each record of a batch. */
export function decodeBatch(decoder: Decoder, batch: RecordBatch): AnyRecord[] {
  return recordsOf(batch).map((bytes) => decoder.decode(bytes));
}
