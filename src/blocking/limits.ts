/** Every length is checked against these before anything is allocated for it. */
import { DataError } from "../errors.js";

/** Four times the largest block that z/OS writes to tape. */
export const MAX_BLOCK_BYTES = 1 << 20;
/** The longest logical record: a line, a fixed record, or spanned segments once joined. */
export const MAX_RECORD_BYTES = 1 << 20;
/** How much of a data set is looked at to work out its form. */
export const SAMPLE_BYTES = 256 * 1024;
/** Past this much output, compressed input may expand at most `MAX_EXPANSION` times. */
const EXPANSION_GRACE_BYTES = 32 << 20;
const MAX_EXPANSION = 500;
/** Wrappers inside one another: in all, and of any one kind. */
export const MAX_LAYERS = 6;
export const MAX_LAYERS_OF_A_KIND = 2;
/** Entries in all the archives of one input, folders included. */
export const MAX_ENTRIES = 10_000;

export function mostExpanded(compressed: number): number {
  return Math.max(EXPANSION_GRACE_BYTES, compressed * MAX_EXPANSION);
}

export function checkExpansion(compressed: number, expanded: number): void {
  if (expanded <= mostExpanded(compressed)) return;
  throw new DataError(
    `the data expands more than ${MAX_EXPANSION} times, which is over the limit for compressed input. ` +
      "If it is genuine, decompress it first.",
  );
}
