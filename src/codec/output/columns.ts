/** A record's fields as the columns of a table. */
import type { Fields } from "../fields.js";
import { valueFields } from "../fields.js";
import type { Layout, Value } from "../layout.js";

export type Column =
  /** A path into the fields, as `valueAt` takes it. It is null in a record that has no such field. */
  | { readonly field: string }
  /** A key of the record itself. A record of no known type has `raw`, which goes with each problem if it has no column. */
  | { readonly key: "function" | "type" | "fields" | "errors" | "problems" | "text" | "raw" }
  /** A key of the stamp. */
  | { readonly stamp: string };

/** A stamped value that is `prefix` and then a number, which is `first` in a batch's first record and counts up. */
export class Counted {
  constructor(
    readonly first: number,
    readonly prefix: string = "",
  ) {}

  at(index: number): string {
    return `${this.prefix}${this.first + index}`;
  }
}

/** What the records of a batch have in common. */
export type RowStamp = Readonly<Record<string, unknown>>;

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
