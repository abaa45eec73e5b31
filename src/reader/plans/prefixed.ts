/** Records that stand behind the 20-byte prefix of DTC's message delivery. It is taken off, as a card's number is. */
import type { NamedLayout } from "../../catalog/index.js";
import type { Shape } from "../../ccfdtfdb/assemble.js";
import { eachRecord } from "../../ccfdtfdb/assemble.js";
import type { CodePage } from "../../codec/code-page.js";
import { neededLength } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { icmRecordType } from "../../messages/body.js";
import { decoderFor } from "../../messages/decoders.js";
import { PREFIX, readPrefix } from "../../messages/prefix.js";
import { guideLengths } from "../leaves.js";
import type { PlanOptions } from "../options.js";

/** Where a file's first record may start: at once, after a byte-order mark, or after one descriptor or two. */
const STARTS = [0, 3, 4, 8];

/** `deblock` gives records as they came. `inspect` shares its purpose, but reads their fields. */
export function readsFields({ purpose, inspecting = false }: PlanOptions): boolean {
  return purpose === "decode" || inspecting;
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

/** An account number can look like a prefix. So an ICM header must follow it, or the fields make as much sense behind it. */
export function isPrefixed(first: Buffer, named: NamedLayout, page: CodePage): boolean {
  if (prefixLength(first, page) > 0) return true;
  if (named.dtc?.errorCodes || !readPrefix(first, page)) return false;
  const length = Math.min(...guideLengths(named));
  const problems = (at: number): number => {
    const bytes = Buffer.concat([first.subarray(at, at + length), Buffer.alloc(length, page.space)], length);
    const record = decoderFor(named, page).decode(bytes);
    return "fields" in record ? (record.problems?.length ?? 0) : Infinity;
  };
  return problems(PREFIX.length) <= problems(0);
}

/** For a file that has no header. */
export function startsWithPrefix(bytes: Buffer, named: NamedLayout, page: CodePage): boolean {
  return STARTS.some((at) => isPrefixed(bytes.subarray(at), named, page));
}

/** Whether a header's record length is too short to hold both the prefix and the fields. */
export function leavesOutPrefix(recordLength: number, { layout, dtc }: NamedLayout): boolean {
  const needed = Math.max(...layout.records.map(neededLength));
  return !dtc?.errorCodes && recordLength >= needed && recordLength < needed + PREFIX.length;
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
