import type { CodePage } from "../codec/code-page.js";
import { code, constant, filler, id } from "../codec/fields.js";
import { FixedRecord } from "../codec/fixed-record.js";

/** The 20 bytes before every message, over MDH or MQ. */
export const PREFIX = new FixedRecord("prefix", 20, {
  ...filler(1, 1),
  // Some guides call this byte internal, so any value is taken.
  flag: code(2, 1, { O: "Original", R: "Reprint", U: "Asked for out of sequence", Y: "Of a prior day" }),
  ...filler(3, 1),
  account: id(4, 8),
  destination: id(12, 2),
  dash: constant(14, "-"),
  sequenceNumber: id(15, 6),
});

export interface Prefix {
  readonly flag: string | null;
  readonly account: string;
  readonly destination: string;
  readonly sequenceNumber: string;
}

export function readPrefix(bytes: Buffer, page: CodePage): Prefix | undefined {
  const { flag, account, destination, dash, sequenceNumber } = PREFIX.read(bytes, page);
  const sound = dash === "-" && /^[A-Z0-9]{8}[A-Z0-9]{2}\d{6}$/.test(`${account}${destination}${sequenceNumber}`);
  return sound ? { flag, account: account!, destination: destination!, sequenceNumber: sequenceNumber! } : undefined;
}

/** YYYYDDDS: the year, the day of the year, and the cycle. */
export function isControlNumber(text: string | null | undefined): text is string {
  return /^\d{7}[0-9A-Z]$/.test(text ?? "");
}
