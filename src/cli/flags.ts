/** Kinds of flag, and the flags that every command has. */
import { InvalidArgumentError, Option } from "commander";
import { isIsoDate } from "../codec/calendar.js";
import { didYouMean } from "../nearest.js";

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(
      `It must be a whole number from ${least}${most < Number.MAX_SAFE_INTEGER ? ` to ${most}` : " up"}.`,
    );
  };
}

/** A flag that takes several values, with commas between them or by being given again. */
export function several<T>(parse: (text: string) => T): (text: string, earlier: T[] | undefined) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(",").map((each) => parse(each))];
}

export function day(text: string): string {
  if (isIsoDate(text)) return text;
  throw new InvalidArgumentError("It must be a day, written like 2026-12-18.");
}

/** A flag with a few choices, taken in any case. */
export function choice(flags: string, about: string, choices: readonly string[], fallback?: string): Option {
  const option = new Option(flags, about).choices(choices).default(fallback);
  return option.argParser((text: string) => {
    const found = choices.find((each) => each.toLowerCase() === text.toLowerCase());
    if (found === undefined)
      throw new InvalidArgumentError(`It must be one of ${choices.join(", ")}.${didYouMean(text, choices)}`);
    return found;
  });
}

/** For every command whose act goes into the audit log. */
export const REASON = ["--reason <text>", "why, for the audit log"] as const;

export interface JournalFlags {
  readonly reason?: string;
  readonly config?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly logFormat?: "text" | "json";
}
