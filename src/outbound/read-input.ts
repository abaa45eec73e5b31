import { decodeTextFile, sniffEncoding } from "../codec/text-file.js";
import { DataError } from "../errors.js";
import type { Batch } from "./batch.js";
import { readCsv } from "./read-csv.js";
import { readJsonLines } from "./read-jsonl.js";

export const MAX_INPUT_BYTES = 128 << 20;

/** Adds the rows of a CSV or JSON Lines file to a batch. */
export async function readInputFile(chunks: AsyncIterable<Uint8Array>, file: string, batch: Batch): Promise<void> {
  const bytes = await gather(chunks, file);
  if (/^(504b0304|d0cf11e0)/.test(bytes.toString("hex", 0, 4)))
    throw new DataError("it is a workbook or an archive. Save the sheet as CSV.", { file });
  if (sniffEncoding(bytes) === "windows-1252" && /^\xef\xbb\xbf|[\xc2\xc3][\x80-\xbf]/.test(bytes.toString("latin1")))
    throw new DataError("it is partly in UTF-8 and partly not, so its letters are in doubt. Save it as UTF-8.", {
      file,
    });
  const text = decodeTextFile(bytes);
  if (/^\s*[{[]/.test(text)) readJsonLines(text, batch);
  else if (text.trim() !== "") readCsv(text, batch);
}

async function gather(chunks: AsyncIterable<Uint8Array>, file: string): Promise<Buffer> {
  const all: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    all.push(chunk);
    if ((size += chunk.length) > MAX_INPUT_BYTES)
      throw new DataError(`it is over the limit of ${MAX_INPUT_BYTES >> 20} MiB. Send it in parts.`, { file });
  }
  return Buffer.concat(all);
}
