/** Flags that several commands share. */
import type { Command } from "commander";
import { InvalidArgumentError, Option } from "commander";
import { DESCRIPTOR_FORMS, RECFMS } from "../blocking/framing.js";
import type { ReadOptions } from "../ccfdtfdb/options.js";
import { isIsoDate } from "../codec/calendar.js";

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
    if (found === undefined) throw new InvalidArgumentError(`It must be one of ${choices.join(", ")}.`);
    return found;
  });
}

export type ReadFlags = Omit<ReadOptions, "bdw" | "layout"> & { readonly bdw?: "yes" | "no" };

export function withReadFlags(command: Command): Command {
  return command
    .optionsGroup("To override what is detected:")
    .addOption(choice("--recfm <format>", "record format", RECFMS))
    .option("--lrecl <bytes>", "record length", wholeNumber(1))
    .option("--encoding <name>", "037, 500, 1047, 1140, ascii, utf-8, ...")
    .option("--dataset <number>", "one data set of a tape, from 1, labels not counted", wholeNumber(1))
    .option("--function <name>", "the layout of a file with no header")
    .addOption(
      choice(
        "--rdw <form>",
        "form of the descriptors",
        DESCRIPTOR_FORMS.map(({ name }) => name),
      ),
    )
    .addOption(choice("--bdw <yes|no>", "whether variable records are in blocks", ["yes", "no"]))
    .addOption(choice("--container <kind>", "whether the file is a tape image", ["tape", "disk"]))
    .optionsGroup("Options:");
}

/** Only the flags that were given. */
export function readOptions({
  recfm,
  lrecl,
  encoding,
  dataset,
  function: name,
  rdw,
  bdw,
  container,
}: ReadFlags): ReadOptions {
  const all = { recfm, lrecl, encoding, dataset, function: name, rdw, bdw: bdw && bdw === "yes", container };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

export interface JournalFlags {
  readonly config?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly logFormat?: "text" | "json";
}
