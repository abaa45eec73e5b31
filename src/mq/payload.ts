/** An MQ message's own data: past MQ's headers, and in a known encoding. */
import { isUtf8 } from "node:buffer";
import { codePage, defaultAscii, defaultEbcdic } from "../codec/code-page.js";
import { EBCDIC_TABLES } from "../codec/ebcdic-tables.js";
import { DataError } from "../errors.js";
import type { Descriptor } from "./protocol.js";

export interface Payload {
  readonly bytes: Buffer;
  /** A code page's name, or `utf-8`. */
  readonly encoding: string;
}

type Form = Pick<Descriptor, "format" | "ccsid" | "encoding">;

const MAX_HEADERS = 8;

/** Where each header keeps the encoding, CCSID and format of what follows it, one after another. */
const HEADERS: Readonly<Record<string, { id: string; least: number; formAt: number; lengthAt?: number }>> = {
  MQHRF: { id: "RFH ", least: 32, formAt: 12, lengthAt: 8 },
  MQHRF2: { id: "RFH ", least: 36, formAt: 12, lengthAt: 8 },
  MQDEAD: { id: "DLH ", least: 172, formAt: 108 },
};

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

function pastHeaders(bytes: Buffer, form: Form, count: number = 0): [Buffer, Form] {
  if (!Object.hasOwn(HEADERS, form.format)) return [bytes, form];
  if (count === MAX_HEADERS) throw new DataError(`it has more than ${MAX_HEADERS} MQ headers`);
  return pastHeaders(...stepOver(bytes, form), count + 1);
}

function stepOver(bytes: Buffer, form: Form): [Buffer, Form] {
  const { id, least, formAt, lengthAt } = HEADERS[form.format]!;
  const page =
    bytes.length >= least
      ? [defaultAscii(), defaultEbcdic()].find((each) => each.decode(bytes, 0, 4) === id)
      : undefined;
  if (!page) throw new DataError(`its format is ${form.format}, and no such header starts it`);
  // The version is 1 or 2, which shows the byte order more surely than the sender's word does.
  const integer = (at: number): number => (bytes[4] === 0 ? bytes.readInt32BE(at) : bytes.readInt32LE(at));
  const length = lengthAt === undefined ? least : integer(lengthAt);
  if (length < least || length > bytes.length)
    throw new DataError(`its ${form.format} header's length, ${length}, does not fit the message`);
  const ccsid = integer(formAt + 4);
  const format = page
    .decode(bytes, formAt + 8, formAt + 16)
    .replaceAll("\0", "")
    .trim();
  return [bytes.subarray(length), { encoding: integer(formAt), ccsid: ccsid > 0 ? ccsid : form.ccsid, format }];
}
