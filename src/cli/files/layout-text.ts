/** A layout as tables for a terminal. */
import type { FieldDescription, KeyDescription, LayoutDescription } from "../../catalog/describe.js";
import { table } from "../output.js";

const INPUT_COLUMN = 3;
const ROLES = { input: "", added: ", which dtclink writes", answer: ", which DTC sends" };

export function showLayout(
  { name, title, guide, otherNames, records, errorCodes = {} }: LayoutDescription,
  withAnswers: boolean,
  isTagged: boolean = false,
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
    .map(({ type, role, length, inputLength, fields, derived, keys }) => {
      if (keys) return `\n${type}\n${table([["Field", "Kind", "Read from", "Notes"], ...keys.flatMap(keyRows)], "  ")}`;
      const rows = [
        ["Position", "Length", "Field", "Input", "Kind", "Notes"],
        ...fields.filter(isShown).flatMap((field) => fieldRows(field, "")),
        ...derived.map((each) => ["", "", each.name, "", "derived", each.about]),
      ].map((row) => (role === "input" ? row : row.filter((_, column) => column !== INPUT_COLUMN)));
      if (isTagged)
        return `\n${type}\n${table(
          rows.map((row) => row.slice(1)),
          "  ",
        )}`;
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

function keyRows({ name, kind, tag, about, sensitive, codes = {} }: KeyDescription): (string | undefined)[][] {
  return [
    [name, kind, tag, sensitive ? `${about} (sensitive)` : about],
    ...Object.entries(codes).map(([code, meaning]) => ["", "", "", `  ${code}: ${meaning}`]),
  ];
}
