/** MQ's headers, field by field from the structures in cmqc.h. */
import { bigEndian, ebcdic, join } from "../support/bytes.js";

/** A number is an MQLONG, and a string is characters. `form` is the encoding, CCSID and format of what follows. */
const blank = (length: number) => " ".repeat(length);
const zeros = (count: number) => Array(count).fill(0);
const chained = (id: string, version: number, length: number, form, ...rest) => [
  id,
  version,
  length,
  ...form,
  0,
  ...rest,
];

const FIELDS = {
  MQDEAD: (form) => ["DLH ", 1, 2053, blank(96), ...form, 0, blank(44)],
  MQXMIT: (form, { type = 8 }) => [
    "XQH ",
    1,
    blank(96),
    "MD  ",
    1,
    0,
    type,
    -1,
    0,
    ...form,
    0,
    1,
    blank(48),
    0,
    blank(172),
    0,
    blank(48),
  ],
  MQHRF: (form) => chained("RFH ", 1, 44, form, "NAME VALUE  "),
  MQHRF2: (form) => chained("RFH ", 2, 48, form, 1208, 8, Buffer.from("<usr/>  ")),
  MQHMDE: (form, { offset = 0, flags = 0 }) => chained("MDE ", 2, 72, form, blank(24), 1, offset, flags, -1),
  MQHWIH: (form) => chained("WIH ", 1, 120, form, blank(88)),
  MQHDIST: (form) => chained("DH  ", 1, 144, form, 0, 1, 48, 0, blank(96)),
  MQHEPCF: (form) => chained("EPH ", 1, 68, form, 0, 36, 3, 0, 1, 1, 0, 0, 0),
  MQCICS: (form) => chained("CIH ", 2, 180, form, ...zeros(11), blank(88), ...zeros(4)),
  MQIMS: (form) => chained("IIH ", 1, 84, form, blank(52)),
  /** One that cmqc.h does not have. */
  MQHSAP: (form) => chained("SAPH", 1, 108, form, blank(76)),
  MQHREF: (form) => chained("RMH ", 1, 108, form, blank(32), ...zeros(11)),
};

/** Those that a message's own data may follow. */
export const HEADER_FORMATS = Object.keys(FIELDS).filter((format) => format !== "MQHREF");

/** As z/OS writes it, or with `little` as Linux does. */
export function mqHeader(format: string, next: { ccsid: number; format: string }, { little = false, ...more } = {}) {
  const integer = (value: number) => (little ? bigEndian(value >>> 0, 4).reverse() : bigEndian(value >>> 0, 4));
  const text = (value: string) => (little ? Buffer.from(value) : ebcdic(value));
  const fields = FIELDS[format]([785, next.ccsid, next.format.padEnd(8)], more);
  return join(
    fields.map((each) => (typeof each === "number" ? integer(each) : typeof each === "string" ? text(each) : each)),
  );
}
