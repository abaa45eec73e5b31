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

/** Every message passes here twice, so it is read without a decoder. */
export function readPrefix(bytes: Buffer, page: CodePage): Prefix | undefined {
  if (bytes.length < PREFIX.length || page.characters[bytes[13]!] !== "-") return undefined;
  const [account, destination] = [page.decode(bytes, 3, 11), page.decode(bytes, 11, 13)];
  const sequenceNumber = page.decode(bytes, 14, PREFIX.length);
  if (!/^[A-Z0-9]{10}\d{6}$/.test(account + destination + sequenceNumber)) return undefined;
  return { flag: page.isBlank(bytes, 1, 2) ? null : page.decode(bytes, 1, 2), account, destination, sequenceNumber };
}

export function hasPrefix(bytes: Buffer, page: CodePage): boolean {
  return readPrefix(bytes, page) !== undefined;
}

/** Whether the bytes start with the header that DTC puts before the prefix on MQ. */
export function hasDtcHeader(bytes: Buffer, page: CodePage): boolean {
  return /^(A1|R2)..\d{6}/.test(page.decode(bytes, 0, Math.min(bytes.length, 10)));
}

/** YYYYDDDS: the year, the day of the year, and the cycle. */
export function isControlNumber(text: string | null | undefined): text is string {
  return /^\d{7}[0-9A-Z]$/.test(text ?? "");
}
