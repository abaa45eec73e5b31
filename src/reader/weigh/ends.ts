/** A header and a footer that add up to one record leave the size right, and show only in the first and last records. */
import type { Trial } from "./trial.js";

const FEWEST_BETWEEN = 4;
const MOST_BETWEEN = 200;
const FEWEST_ODD_COLUMNS = 3;

/**
 * Whether the first record is unlike the rest only at its start, and the last only at its end. A header and a trailer
 * that are records of their own are both unlike the rest from their first columns.
 */
export function oddEnds(
  { sample: { bytes, complete }, decoder: { layout, page } }: Trial,
  length: number,
): string | undefined {
  const count = bytes.length / length;
  if (!complete || layout.records.length > 1 || !Number.isInteger(count) || count - 2 < FEWEST_BETWEEN)
    return undefined;
  const at = (row: number, column: number): string => page.characters.charAt(bytes[row * length + column]!);
  const between = Array.from({ length: Math.min(count - 2, MOST_BETWEEN) }, (_, index) => index + 1);
  const [first, last]: [number[], number[]] = [[], []];
  for (let column = 0; column < length; column++) {
    const digits = between.filter((row) => /\d/.test(at(row, column))).length;
    const odd = digits === 0 ? /\d/ : digits === between.length ? /\p{L}/u : undefined;
    if (odd?.test(at(0, column))) first.push(column);
    if (odd?.test(at(count - 1, column))) last.push(column);
  }
  if (first.length + last.length < FEWEST_ODD_COLUMNS || !(first.at(-1)! < last[0]!)) return undefined;
  return `Its first ${first.at(-1)! + 1} bytes and its last ${length - last[0]!} are unlike the rest. If it has a header and a footer of its own, give their sizes with --skip-start and --skip-end.`;
}
