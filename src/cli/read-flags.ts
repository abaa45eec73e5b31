/** The flags that say how a file is to be read. */
import type { Command } from "commander";
import { InvalidArgumentError } from "commander";
import { RDW_CHOICES, READ_RECFMS } from "../blocking/framing.js";
import { POSITION_UNITS } from "../codec/layout.js";
import type { ReadOptions } from "../reader/options.js";
import type { CopybookFlags } from "./copybook-flags.js";
import { copybookLayout, withCopybookFlags } from "./copybook-flags.js";
import { choice, wholeNumber } from "./flags.js";

/** The flags that are options of the same name. */
const PASSED_ON = [
  "recfm",
  "lrecl",
  "encoding",
  "dataset",
  "function",
  "rdw",
  "container",
  "positions",
  "keepNullRecords",
  "skipStart",
  "skipEnd",
  "recordSkipStart",
  "recordSkipEnd",
  "lengthField",
  "lengthAdjust",
] as const;

export type ReadFlags = Pick<ReadOptions, (typeof PASSED_ON)[number]> &
  CopybookFlags & { readonly bdw?: "yes" | "no"; readonly config?: string };

function signedNumber(text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number, such as 4 or -4.");
}

export function withReadFlags(command: Command): Command {
  return withCopybookFlags(command)
    .optionsGroup("To override what is detected:")
    .addOption(choice("--recfm <format>", "record format", READ_RECFMS))
    .option("--lrecl <bytes>", "record length", wholeNumber(1))
    .option("--encoding <name>", "037, 500, 1047, 1140, ascii, utf-8, ...")
    .addOption(choice("--positions <unit>", "what a layout's lengths count in UTF-8", POSITION_UNITS))
    .option("--dataset <number>", "one data set of a tape or file of an archive, from 1", wholeNumber(1))
    .option("--function <name>", "the layout of a file with no header")
    .addOption(choice("--rdw <form>", "form of the descriptors", RDW_CHOICES))
    .addOption(choice("--bdw <yes|no>", "whether records are in blocks behind descriptors", ["yes", "no"]))
    .addOption(choice("--container <kind>", "disk: not a tape image, XMIT or FTP record marks", ["tape", "disk"]))
    .option("--keep-null-records", "records of nothing but low-values are data")
    .optionsGroup("For a file that holds more than its records:")
    .option("--skip-start <bytes>", "pass over the start of the file", wholeNumber(0))
    .option("--skip-end <bytes>", "pass over the end of the file", wholeNumber(0))
    .option("--record-skip-start <bytes>", "pass over bytes before each record", wholeNumber(0))
    .option("--record-skip-end <bytes>", "pass over bytes after each record", wholeNumber(0))
    .option("--length-field <name>", "the field that holds each record's length")
    .option("--length-adjust <bytes>", "added to that field to give the length", signedNumber)
    .optionsGroup("Options:");
}

/** The flags that were given, with the layout of any copybook. With a copybook, `--function` names its layout. */
export async function readOptionsWithLayout(flags: ReadFlags): Promise<ReadOptions> {
  const layout = await copybookLayout(flags, flags.function);
  return {
    ...Object.fromEntries(PASSED_ON.flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]]]))),
    ...(flags.bdw && { bdw: flags.bdw === "yes" }),
    ...(layout && { layout }),
    pgp: async () => (await import("../config/pgp.js")).pgpKeysIn(flags.config),
  };
}
