import type { FieldDescription, LayoutDescription } from "../catalog/describe.js";
import { describeLayout } from "../catalog/describe.js";
import { CATALOG, requireLayout } from "../catalog/index.js";
import { print, printJsonLines, table } from "./output.js";

export async function layout(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  if (name !== undefined) {
    const described = describeLayout(requireLayout(name));
    return json ? printJsonLines([described]) : print(showLayout(described));
  }
  const all = CATALOG.map((each) => describeLayout(requireLayout(each.name)));
  return json ? printJsonLines(all) : print(table(all.map((each) => [each.name, each.title])));
}

function showLayout({ name, title, guide, otherNames, records, errorCodes = {} }: LayoutDescription): string {
  const heading = [
    `${name}${title ? `: ${title}` : ""}`,
    guide && `Guide: ${guide}`,
    otherNames.length > 0 && `Also named: ${otherNames.join(", ")}`,
  ];
  const tables = records.map(({ type, length, inputLength, fields, derived }) => {
    const rows = [
      ["Position", "Length", "Field", "Kind", "Notes"],
      ...fields.flatMap((field) => fieldRows(field, "")),
      ...derived.map((each) => ["", "", each.name, "derived", each.about]),
    ];
    return `\n${type} (${length} bytes${inputLength ? `, or ${inputLength} as input` : ""})\n${table(rows, "  ")}`;
  });
  const errors = Object.entries(errorCodes).map(([code, { field, message }]) => [code, field, message]);
  if (errors.length > 0) tables.push(`\nDTC's error codes\n${table(errors, "  ")}`);
  return `${heading.filter(Boolean).join("\n")}\n${tables.join("")}`;
}

function fieldRows(field: FieldDescription, indent: string): (string | number | undefined)[][] {
  const { position, length, name, kind, format, about, sensitive, codes, bits, fields = [] } = field;
  const meanings = Object.entries({ ...codes, ...bits }).map(([code, meaning]) => [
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
      format ? `${kind}, ${format}` : kind,
      [about, sensitive && "(sensitive)"].filter(Boolean).join(" "),
    ],
    ...meanings,
    ...fields.flatMap((inner) => fieldRows(inner, `${indent}  `)),
  ];
}
