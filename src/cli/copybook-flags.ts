/** The flags that describe a layout of the user's own. */
import type { Command } from "commander";
import { InvalidArgumentError } from "commander";
import { FLOAT_FORMS } from "../codec/fields.js";
import type { Layout, LayoutReading } from "../codec/layout.js";
import { DIALECTS } from "../copybook/dialects.js";
import type { CopybookOptions, CopybookRule } from "../copybook/options.js";
import { DEPENDING_FORMS } from "../copybook/options.js";
import { UsageError } from "../errors.js";
import { choice, several } from "./flags.js";

export interface CopybookFlags extends Omit<CopybookOptions, "name" | "rules" | keyof LayoutReading> {
  readonly copybook?: readonly string[];
  readonly when?: readonly CopybookRule[];
  readonly use?: readonly CopybookRule[];
}

function rule(text: string, earlier: readonly CopybookRule[] = []): CopybookRule[] {
  const [, field, values, use] = /^([^=]+)=(.*):([^:]+)$/s.exec(text) ?? [];
  if (use === undefined) throw new InvalidArgumentError("It must be written like RECORD-TYPE=H:HEADER.");
  return [...earlier, { field, equals: values === "," ? values : values!.split(","), use }];
}

function occurs(text: string, earlier: CopybookOptions["occurs"] = {}): CopybookOptions["occurs"] {
  const [, table, list = ""] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  const codes = list.split(",").map((each): [string, number] => {
    const [, code, count] = /^(.*):(\d+)$/s.exec(each) ?? [];
    if (code === undefined) throw new InvalidArgumentError("It must be written like LEGS=S:1,D:2.");
    return [code, Number(count)];
  });
  return { ...earlier, [table!]: { ...earlier[table!], ...Object.fromEntries(codes) } };
}

/** A path may have a comma in it, so each needs a flag of its own. */
const paths = (path: string, earlier: readonly string[] = []): string[] => [...earlier, path];

export function withCopybookFlags(command: Command): Command {
  return command
    .optionsGroup("For a layout of your own:")
    .option("--copybook <file>", "a COBOL copybook; may be repeated, for the record types of each", paths)
    .option("--copy-path <folder>", "where else COPY finds its members; may be repeated", paths)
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
    .option("--occurs <table=code:count,...>", "the counts that a DEPENDING ON field's codes stand for", occurs)
    .option("--lenient-numbers", "drop spaces and low-values after a number's digits")
    .optionsGroup("Options:");
}

/** The layout that the flags describe, if they name a copybook. `name` is what its records give as their function. */
export async function copybookLayout(flags: CopybookFlags, name?: string): Promise<Layout | undefined> {
  const { copybook, when, use, float, dialect, depending, occurs, lenientNumbers, copyPath } = flags;
  const options = { float, dialect, depending, occurs, lenientNumbers, copyPath };
  if (copybook === undefined) {
    const [stray] = Object.entries({ when, use, ...options }).find(([, value]) => value !== undefined) ?? [];
    if (stray) throw new UsageError(`--${stray.replace(/[A-Z]/, "-$&").toLowerCase()} needs --copybook.`);
    return undefined;
  }
  const { loadCopybook } = await import("../copybook/index.js");
  return loadCopybook(copybook, { ...options, name, rules: [...(when ?? []), ...(use ?? [])] });
}
