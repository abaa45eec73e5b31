/** What dtclink takes for granted about MDH where no DTC document settles it. docs/operating/assumptions.md lists these. */
import { onTheWire } from "../recovery/messages/laps.js";
import type { SeriesPosition } from "../recovery/messages/positions.js";

/** What a Type 07 asks for. A count of 0 is all. */
export interface Range {
  readonly controlNumber: string;
  readonly first: number;
  readonly count: number;
}

const LAST_SEQUENCE = 999_999;

/** The request of one who has no saved position. */
export const FROM_THE_START: Range = { controlNumber: "00000000", first: 1, count: 0 };

/**
 * We ask from the last number + 1, and after 999999 from 1. A request has room for one number and each destination has its own,
 * so the one that is furthest behind decides, and the others' repeats are dropped. `expected` are the queues
 * known to exist: one that has sent nothing under this control number is still at its start.
 */
export function resumeRange(positions: readonly SeriesPosition[], expected: readonly string[]): Range {
  if (!positions[0]) return FROM_THE_START;
  const silent = expected.some((queue) => !positions.some((position) => position.queue.endsWith(queue)));
  const behind = silent ? 0 : Math.min(...positions.map(({ highest }) => onTheWire(highest) % LAST_SEQUENCE));
  return { controlNumber: positions[0].control, first: behind + 1, count: 0 };
}

/** With several destinations, a count could be used up on the others' messages. */
export function gapRange(gap: { control: string; first: number; last: number }, destinations: number): Range {
  return {
    controlNumber: gap.control,
    first: onTheWire(gap.first),
    count: destinations > 1 ? 0 : gap.last - gap.first + 1,
  };
}

/** A 4-byte length or count is display digits, or else binary. No length that fits a block reads as both. */
export function readLength(bytes: Buffer, at: number): number {
  let value = 0;
  for (let index = at; index < at + 4; index++) {
    const digit = bytes[index]! - 0xf0;
    if (digit < 0 || digit > 9) return bytes.readUInt32BE(at);
    value = value * 10 + digit;
  }
  return value;
}
