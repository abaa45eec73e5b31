import { UsageError } from "../errors.js";

/** A fault at one line of a copybook. */
export class CopybookError extends UsageError {
  constructor(
    readonly line: number,
    readonly reason: string,
    source: string = "The copybook",
  ) {
    super(`${source}, line ${line}: ${reason}.`);
  }
}

/** A word of the source, safe and short enough for a message. */
export function quoted(word: string): string {
  return JSON.stringify(word.length > 40 ? `${word.slice(0, 40)}...` : word);
}
