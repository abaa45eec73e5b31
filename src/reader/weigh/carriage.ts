/** RECFM FBA and VBA: each record starts with an ASA character, which tells a printer how far to advance. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import type { Framing, Margins } from "../../blocking/framing.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Layout } from "../../codec/layout.js";
import { leavesOf } from "../leaves.js";

export const ASA_COLUMN: Margins = { start: 1, end: 0 };

export const MAYBE_ASA =
  "starts with what may be a printer's control character (ASA). If so, give --record-skip-start 1.";

export function isAsa(byte: number | undefined, page: CodePage): boolean {
  return byte !== undefined && " 01-+".includes(page.characters.charAt(byte));
}

/** The first character of each record, if all of them are ASA's. A blank line may have lost its space. */
export function asaColumn(sample: Sample, framing: Framing, page: CodePage): string | undefined {
  const { records } = tryFraming(sample, { ...framing, margins: undefined }, 200);
  const column = Buffer.from(records.map((record) => record[0] ?? page.space));
  return column.length > 0 && column.every((byte) => isAsa(byte, page)) ? page.decode(column) : undefined;
}

/** A layout may have a field of its own for that column, or a flag that is `1` or a space. */
export function mayDescribeColumn({ records }: Layout): boolean {
  return records.flatMap(leavesOf).some(({ start, field }) => start === 1 || start + field.length === 1);
}

/** A listing starts on a new page, and goes on line by line. */
export function isListing(column: string): boolean {
  return column.startsWith("1") && column.replaceAll(/[^ ]/g, "").length * 2 >= column.length;
}
