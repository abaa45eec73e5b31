import type { FieldDescription, LayoutDescription } from "../../src/catalog/describe.js";
import { describeLayout } from "../../src/catalog/describe.js";
import { CATALOG, requireLayout } from "../../src/catalog/index.js";
import { capitalized } from "../../src/catalog/input/edits.js";
import { findInputFunction } from "../../src/outbound/functions.js";

const INTRODUCTION = `# Layouts

<!-- Generated from src/catalog by \`npm run docs\`. -->

Positions are the guide's own, counted from 1, or from 95 in [settlement messages](../guides/messages.md); inside a repeating group
they count from the entry's start. Filler is left out. A code that is not listed passes through. A sensitive field reaches consumers, but never a log or an error.
[Records](records.md) says how each kind is written in JSON. In input to DTC, a field is optional unless it is marked.
`;

function rows(field: FieldDescription, prefix: string): string[] {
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
  const meanings = Object.entries({ ...codes, ...bits }).map(
    ([code, meaning]) => `\`${code.trim() || "blank"}\` ${meaning}`,
  );
  const usage = requiredWhen
    ? `_Required when_ ${requiredWhen}`
    : input && input !== "optional" && `_${capitalized(input)}_`;
  const notes = [usage, sensitive && "**Sensitive**", about, ...meanings].filter(Boolean).join("<br>");
  return [
    `| ${position} | ${length} | \`${prefix}${name}\` | ${format ? `${kind}, ${format}` : kind} | ${notes} |`,
    ...fields.flatMap((inner) => rows(inner, `${prefix}${name}[].`)),
  ];
}

function section({ name, title, guide, otherNames, records, errorCodes = {} }: LayoutDescription): string {
  const others = otherNames.length > 0 ? ` Also named ${otherNames.join(", ")}.` : "";
  const tables = records.map(({ type, length, inputLength, fields, derived }) =>
    [
      `### ${name} \`${type}\`, ${length} bytes${inputLength ? `, or ${inputLength} as input` : ""}\n`,
      "| Position | Length | Field | Kind | Notes |\n|---|---|---|---|---|",
      ...fields.flatMap((field) => rows(field, "")),
      ...derived.map((each) => `| | | \`${each.name}\` | derived | ${each.about} |`),
    ].join("\n"),
  );
  const errors = Object.entries(errorCodes).map(
    ([code, { field, message }]) => `| \`${code}\` | \`${field}\` | ${message} |`,
  );
  if (errors.length > 0)
    tables.push([`### ${name} error codes\n`, "| Code | Field | Meaning |\n|---|---|---|", ...errors].join("\n"));
  return [`## ${name}`, `${title}. DTC's guide: ${guide}.${others}`, ...tables].join("\n\n");
}

export function layoutReference(): string {
  const layouts = CATALOG.map(({ name }) => describeLayout(requireLayout(name), findInputFunction(name)));
  const index = layouts.map(({ name, title }) => `- [${name}](#${name.toLowerCase()}): ${title}`).join("\n");
  return `${[INTRODUCTION + "\n" + index, ...layouts.map(section)].join("\n\n")}\n`;
}
