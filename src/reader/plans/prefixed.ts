/** Records that stand behind the 20-byte prefix of DTC's message delivery. It is taken off, as a card's number is. */
import type { NamedLayout } from "../../catalog/index.js";
import type { Shape } from "../../ccfdtfdb/assemble.js";
import { eachRecord } from "../../ccfdtfdb/assemble.js";
import type { CodePage } from "../../codec/code-page.js";
import { DataError } from "../../errors.js";
import { icmRecordType } from "../../messages/body.js";
import { PREFIX, readPrefix } from "../../messages/prefix.js";
import { guideLengths } from "../leaves.js";
import type { PlanOptions } from "../options.js";

/** Where a file's first record may start: at once, after a byte-order mark, or after one descriptor or two. */
const STARTS = [0, 3, 4, 8];

/** `deblock` gives records as they came. `inspect` shares its purpose, but reads their fields. */
export function readsFields({ purpose, onWeighed }: PlanOptions): boolean {
  return purpose === "decode" || onWeighed !== undefined;
}

/** How many bytes of prefix stand before an ICM header. TradeSuite's guide does not say that byte 14 is a dash. */
export function prefixLength(record: Buffer, page: CodePage): number {
  if (record.length <= PREFIX.length || !/^.{3}[A-Z0-9 ]{10}\D\d{6}/s.test(page.decode(record, 0, PREFIX.length)))
    return 0;
  return icmRecordType(record.subarray(PREFIX.length), page) === undefined ? 0 : PREFIX.length;
}

/** Each place at which the first record may start, past any prefix. */
export function firstRecords(bytes: Buffer, page: CodePage): { start: Buffer; prefix: number }[] {
  return STARTS.map((at) => {
    const prefix = prefixLength(bytes.subarray(at), page);
    return { start: bytes.subarray(at + prefix), prefix };
  });
}

/** An account number can look like a prefix. So an ICM header must follow it, or the file's header leave room for it. */
export function isPrefixed(first: Buffer, recordLength: number, named: NamedLayout, page: CodePage): boolean {
  const hasRoom = recordLength >= Math.min(...guideLengths(named)) + PREFIX.length;
  return prefixLength(first, page) > 0 || (hasRoom && !named.dtc?.errorCodes && readPrefix(first, page) !== undefined);
}

/** Returned input has the prefix only if the second stage of DTC's edits refused it, so one file may have both kinds. */
export function withoutPrefixes(inner: Shape, { dtc }: NamedLayout, page: CodePage): Shape {
  return eachRecord(inner, (record) => {
    const length = prefixLength(record, page);
    if (length > 0 || dtc?.errorCodes) return record.subarray(length);
    if (readPrefix(record, page)) return record.subarray(PREFIX.length);
    throw new DataError("a record lacks the 20-byte prefix that the first one has. Fetch the file again.");
  });
}
