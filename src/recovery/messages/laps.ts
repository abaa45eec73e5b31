/**
 * DTC's sequence numbers have six digits, and wrap. The journal's count on: 000001 after a wrap is 1000001.
 * Assumed: what follows 999999 is 000001 or 000000, so the lack of a 000000 is no gap.
 */
export const LAP = 1_000_000;

/** A number is taken to have wrapped only if fewer than this many lie between it and the highest so far. */
const LONGEST_LEAP = 10_000;

/** The number as DTC writes it. */
export function onTheWire(sequence: number): number {
  return sequence % LAP;
}

/** The likeliest meaning of one of DTC's numbers, after `highest`. */
export function unwrap(number: number, highest: number): number {
  const sameLap = highest - onTheWire(highest) + number;
  if (sameLap + LAP - highest <= LONGEST_LEAP) return sameLap + LAP;
  return sameLap >= LAP && sameLap - highest > LAP / 2 ? sameLap - LAP : sameLap;
}

/** A range in parts that DTC can be asked for. */
export function withinLaps(first: number, last: number): [number, number][] {
  const parts: [number, number][] = [];
  for (let start = first - onTheWire(first); start <= last; start += LAP)
    parts.push([Math.max(first, start + 1), Math.min(last, start + LAP - 1)]);
  return parts.filter(([from, to]) => from <= to);
}
