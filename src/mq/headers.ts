/** The headers that MQ and its bridges put before a message's data. Each names the format of what follows. Offsets are cmqc.h's. */
import type { CodePage } from "../codec/code-page.js";
import { defaultAscii, defaultEbcdic } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Descriptor } from "./protocol.js";
import { isFragment } from "./protocol.js";

export type Form = Pick<Descriptor, "format" | "ccsid" | "encoding">;

interface Header {
  readonly id?: string;
  readonly least: number;
  /** For a header that does not state its length: where the encoding, CCSID and format of what follows are. */
  readonly formAt?: number;
  /** Its encoding and CCSID are reserved fields, and the data is in its own. */
  readonly inherits?: true;
}

const HEADERS: ReadonlyMap<string, Header> = new Map([
  ["MQDEAD", { id: "DLH ", least: 172, formAt: 108 }],
  ["MQXMIT", { id: "XQH ", least: 428, formAt: 128 }],
  ["MQHRF", { id: "RFH ", least: 32 }],
  ["MQHRF2", { id: "RFH ", least: 36 }],
  ["MQHMDE", { id: "MDE ", least: 72 }],
  ["MQHWIH", { id: "WIH ", least: 120 }],
  ["MQHDIST", { id: "DH  ", least: 48 }],
  ["MQHEPCF", { id: "EPH ", least: 68 }],
  ["MQHREF", { id: "RMH ", least: 108 }],
  ["MQCICS", { id: "CIH ", least: 164, inherits: true }],
  ["MQIMS", { id: "IIH ", least: 84, inherits: true }],
]);

/** Any format named MQH... starts alike: id, version, length, and then the encoding, CCSID and format of what follows. */
const CHAINED: Header = { least: 28 };
const [VERSION_AT, LENGTH_AT, FORM_AT] = [4, 8, 12];
const [MDE_OFFSET_AT, MDE_FLAGS_AT] = [60, 64];
const [XQH_TYPE_AT, REPORT] = [116, 4];
const MAX_HEADERS = 8;

export function fragmentError(offset: number): DataError {
  return new DataError(`it is one segment of a longer message, from byte offset ${offset}, which MQ did not join up`);
}

export function reportError(): DataError {
  return new DataError("it is MQ's report on another message, and not DTC's data");
}

/** The data and its form. Throws a `DataError` where what is left is not a whole message of the sender's own. */
export function pastHeaders(bytes: Buffer, stated: Form, count: number = 0): [Buffer, Form] {
  const isMqs = stated.format.startsWith("MQ") && stated.format !== "MQSTR";
  const format = isMqs ? stated.format : unnamedHeader(bytes);
  if (format === undefined) return [bytes, stated];
  if (count === MAX_HEADERS) throw new DataError(`it has more than ${MAX_HEADERS} MQ headers`);
  return pastHeaders(...stepOver(bytes, { ...stated, format }), count + 1);
}

/** A program that passes a message on may lose its format. A header's id, and a version in binary, still show it. */
function unnamedHeader(bytes: Buffer): string | undefined {
  if (bytes.length < CHAINED.least || !byteOrder(bytes)) return undefined;
  const found = pageOf(bytes).decode(bytes, 0, 4);
  return [...HEADERS].find(([, { id }]) => id === found)?.[0];
}

/** Versions are small, which shows the byte order more surely than the sender's word does. */
function byteOrder(bytes: Buffer): "big" | "little" | undefined {
  if (bytes[VERSION_AT + 1] !== 0 || bytes[VERSION_AT + 2] !== 0) return undefined;
  const [first, last] = [bytes[VERSION_AT] !== 0, bytes[VERSION_AT + 3] !== 0];
  return first === last ? undefined : last ? "big" : "little";
}

/** An id starts with a capital letter. */
function pageOf(bytes: Buffer): CodePage {
  return bytes[0]! < 0x80 ? defaultAscii() : defaultEbcdic();
}

function stepOver(bytes: Buffer, form: Form): [Buffer, Form] {
  const header = HEADERS.get(form.format) ?? (form.format.startsWith("MQH") ? CHAINED : undefined);
  if (!header)
    throw new DataError(`its format, ${JSON.stringify(form.format)}, is one of MQ's own, and not DTC's data`);
  const { id, least, formAt = FORM_AT, inherits } = header;
  const order = bytes.length >= least && byteOrder(bytes);
  const page = pageOf(bytes);
  if (!order || (id !== undefined && page.decode(bytes, 0, 4) !== id))
    throw new DataError(`its format is ${JSON.stringify(form.format)}, and no such header starts it`);
  const integer = (at: number): number => (order === "big" ? bytes.readInt32BE(at) : bytes.readInt32LE(at));
  const length = header.formAt === undefined ? integer(LENGTH_AT) : least;
  if (length < least || length > bytes.length)
    throw new DataError(`its ${JSON.stringify(form.format)} header's length, ${length}, does not fit the message`);
  if (id === "RMH ") throw new DataError("it is a reference message, which stands for data that is kept elsewhere");
  if (id === "XQH " && integer(XQH_TYPE_AT) === REPORT) throw reportError();
  if (id === "MDE " && isFragment(integer(MDE_FLAGS_AT), integer(MDE_OFFSET_AT)))
    throw fragmentError(integer(MDE_OFFSET_AT));
  const format = page
    .decode(bytes, formAt + 8, formAt + 16)
    .replaceAll("\0", "")
    .trim();
  const ccsid = integer(formAt + 4);
  const own = inherits ? {} : { encoding: integer(formAt), ...(ccsid > 0 && { ccsid }) };
  return [bytes.subarray(length), { ...form, ...own, format }];
}
