/** Flags that several commands share. */
import type { Command } from "commander";
import { InvalidArgumentError, Option } from "commander";
import { RDW_CHOICES, RECFMS } from "../blocking/framing.js";
import type { ReadOptions } from "../reader/options.js";
import { isIsoDate } from "../codec/calendar.js";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import type { CopybookOptions, CopybookRule } from "../copybook/options.js";
import { DEPENDING_FORMS, DIALECTS } from "../copybook/options.js";
import { UsageError } from "../errors.js";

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

export interface CopybookFlags extends Omit<CopybookOptions, "name" | "rules"> {
  readonly copybook?: string;
  readonly when?: readonly CopybookRule[];
  readonly use?: readonly CopybookRule[];
}

function rule(text: string, earlier: readonly CopybookRule[] = []): CopybookRule[] {
  const [, field, values, use] = /^([^=]+)=(.*):([^:]+)$/s.exec(text) ?? [];
  if (use === undefined) throw new InvalidArgumentError("It must be written like RECORD-TYPE=H:HEADER.");
  return [...earlier, { field, equals: values === "," ? values : values!.split(","), use }];
}

export function withCopybookFlags(command: Command): Command {
  return command
    .optionsGroup("For a layout of your own:")
    .option("--copybook <file>", "a COBOL copybook")
    .option(
      "--when <field=values:name>",
      "use this 01 level or REDEFINES branch when the field has a value; may be repeated",
      rule,
    )
    .option(
      "--use <name>",
      "the one to use otherwise (default: the first)",
      several((use) => ({ use })),
    )
    .addOption(choice("--float <form>", "the form of COMP-1 and COMP-2 (default: IBM's hex)", FLOAT_FORMS))
    .addOption(choice("--dialect <compiler>", "what wrote the data (default: ibm)", DIALECTS))
    .addOption(choice("--depending <form>", "fixed if unused entries of a table keep their room", DEPENDING_FORMS))
    .optionsGroup("Options:");
}

/** The layout that the flags describe, if they name a copybook. `name` is what its records give as their function. */
export async function copybookLayout(flags: CopybookFlags, name?: string): Promise<Layout | undefined> {
  const { copybook, when = [], use = [], float, dialect, depending } = flags;
  if (copybook === undefined) {
    const stray = (["when", "use", "float", "dialect", "depending"] as const).find((key) => flags[key] !== undefined);
    if (stray) throw new UsageError(`--${stray} needs --copybook.`);
    return undefined;
  }
  const { loadCopybook } = await import("../copybook/index.js");
  return loadCopybook(copybook, { name, rules: [...when, ...use], float, dialect, depending });
}

export type ReadFlags = Omit<ReadOptions, "bdw" | "layout"> & CopybookFlags & { readonly bdw?: "yes" | "no" };

export function withReadFlags(command: Command): Command {
  return withCopybookFlags(command)
    .optionsGroup("To override what is detected:")
    .addOption(choice("--recfm <format>", "record format", RECFMS))
    .option("--lrecl <bytes>", "record length", wholeNumber(1))
    .option("--encoding <name>", "037, 500, 1047, 1140, ascii, utf-8, ...")
    .option("--dataset <number>", "one data set of a tape, from 1, labels not counted", wholeNumber(1))
    .option("--function <name>", "the layout of a file with no header")
    .addOption(choice("--rdw <form>", "form of the descriptors", RDW_CHOICES))
    .addOption(choice("--bdw <yes|no>", "whether variable records are in blocks", ["yes", "no"]))
    .addOption(choice("--container <kind>", "whether the file is a tape image", ["tape", "disk"]))
    .optionsGroup("Options:");
}

/** `readOptions`, with the layout of any copybook. With a copybook, `--function` names its layout. */
export async function readOptionsWithLayout(flags: ReadFlags): Promise<ReadOptions> {
  const layout = await copybookLayout(flags, flags.function);
  return { ...readOptions(flags), ...(layout && { layout }) };
}

/** Only the flags that were given, without those of a copybook. */
function readOptions({ recfm, lrecl, encoding, dataset, function: name, rdw, bdw, container }: ReadFlags): ReadOptions {
  const all = { recfm, lrecl, encoding, dataset, function: name, rdw, bdw: bdw && bdw === "yes", container };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

export interface JournalFlags {
  readonly config?: string;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly logFormat?: "text" | "json";
}
