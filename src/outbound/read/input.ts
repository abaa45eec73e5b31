import { DataError, UsageError, locate } from "../../errors.js";
import type { Batch } from "../batch.js";
import { readCsv } from "./csv.js";
import { readJsonLines } from "./jsonl.js";
import { encodingOf, startOf, textPieces } from "./text-pieces.js";

const MAX_INPUT_BYTES = 128 << 20;
const PIECE_BYTES = 1 << 15;

/** Adds the rows of a CSV, a workbook or a JSON Lines file to a batch. */
export async function readInputFile(source: AsyncIterable<Uint8Array>, file: string, batch: Batch): Promise<void> {
  const chunks = await gather(source, file);
  const start = startOf(chunks).toString("hex");
  if (start === "d0cf11e0")
    throw new DataError("it is an .xls workbook, or one with a password. Save it as .xlsx with none, or as CSV.", {
      file,
    });
  if (start === "504b0304") {
    const { readSheet } = await import("./workbook/read-sheet.js");
    return readSheet(Buffer.concat(chunks), batch).catch((error: unknown) => {
      throw locate(error, { file });
    });
  }
  if (batch.options.sheet !== undefined) throw new UsageError(`--sheet is for a workbook, and ${file} is not one.`);
  const encoding = encodingOf(chunks);
  if (encoding === undefined)
    throw new DataError("it is partly in UTF-8 and partly not, so its letters are in doubt. Save it as UTF-8.", {
      file,
    });
  for (const piece of textPieces(chunks, encoding)) {
    if (piece.trim() === "") continue;
    const pieces = textPieces(chunks, encoding);
    return /^\s*[{[]/.test(piece) ? readJsonLines(pieces, batch) : readCsv([...pieces].join(""), batch);
  }
}

async function gather(source: AsyncIterable<Uint8Array>, file: string): Promise<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of source) {
    if ((size += chunk.length) > MAX_INPUT_BYTES)
      throw new DataError(`it is over the limit of ${MAX_INPUT_BYTES >> 20} MiB. Send it in parts.`, { file });
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) chunks.push(chunk.subarray(at, at + PIECE_BYTES));
  }
  return chunks;
}
