/** Every length is checked against these before anything is allocated for it. */

/** Four times the largest block that z/OS writes to tape. */
export const MAX_BLOCK_BYTES = 1 << 20;
/** The longest logical record: a line, a fixed record, or spanned segments once joined. */
export const MAX_RECORD_BYTES = 1 << 20;
/** How much of a data set is looked at to work out its form. */
export const SAMPLE_BYTES = 256 * 1024;
/** Past this much output, compressed input may expand at most `MAX_EXPANSION` times. */
const EXPANSION_GRACE_BYTES = 32 << 20;
const MAX_EXPANSION = 500;

export const EXPANSION_FAULT =
  `the data expands more than ${MAX_EXPANSION} times, which is over the limit for compressed input. ` +
  "If it is genuine, decompress it first.";

export function expandsTooFar(compressed: number, expanded: number): boolean {
  return expanded > EXPANSION_GRACE_BYTES && expanded > compressed * MAX_EXPANSION;
}
