/** The `1TRANS` envelope that DTCC's AutoRoute puts around a product's records. From the MMI intraday guide, 2024. */
import type { CodePage } from "../codec/code-page.js";
import { Decoder } from "../codec/decode.js";
import { count, date, id, text } from "../codec/fields.js";
import { record } from "../codec/layout.js";
import { DataError } from "../errors.js";

/** Over RJE the header ends at 80. Elsewhere two dates and times follow, and then padding to the record's length. */
export const SHORT_HEADER_BYTES = 80;
export const LONG_HEADER_BYTES = 133;

const HEADER = record("header", LONG_HEADER_BYTES, {
  creationDate: date(7),
  description: text(20, 20),
  possibleDuplicate: text(46, 1),
  created: id(47, 8),
  cycle: id(55, 2),
  recipient: id(57, 7),
  recordCount: count(65, 9),
  loadDate: date(82, "MMDDYYYY"),
  loadTime: text(93, 5),
});

/** The trailer is the product's own. These are the MMI master and intraday files, whose guide gives them one. */
const PRODUCTS_WITH_TRAILER = ["02772482", "02772483"];

/** A user's own record may start with the same six letters, so more must fit. */
export const AUTOROUTE_HEADER = /^1TRANS(\d{8}.{50}\d{9}|.{67}DTCC)/s;

export interface AutoRouteFields {
  /** The product's id. */
  readonly created: string;
  readonly description: string | null;
  readonly requested: null;
  readonly signon: string | null;
  readonly creationDate: string | null;
  readonly loadDate: string | null;
  readonly loadTime: string | null;
  readonly cycle: string | null;
  readonly possibleDuplicate: boolean;
  readonly recordLength: number;
  readonly recordCount: number;
}

/** The header gives no record length, so that is 0 until the file's framing shows one. */
export function parseAutoRoute(bytes: Buffer, page: CodePage): { fields: AutoRouteFields; size: number } {
  const line = page.decode(bytes.subarray(0, LONG_HEADER_BYTES)).replace(/[\r\n\x85].*/s, "");
  const size = /^.{81}\d{8}.{3}\d\d:\d\d|^.{101}RDT/.test(line) ? LONG_HEADER_BYTES : SHORT_HEADER_BYTES;
  const padded = page.encode(line.slice(0, size).padEnd(LONG_HEADER_BYTES));
  const decoded = new Decoder({ name: "header", records: [HEADER] }, page).decode(padded);
  const [problem] = decoded.problems ?? [];
  if (problem) {
    const reason = `the header is damaged at position ${problem.position}: ${problem.message} (hex ${problem.hex}).`;
    throw new DataError(reason, { field: problem.field });
  }
  const { recipient, possibleDuplicate, loadTime, ...rest } = "fields" in decoded ? decoded.fields : {};
  if (typeof rest.recordCount !== "number") throw new DataError("the header gives no count.", { field: "recordCount" });
  if (rest.created === null) throw new DataError("the header names no product.", { field: "created" });
  const fields = {
    ...rest,
    requested: null,
    signon: /^\d{4}/.exec(recipient as string)?.[0] ?? null,
    loadTime: /^\d\d:\d\d$/.test(loadTime as string) ? `${loadTime as string}:00` : null,
    possibleDuplicate: possibleDuplicate === "1",
    recordLength: 0,
  };
  return { fields: fields as AutoRouteFields, size };
}

const TRAILER_BYTES = 17;

/** The count in a `T01` trailer, or undefined for any other record. */
export function trailerCount(bytes: Uint8Array, start: number, end: number, page: CodePage): number | undefined {
  if (end - start < TRAILER_BYTES || page.characters[bytes[start]!] !== "T") return undefined;
  const total = /^T01.{6}(\d{8})$/.exec(page.decode(bytes, start, start + TRAILER_BYTES))?.[1];
  return total !== undefined && page.isPadding(bytes, start + TRAILER_BYTES, end) ? Number(total) : undefined;
}

export function needsTrailer(product: string): boolean {
  return PRODUCTS_WITH_TRAILER.includes(product);
}
