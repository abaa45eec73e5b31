/** Layouts count characters, so UTF-8 text is narrowed to one byte for each character before it is cut into fields. */
import { isAscii, isUtf8 } from "node:buffer";
import { defaultAscii } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Cursor } from "./cursor.js";
import { SAMPLE_BYTES } from "./limits.js";

const LOOKAHEAD_BYTES = 16;

/**
 * Passes ASCII through. The stretch that holds the first other byte settles the matter for the whole file:
 * valid UTF-8 is narrowed, and anything else is single-byte text already.
 */
export async function* narrowIfUtf8(cursor: Cursor, known: boolean, onUtf8?: () => void): AsyncGenerator<Buffer> {
  let utf8: boolean | undefined = known ? true : undefined;
  for (;;) {
    await cursor.fill(LOOKAHEAD_BYTES);
    if (utf8 === undefined && !isAscii(cursor.bytes)) {
      await cursor.fill(cursor.bytes.findIndex((byte) => byte > 0x7f) + SAMPLE_BYTES);
      utf8 = isUtf8(wholeCharacters(cursor));
    }
    const { offset } = cursor;
    const chunk = wholeCharacters(cursor);
    if (chunk.length === 0) return;
    cursor.consume(chunk.length);
    const isWide = utf8 && !isAscii(chunk);
    if (isWide) onUtf8?.();
    yield isWide ? narrow(chunk, offset) : chunk;
  }
}

/** Stops before the last character, which may be unfinished or have an accent still to come. */
function wholeCharacters({ bytes, ended }: Cursor): Buffer {
  if (ended) return bytes;
  const isStart = (byte: number): boolean => byte < 0x80 || (byte >= 0xc0 && byte !== 0xcc && byte !== 0xcd);
  const last = bytes.subarray(1).findLastIndex(isStart);
  return last < 0 ? bytes : bytes.subarray(0, last + 1);
}

export function narrow(utf8: Buffer, offset: number): Buffer {
  const page = defaultAscii();
  const text = utf8.toString("utf8").normalize("NFC");
  const narrowed = text.replace(/[\u0100-\uffff]/g, (character, index: number) => {
    const byte = page.byteOf(character);
    if (byte !== undefined) return String.fromCharCode(byte);
    if (character === "\ufeff") return "";
    const reason =
      character === "\ufffd"
        ? "the text is not valid UTF-8 here, or an earlier conversion lost a character. If it is single-byte text, give --encoding windows-1252."
        : "a character here is in none of DTC's code pages, so the file was changed after it left DTC. Fetch it again.";
    throw new DataError(reason, { offset: offset + Buffer.byteLength(text.slice(0, index)) });
  });
  return Buffer.from(narrowed, "latin1");
}
