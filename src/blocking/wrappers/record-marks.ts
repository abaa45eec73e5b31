/** Tells FTP's record marks (RFC 959, section 3.4.1) from binary data that has the same two bytes in it. */
import type { Sample } from "../data-set.js";
import { variableTrials } from "../detect.js";
import type { WrapperHints } from "./hints.js";
import { isFramedByHand, statedLengths } from "./hints.js";

/** It comes before a code, or twice over for itself. */
export const ESCAPE = 0xff;
/** A code is either of these, or both. */
export const Ends = { record: 1, file: 2 } as const;
/** z/OS's longest record. */
const LONGEST = 32760;

export function looksLikeRecordMarks(sample: Sample, hints: WrapperHints): boolean {
  const { bytes, complete } = sample;
  const { container, recfm, rdw, bdw } = hints;
  if (container || recfm === "lines" || rdw !== undefined || bdw !== undefined || isFramedByHand(hints)) return false;
  const ends = markEnds(bytes);
  if (!ends?.length) return false;
  const closed = complete && ends.at(-1)! >= bytes.length - 2 && (bytes[ends.at(-1)! - 1]! & Ends.file) !== 0;
  if (ends.length < 2 && !(closed && bytes[ends[0]! - 1] !== Ends.file)) return false;
  const fitting = statedLengths(hints).filter((length) => !complete || bytes.length % length === 0);
  // A field of fixed records that holds -255 comes at the same place in each.
  if (fitting.some((length) => length > 2 && ends.every((end) => (end - ends[0]!) % length === 0))) return false;
  if (variableTrials(sample, {}).some(({ fault, records }) => !fault && records.length > 1)) return false;
  if (closed) return true;
  const gaps = [...ends, bytes.length].map((end, index) => end - (ends[index - 1] ?? 0));
  const even = gaps.slice(0, -1).every((gap) => gap === gaps[0]);
  return gaps.every((gap) => gap <= LONGEST + 2) && (even || !complete || fitting.length === 0);
}

/** Where each mark ends, or undefined if an escape byte is followed by no code. */
function markEnds(bytes: Buffer): number[] | undefined {
  const ends: number[] = [];
  for (let at = bytes.indexOf(ESCAPE); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(ESCAPE, at + 2)) {
    const code = bytes[at + 1]!;
    if (code === ESCAPE) continue;
    if (!isCode(code)) return undefined;
    ends.push(at + 2);
  }
  return ends;
}

export function isCode(byte: number): boolean {
  return byte > 0 && byte <= (Ends.record | Ends.file);
}
