/** The flags that say how a file is to be read. */
import type { Command } from "commander";
import { RDW_CHOICES, RECFMS } from "../blocking/framing.js";
import type { ReadOptions } from "../reader/options.js";
import type { CopybookFlags } from "./copybook-flags.js";
import { copybookLayout, withCopybookFlags } from "./copybook-flags.js";
import { choice, wholeNumber } from "./flags.js";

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
    .option("--keep-null-records", "records of nothing but low-values are data")
    .optionsGroup("Options:");
}

/** `readOptions`, with the layout of any copybook. With a copybook, `--function` names its layout. */
export async function readOptionsWithLayout(flags: ReadFlags): Promise<ReadOptions> {
  const layout = await copybookLayout(flags, flags.function);
  return { ...readOptions(flags), ...(layout && { layout }) };
}

/** Only the flags that were given, without those of a copybook. */
function readOptions({
  recfm,
  lrecl,
  encoding,
  dataset,
  function: name,
  rdw,
  bdw,
  container,
  keepNullRecords,
}: ReadFlags): ReadOptions {
  const all = {
    recfm,
    lrecl,
    encoding,
    dataset,
    function: name,
    rdw,
    bdw: bdw && bdw === "yes",
    container,
    keepNullRecords,
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}
