/** Byte-order marks and UTF-16. */
import { DataError } from "../../errors.js";
import { Cursor } from "../cursor.js";

/** The text without its mark and in UTF-8, or undefined if the bytes in hand have neither. */
export function asUtf8(cursor: Cursor): { form: string; cursor: Cursor } | undefined {
  const hex = cursor.bytes.toString("hex", 0, 64);
  // Binary data can start like a byte-order mark, so text has to follow it.
  const little = /^(fffe([02-7].00){4}|(0[9ad]00|[2-7].00){16})/.test(hex);
  if (little || /^(feff(00[02-7].){4}|(000[9ad]|00[2-7].){16})/.test(hex)) {
    const form = little ? "utf-16le" : "utf-16be";
    return { form, cursor: new Cursor(toUtf8(cursor, form)) };
  }
  if (!hex.startsWith("efbbbf")) return undefined;
  cursor.consume(3);
  return { form: "byte-order mark", cursor };
}

async function* toUtf8(cursor: Cursor, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk: Buffer, stream: boolean): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream }));
    } catch {
      throw new DataError("the UTF-16 text is cut short or damaged. Fetch the file again.", { offset: cursor.offset });
    }
  };
  while (await cursor.fill(2)) {
    const whole = cursor.bytes.subarray(0, cursor.bytes.length & ~1);
    yield decode(whole, true);
    cursor.consume(whole.length);
  }
  // DOS tools add their end-of-file mark as one byte, whatever the encoding.
  yield decode(cursor.bytes[0] === 0x1a ? Buffer.alloc(0) : cursor.bytes, false);
}
