/** DTC's answers, spelled out from its guides, as lines of text. */
import { row } from "./bytes.js";

const digits = (value: number, length: number) => String(value).padStart(length, "0");

export function acknowledgement(id: string, status: string, more = {}) {
  const {
    day = "122126",
    signon = "0161",
    mode = "P",
    time = "120100",
    count = 2,
    cents = 30075,
    returned = [],
  } = more;
  const [accepted, amount] = status === "000" ? [count, cents] : [0, 0];
  return [
    row(130, {
      1: "CTL",
      8: signon,
      20: day,
      26: "CF2DAR",
      32: id,
      35: `A${mode}`,
      37: status,
      40: "00000000",
      48: time + time,
    }),
    ...returned,
    row(130, { 1: "ADT", 8: signon, 12: "CF2DAR", 18: id, 21: digits(accepted, 8), 29: digits(amount, 17) }),
  ];
}

/** Flag 4 is the process date's, and flag 6 the transmission id's. */
export const [WRONG_DAY, ID_USED] = ["0002000000", "0000020000"];

export const returnedHeader = (id: string, day: string, flags: string) =>
  row(130, { 1: "HDR", 8: "0161", 20: day, 26: "CF2DAR", 32: id, 35: "AP", 101: flags });

export const violation = (id: string, status: string, day = "122126", time = "120100") =>
  row(130, { 1: "ERR", 8: "0161", 20: day, 26: "CF2DAR", 32: id, 37: status, 45: time + time });

/** Puts text at positions of a record, over what is there. */
export function overwritten(record: string, changes: Record<number, string>) {
  return Object.entries(changes).reduce(
    (text, [at, value]) => text.padEnd(+at - 1).slice(0, +at - 1) + value + text.slice(+at - 1 + value.length),
    record,
  );
}

export const clean = (record: string) => `*${record.slice(1)}`;
export const refused = (record: string, code = "AAAH9AAN") => `?${record.slice(1)}${code.padEnd(40)}`;

/** Returned records between a CF2 header and trailer. */
export function returnedFile(name: string, records: string[], loadTime: string, day = "12/21/26") {
  const length = Math.max(...records.map((each) => each.length));
  const control = (id: string) =>
    `${id}0161${name}${name}${day}${day}${loadTime}${digits(length, 4)}${digits(records.length, 8)}0001`;
  return [control("HDR"), ...records, control("TRL")].map((each) => each.padEnd(length));
}

/** `status` is all that follows `:25D::`, and each linkage all that follows `:20C::`. */
export function mt548(status: string, more = {}) {
  const { key = "", links = [], party = "00000161", reason = [], tracking = "T1" } = more;
  return [
    `{1:F01${party}X   0000000000}{2:O5481201261221${party}X   00000000002612211201N}{3:{113:0301}{108:${key.padEnd(16)}}}{4:`,
    ...[":16R:GENL", `:20C::SEME//${tracking}`],
    ...links.flatMap((link) => [":16R:LINK", `:20C::${link}`, ":16S:LINK"]),
    ...[
      ":16R:STAT",
      `:25D::${status}`,
      ...(reason.length > 0 ? [":16R:REAS", ...reason, ":16S:REAS"] : []),
      ":16S:STAT",
    ],
    ...[":16S:GENL", "-}"],
  ];
}

export const asLines = (records: string[]) => Buffer.from(`${records.join("\r\n")}\r\n`, "latin1");
