import type {
  FieldDescription,
  KeyDescription,
  LayoutDescription,
  RecordDescription,
} from "../../src/catalog/describe.js";
import { describeLayout } from "../../src/catalog/describe.js";
import { CATALOG, isMessageFunction } from "../../src/catalog/index.js";
import { capitalized } from "../../src/catalog/input/edits.js";
import { MT_INPUT, describeMt } from "../../src/iso15022/describe.js";
import { MT_OUTPUT } from "../../src/iso15022/keys.js";
import { findInputFunction } from "../../src/outbound/functions.js";
import type { Page } from "./markdown.js";
import { index, table } from "./markdown.js";

const INTRODUCTION = `DTC calls each kind of file or message a [function](../glossary.md#function). Its _layout_ says which fields its records have.
There is a page for each, and \`dtclink layout NAME\` prints the same in a terminal. The [glossary](../glossary.md) explains the
trade's words below, such as [DWAC](../glossary.md#dwac).`;

const LEGEND = `| Column | Meaning |
| --- | --- |
| Position | The field's first byte, as DTC's guide counts it: from 1, or from 95 in [settlement messages](../../guides/messages.md). Inside a repeating group it counts from the entry's start |
| Length | In bytes. Unused bytes (filler) are left out of the tables |
| Field | Its key under \`fields\` in the record's JSON |
| Kind | [Records](../records.md) says how each kind is written in JSON |
| Read from | In an [MT message](../../guides/iso15022.md), the tag that holds the value. With none, the value is worked out from others |
| Notes | What it means, and its codes. DTC adds codes without notice, so one that is not listed is delivered as it is |

A **sensitive** field reaches your consumers, unless they set \`redact\`, but never a log or an error. In input to DTC, a field is optional unless its notes say otherwise.`;

type Row = (string | number)[];

function notes({ about, sensitive, codes, bits }: Partial<FieldDescription>, usage?: string | false): string {
  const meanings = Object.entries({ ...codes, ...bits }).map(
    ([code, meaning]) => `\`${code.trim() || "blank"}\` ${meaning}`,
  );
  return [usage, sensitive && "**Sensitive**", about, ...meanings].filter(Boolean).join("<br>");
}

function fieldRows(field: FieldDescription, prefix: string): Row[] {
  const { position, length, name, kind, format, input, requiredWhen, fields = [] } = field;
  const usage = requiredWhen
    ? `_Required when_ ${requiredWhen}`
    : input && input !== "optional" && `_${capitalized(input)}_`;
  return [
    [position, length, `\`${prefix}${name}\``, format ? `${kind}, ${format}` : kind, notes(field, usage)],
    ...fields.flatMap((inner) => fieldRows(inner, `${prefix}${name}[].`)),
  ];
}

function keyRow(key: KeyDescription): Row {
  const { name, kind, tag = "" } = key;
  return [`\`${name}\``, kind, tag.includes(":") ? `\`${tag}\`` : tag, notes(key)];
}

function recordParts(
  { type, length, inputLength, fields, derived, keys }: RecordDescription,
  isTagged: boolean,
): string[] {
  const heading = `## \`${type}\``;
  if (keys) return [heading, table(["Field", "Kind", "Read from", "Notes"], keys.map(keyRow))];
  const headings = ["Position", "Length", "Field", "Kind", "Notes"];
  const rows = [
    ...fields.flatMap((field) => fieldRows(field, "")),
    ...derived.map(({ name, about = "" }) => ["", "", `\`${name}\``, "derived", about]),
  ];
  if (isTagged)
    return [
      heading,
      table(
        headings.slice(1),
        rows.map((row) => row.slice(1)),
      ),
    ];
  return [heading, `${length} bytes${inputLength ? `, or ${inputLength} as input` : ""}.`, table(headings, rows)];
}

function page({ name, title, guide, otherNames, records, errorCodes = {} }: LayoutDescription): Page {
  const others = otherNames.length > 0 ? ` Also named ${otherNames.join(", ")}.` : "";
  const edits = findInputFunction(name)
    ? ` [Its edits](../edits/${name.toLowerCase()}.md) are the rules for sending it.`
    : "";
  const errors = Object.entries(errorCodes).map(([code, { field, message }]) => [
    `\`${code}\``,
    `\`${field}\``,
    message,
  ]);
  const isTagged = MT_INPUT.some((each) => each.name === name);
  return [
    name.toLowerCase(),
    [
      `# ${name}`,
      `${title}. DTC's guide: ${guide}.${others}`,
      `[Layouts](README.md#reading-the-tables) explains the columns.${edits}`,
      ...records.flatMap((record) => recordParts(record, isTagged)),
      ...(errors.length > 0 ? ["## DTC's error codes", table(["Code", "Field", "Meaning"], errors)] : []),
    ],
  ];
}

export function layoutPages(): Page[] {
  const laidOut = [...CATALOG, ...MT_INPUT].map((dtc) =>
    describeLayout({ name: dtc.name, layout: dtc, dtc }, findInputFunction(dtc.name)),
  );
  const isInput = ({ name }: { name: string }): boolean => findInputFunction(name) !== undefined;
  const contents = [
    "# Layouts",
    INTRODUCTION,
    "## Files from DTC",
    index(CATALOG.filter((each) => !isInput(each) && !isMessageFunction(each))),
    "## Messages from DTC",
    index([...CATALOG.filter((each) => isMessageFunction(each)), ...MT_OUTPUT]),
    "## Input to DTC",
    index(laidOut.filter(isInput)),
    "## Reading the tables",
    LEGEND,
  ];
  return [["README", contents], ...[...laidOut, ...MT_OUTPUT.map(describeMt)].map(page)];
}
