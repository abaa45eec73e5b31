import { UsageError } from "../errors.js";

/** A line of a copybook or of a member that it copies. Text that a program gives has no file. */
export interface Line {
  readonly file: string | undefined;
  readonly number: number;
}

/** A fault at one line of a copybook. */
export class CopybookError extends UsageError {
  constructor(
    readonly line: Line,
    reason: string,
  ) {
    super(`${line.file ?? "The copybook"}, line ${line.number}: ${reason}.`);
  }
}

/** A word of the source, safe and short enough for a message. */
export function quoted(word: string): string {
  return JSON.stringify(word.length > 40 ? `${word.slice(0, 40)}...` : word);
}
