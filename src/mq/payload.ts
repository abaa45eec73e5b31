/** An MQ message's own data: past MQ's headers, and in a known encoding. */
import { isUtf8 } from "node:buffer";
import { codePage } from "../codec/code-page.js";
import { EBCDIC_TABLES } from "../codec/ebcdic-tables.js";
import { DataError } from "../errors.js";
import type { Form } from "./headers.js";
import { pastHeaders } from "./headers.js";

export interface Payload {
  readonly bytes: Buffer;
  /** A code page's name, or `utf-8`. */
  readonly encoding: string;
}

const ASCII_CCSIDS: Readonly<Record<number, string>> = {
  367: "ascii",
  819: "latin1",
  1252: "windows-1252",
  5348: "windows-1252",
};
/** Pages that are ASCII in their lower half, which is all that DTC uses. */
const MOSTLY_ASCII = [437, 850, 858, 923, 1051];
const UTF_8 = 1208;
const UTF_16 = [1200, 1202, 13488, 17584];

/** `override` names the encoding where the sender's CCSID is known to be wrong. */
export function payloadOf(message: Buffer, descriptor: Form, override: string | undefined): Payload {
  const [bytes, form] = pastHeaders(message, descriptor);
  if (override !== undefined && !/^utf-?8$/i.test(override)) return { bytes, encoding: codePage(override).name };
  const ccsid = override === undefined ? form.ccsid : UTF_8;
  const ebcdic = `cp${String(ccsid).padStart(3, "0")}`;
  if (ebcdic in EBCDIC_TABLES) return { bytes, encoding: ebcdic };
  const ascii =
    ASCII_CCSIDS[ccsid] ?? (MOSTLY_ASCII.includes(ccsid) && bytes.every((byte) => byte < 0x80) ? "ascii" : undefined);
  if (ascii) return { bytes, encoding: codePage(ascii).name };
  if (ccsid === UTF_8 && isUtf8(bytes)) return { bytes, encoding: "utf-8" };
  if (UTF_16.includes(ccsid) && bytes.length % 2 === 0) {
    const little = bytes[0] === 0xff || (bytes[0] !== 0xfe && (ccsid === 1202 || (form.encoding & 0xf) === 2));
    return { bytes: Buffer.from(new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes)), encoding: "utf-8" };
  }
  throw new DataError(
    `its CCSID, ${ccsid}, is not known or does not fit its bytes. If the CCSID is wrong, set the source's \`encoding\``,
  );
}

/** A message whose headers are broken comes back whole, for its reader to set aside. */
export function withoutHeaders(message: Buffer, descriptor: Form): Buffer {
  try {
    return pastHeaders(message, descriptor)[0];
  } catch {
    return message;
  }
}
