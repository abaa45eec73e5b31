/** Layouts count characters, so UTF-8 text is narrowed to one byte for each character before it is cut into fields. */
import { isAscii, isUtf8 } from "node:buffer";
import { defaultAscii } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Cursor } from "./cursor.js";
import { SAMPLE_BYTES } from "./limits.js";

/**
 * Passes ASCII through. The stretch that holds the first other byte settles the matter for the whole file:
 * valid UTF-8 is narrowed, and anything else is single-byte text already.
 */
export async function* narrowIfUtf8(cursor: Cursor, known: boolean): AsyncGenerator<Buffer> {
  let utf8: boolean | undefined = known ? true : undefined;
  while (await cursor.fill(1)) {
    let chunk = cursor.bytes;
    const offset = cursor.offset;
    const plain = utf8 === false || isAscii(chunk);
    if (!plain) {
      await cursor.fill(utf8 ? 4 : chunk.findIndex((byte) => byte > 0x7f) + SAMPLE_BYTES);
      chunk = cursor.ended ? cursor.bytes : wholeCharacters(cursor.bytes);
      utf8 ??= isUtf8(chunk);
    }
    cursor.consume(chunk.length);
    yield plain || !utf8 ? chunk : narrow(chunk, offset);
  }
}

/** Leaves out a last character that may be unfinished. */
function wholeCharacters(bytes: Buffer): Buffer {
  for (let back = 1; back <= 3; back++) {
    if (bytes[bytes.length - back]! >= 0xc0) return bytes.subarray(0, bytes.length - back);
  }
  return bytes;
}

export function narrow(utf8: Buffer, offset: number): Buffer {
  const page = defaultAscii();
  const text = utf8.toString("utf8");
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
