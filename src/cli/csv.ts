/** Records as rows that a spreadsheet can open safely. */
import { stringify } from "csv-stringify/sync";
import type { Fields } from "../codec/fields.js";
import { valueFields } from "../codec/fields.js";
import type { Layout, Value } from "../codec/layout.js";

/** A column for each field of any record type, for each field of a group, and for each bit of a flag byte. */
export function fieldColumns(layouts: readonly Layout[]): string[] {
  return [...new Set(layouts.flatMap(({ records }) => records.flatMap((type) => columnsOf(type.fields))))];
}

function columnsOf(fields: Fields): string[] {
  return valueFields(fields).flatMap(([name, field]) => {
    if (field.kind !== "flags" && field.kind !== "group") return [name];
    return (field.kind === "flags" ? Object.keys(field.bits) : columnsOf(field.fields)).map((key) => `${name}.${key}`);
  });
}

/** The value that a column names, where `a.b` is `b` inside `a`. */
export function valueAt(fields: Readonly<Record<string, Value>>, column: string): Value | undefined {
  if (Object.hasOwn(fields, column) || !column.includes("."))
    return Object.hasOwn(fields, column) ? fields[column] : undefined;
  const dot = column.indexOf(".");
  const outer = fields[column.slice(0, dot)];
  return typeof outer === "object" && outer !== null && !Array.isArray(outer)
    ? valueAt(outer, column.slice(dot + 1))
    : undefined;
}

/** Text that a spreadsheet would run gets an apostrophe in front. A plain negative number is safe, and stays a number. */
function cell(value: unknown): string {
  if (value === null || value === undefined) return "";
  const text = typeof value === "string" ? value : JSON.stringify(value);
  return /^([\s\p{Cc}]*[=+\-@＝＋－＠]|[\t\r\n])/u.test(text) && !/^-\d+(\.\d+)?$/.test(text) ? `'${text}` : text;
}

export function csvRows(rows: readonly (readonly unknown[])[]): Buffer {
  // Quoting the other separators keeps a cell whole where a spreadsheet splits on them instead.
  return Buffer.from(
    stringify(
      rows.map((row) => row.map(cell)),
      { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ },
    ),
  );
}
