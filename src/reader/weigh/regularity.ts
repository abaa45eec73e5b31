/** Programs write numbers that are small, round, or near the one before. A translation scrambles all three. */

/**
 * About how many bits it takes to say a field's values in turn. Each counts once, since a repeat is no more evidence.
 * Of two readings of the same bytes, the one with fewer is the likelier.
 */
export function bitsFor(values: readonly number[]): number {
  const bitsOf = (value: number): number => Math.log2(1 + Math.abs(value));
  const unrounded = (value: number): number => Number(String(value).replace(/(?<=\d)0+$/, ""));
  const distinct = [...new Set(values)];
  return distinct.reduce((sum, value, index) => {
    const step = value - (distinct[index - 1] ?? 0);
    return sum + Math.min(bitsOf(unrounded(value)), bitsOf(unrounded(step)));
  }, 0);
}
