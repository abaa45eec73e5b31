import type { LayoutDescription } from "../../catalog/describe.js";
import { describeLayout } from "../../catalog/describe.js";
import type { NamedLayout } from "../../catalog/index.js";
import { CATALOG, requireLayout } from "../../catalog/index.js";
import { jsonSchema } from "../../codec/json-schema.js";
import type { Layout } from "../../codec/layout.js";
import { printCopybook } from "../../copybook/print.js";
import { UsageError } from "../../errors.js";
import { MT_INPUT, describeMt } from "../../iso15022/describe.js";
import { MT_OUTPUT } from "../../iso15022/keys.js";
import type { CopybookFlags } from "../copybook-flags.js";
import { copybookLayout } from "../copybook-flags.js";
import { print, printJsonLines, table } from "../output.js";
import { showLayout } from "./layout-text.js";

interface Flags extends CopybookFlags {
  readonly json?: boolean;
  readonly answers?: boolean;
  readonly notes?: boolean;
  readonly format: "text" | "json" | "csv" | "copybook" | "schema" | "sql";
}

function named(name: string): NamedLayout {
  const dtc = MT_INPUT.find((each) => each.name === name.toUpperCase());
  return dtc ? { name: dtc.name, layout: dtc, dtc } : requireLayout(name);
}

export async function layout(name: string | undefined, flags: Flags): Promise<void> {
  const format = flags.json ? "json" : flags.format;
  const own = await copybookLayout(flags, name);
  if (own && (format === "csv" || format === "copybook"))
    throw new UsageError(`--format ${format} is only for the catalog's layouts.`);
  if (own) return show({ name: own.name, layout: own }, format, flags);
  if (format === "sql" && name !== undefined && /^MT\d{3}$/i.test(name)) return printSql(name.toUpperCase());
  const tagged = [...MT_INPUT, ...MT_OUTPUT].find((each) => each.name === name?.toUpperCase());
  if (tagged && (format === "copybook" || format === "schema"))
    throw new UsageError(`An ${tagged.name} is tagged text, not a record, so it has no ${format}.`);
  if (tagged && "keys" in tagged && format === "csv")
    throw new UsageError(`An ${tagged.name} comes from DTC and cannot be sent, so it has no template.`);
  if (tagged && "keys" in tagged)
    return format === "json" ? printJsonLines([describeMt(tagged)]) : print(showLayout(describeMt(tagged), false));
  if (name !== undefined) return show(named(name), format, flags);
  if (format === "copybook" || format === "schema" || format === "sql")
    throw new UsageError(`--format ${format} needs a layout's name.`);
  const laidOut = await Promise.all([...CATALOG, ...MT_INPUT].map((each) => describe(named(each.name))));
  const all = [...laidOut, ...MT_OUTPUT.map(describeMt)];
  return format === "json" ? printJsonLines(all) : print(table(all.map((each) => [each.name, each.title])));
}

/** The edits are loaded only for a function that has some. */
async function describe(one: NamedLayout): Promise<LayoutDescription> {
  const input = one.dtc?.errorCodes && (await import("../../outbound/functions.js")).findInputFunction(one.dtc.name);
  return describeLayout(one, input);
}

async function printSql(of: Layout | string): Promise<void> {
  return print((await import("../../delivery/postgres/tables.js")).printTables(of));
}

async function show(one: NamedLayout, format: Flags["format"], flags: Flags): Promise<void> {
  switch (format) {
    case "csv":
      return (await import("./template.js")).writeTemplate(one.name, flags.notes === true);
    case "copybook":
      return print(printCopybook(one.layout));
    case "schema":
      return print(JSON.stringify(jsonSchema(one.layout, [one.layout.name, ...(one.dtc?.slices ?? [])]), null, 2));
    case "sql":
      return printSql(one.layout);
    case "json":
      return printJsonLines([await describe(one)]);
    case "text":
      return print(
        showLayout(
          await describe(one),
          flags.answers === true,
          MT_INPUT.some((each) => each === one.layout),
        ),
      );
  }
}
