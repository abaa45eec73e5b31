import type { FieldDescription, LayoutDescription } from "../../catalog/describe.js";
import { describeLayout } from "../../catalog/describe.js";
import type { NamedLayout } from "../../catalog/index.js";
import { CATALOG, requireLayout } from "../../catalog/index.js";
import { jsonSchema } from "../../codec/json-schema.js";
import { printCopybook } from "../../copybook/print.js";
import { UsageError } from "../../errors.js";
import { DELIVER_ORDERS } from "../../iso15022/deliver-order/layout.js";
import { MT530 } from "../../iso15022/mt530/layout.js";
import type { CopybookFlags } from "../copybook-flags.js";
import { copybookLayout } from "../copybook-flags.js";
import { print, printJsonLines, table } from "../output.js";

interface Flags extends CopybookFlags {
  readonly json?: boolean;
  readonly answers?: boolean;
  readonly notes?: boolean;
  readonly format: "text" | "json" | "csv" | "copybook" | "schema";
}

const TAGGED = [MT530, ...Object.values(DELIVER_ORDERS)];
const INPUT_COLUMN = 3;
const ROLES = { input: "", added: ", which dtclink writes", answer: ", which DTC sends" };

function named(name: string): NamedLayout {
  const dtc = TAGGED.find((each) => each.name === name.toUpperCase());
  return dtc ? { name: dtc.name, layout: dtc, dtc } : requireLayout(name);
}

export async function layout(name: string | undefined, flags: Flags): Promise<void> {
  const format = flags.json ? "json" : flags.format;
  const own = await copybookLayout(flags, name);
  if (own && (format === "csv" || format === "copybook"))
    throw new UsageError(`--format ${format} is only for the catalog's layouts.`);
  if (own) return show({ name: own.name, layout: own }, format, flags);
  if (name !== undefined) return show(named(name), format, flags);
  if (format === "copybook" || format === "schema") throw new UsageError(`--format ${format} needs a layout's name.`);
  const all = await Promise.all(CATALOG.map((each) => describe(requireLayout(each.name))));
  return format === "json" ? printJsonLines(all) : print(table(all.map((each) => [each.name, each.title])));
}

/** The edits are loaded only for a function that has some. */
async function describe(one: NamedLayout): Promise<LayoutDescription> {
  const input = one.dtc?.errorCodes && (await import("../../outbound/functions.js")).findInputFunction(one.dtc.name);
  return describeLayout(one, input);
}

async function show(one: NamedLayout, format: Flags["format"], flags: Flags): Promise<void> {
  if (TAGGED.some((each) => each === one.layout) && (format === "copybook" || format === "schema")) {
    throw new UsageError(`An ${one.name} is tagged text, not a record, so it has no ${format}.`);
  }
  switch (format) {
    case "csv":
      return (await import("./template.js")).writeTemplate(one.name, flags.notes === true);
    case "copybook":
      return print(printCopybook(one.layout));
    case "schema":
      return print(JSON.stringify(jsonSchema(one.layout, [one.layout.name, ...(one.dtc?.slices ?? [])]), null, 2));
    case "json":
      return printJsonLines([await describe(one)]);
    case "text":
      return print(showLayout(await describe(one), flags.answers === true));
  }
}

function showLayout(
  { name, title, guide, otherNames, records, errorCodes = {} }: LayoutDescription,
  withAnswers: boolean,
): string {
  const heading = [
    `${name}${title ? `: ${title}` : ""}`,
    guide && `Guide: ${guide}`,
    otherNames.length > 0 && `Also named: ${otherNames.join(", ")}`,
  ];
  const answers = withAnswers ? [] : records.filter(({ role }) => role === "answer");
  const isShown = ({ input }: FieldDescription): boolean => withAnswers || input !== "from DTC";
  const tables = records
    .filter((record) => !answers.includes(record))
    .map(({ type, role, length, inputLength, fields, derived }) => {
      const rows = [
        ["Position", "Length", "Field", "Input", "Kind", "Notes"],
        ...fields.filter(isShown).flatMap((field) => fieldRows(field, "")),
        ...derived.map((each) => ["", "", each.name, "", "derived", each.about]),
      ].map((row) => (role === "input" ? row : row.filter((_, column) => column !== INPUT_COLUMN)));
      const size = `${length} bytes${inputLength ? `, or ${inputLength} as input` : ""}`;
      return `\n${type} (${size})${role ? ROLES[role] : ""}\n${table(rows, "  ")}`;
    });
  if (answers.length > 0 || records.some(({ fields }) => !fields.every(isShown)))
    tables.push("\n--answers adds the records and fields that only DTC sends.\n");
  const errors = Object.entries(errorCodes).map(([code, { field, message }]) => [code, field, message]);
  if (errors.length > 0) tables.push(`\nDTC's error codes\n${table(errors, "  ")}`);
  return `${heading.filter(Boolean).join("\n")}\n${tables.join("")}`;
}

function fieldRows(field: FieldDescription, indent: string): (string | number | undefined)[][] {
  const {
    position,
    length,
    name,
    kind,
    format,
    about,
    sensitive,
    codes,
    bits,
    input,
    requiredWhen,
    fields = [],
  } = field;
  const meanings = Object.entries({ ...codes, ...bits }).map(([code, meaning]) => [
    "",
    "",
    "",
    "",
    "",
    `  ${code.trim() || "blank"}: ${meaning}`,
  ]);
  return [
    [
      indent + position,
      length,
      indent + name,
      input,
      format ? `${kind}, ${format}` : kind,
      [about, requiredWhen && `(required when ${requiredWhen})`, sensitive && "(sensitive)"].filter(Boolean).join(" "),
    ],
    ...meanings,
    ...fields.flatMap((inner) => fieldRows(inner, `${indent}  `)),
  ];
}
