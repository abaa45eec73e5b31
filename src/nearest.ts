import { createRequire } from "node:module";
import type * as Levenshtein from "fastest-levenshtein";

/** The known word that a misspelt one most likely stands for, if any is close. */
export function nearest(
  word: string,
  known: readonly string[],
  mostEdits: number = Math.max(2, word.length / 2),
): string | undefined {
  // Every command can suggest, and few need to, so the package is loaded only now.
  const { distance } = createRequire(import.meta.url)("fastest-levenshtein") as typeof Levenshtein;
  const [best] = known
    .map((each) => ({ each, edits: distance(word.toLowerCase(), each.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  return best && best.edits <= mostEdits ? best.each : undefined;
}

/** A sentence to put after another, with its leading space. Empty if nothing is close. */
export function didYouMean(word: string, known: readonly string[]): string {
  const guess = nearest(word, known);
  return guess === undefined ? "" : ` Did you mean ${guess}?`;
}
