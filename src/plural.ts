/** The noun as it stands after that count. */
export function plural(count: number, noun: string): string {
  return count === 1 ? noun : `${noun.replace(/(?<![aeiou])y$/, "ie")}s`;
}

/** Such as "1 record" or "2 entries". */
export const many = (count: number, noun: string): string => `${count} ${plural(count, noun)}`;
