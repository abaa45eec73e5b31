/** PIC N: text in UTF-16. */
import type { CodePage } from "./code-page.js";
import type { NationalField } from "./fields.js";
import { Fault } from "./numbers.js";

const HALF_A_PAIR = /\p{Surrogate}/u;

export function readNational(
  field: NationalField,
  bytes: Buffer,
  start: number,
  page: CodePage,
): string | null | Fault {
  const units = Buffer.from(bytes.subarray(start, start + field.length));
  // A program that clears the whole record leaves one-byte spaces here too.
  if (units.every((byte) => byte === page.space) || units.every((byte) => byte === 0xff)) return null;
  const text = (field.littleEndian ? units : units.swap16()).toString("utf16le");
  let end = text.length;
  while (text[end - 1] === " " || text[end - 1] === "\0") end--;
  return HALF_A_PAIR.test(text) ? new Fault("not text in UTF-16") : text.slice(0, end) || null;
}

export function writeNational(field: NationalField, text: string, bytes: Buffer, start: number): Fault | undefined {
  const room = field.length / 2;
  if (text.length > room) return new Fault(`takes ${text.length} characters of UTF-16, and has room for ${room}`);
  if (HALF_A_PAIR.test(text)) return new Fault("is not valid Unicode");
  const units = Buffer.from(text.padEnd(room), "utf16le");
  bytes.set(field.littleEndian ? units : units.swap16(), start);
  return undefined;
}
