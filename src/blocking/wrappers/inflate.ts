import { Readable } from "node:stream";
import { createGunzip, createInflateRaw } from "node:zlib";
import { DataError, codeOf, messageOf } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { CHUNK_BYTES } from "../cursor.js";
import { checkExpansion } from "../limits.js";

/** A gzip file, or the bare stream of a ZIP member. */
export async function* inflate(compressed: Cursor, format: "gzip" | "ZIP"): AsyncGenerator<Buffer> {
  const stream = (format === "gzip" ? createGunzip : createInflateRaw)({ chunkSize: CHUNK_BYTES });
  const source = Readable.from(compressed.rest(), { objectMode: false });
  source.on("error", (error) => stream.destroy(error)).pipe(stream);
  let expanded = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      checkExpansion(stream.bytesWritten, (expanded += chunk.length));
      yield chunk;
    }
    // zlib stops without a word at trailing bytes that start with a zero, as a joined variable-length file does.
    if (stream.bytesWritten < compressed.offset || (await compressed.fill(1))) {
      throw new DataError(`other data follows the end of the ${format} stream. Give each part as a file of its own.`, {
        offset: stream.bytesWritten,
      });
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith("Z_")) throw error;
    throw new DataError(`the ${format} data is cut short or damaged (${messageOf(error)}). Fetch the file again.`, {
      offset: stream.bytesWritten,
    });
  } finally {
    source.destroy();
  }
}
