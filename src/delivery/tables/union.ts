/** One table for records of several types, as `decode` writes them. */
import { namesOf } from "./names.js";
import type { Table, TableColumn } from "./schema.js";
import type { ColumnType } from "./types.js";

const TEXT: ColumnType = { kind: "text" };
const BEFORE = (["function", "type"] as const).map((key) => ({ name: key, type: TEXT, from: { key } }));
const AFTER = (["problems", "errors"] as const).map((key): TableColumn => ({
  name: key,
  type: { kind: "json" },
  from: { key },
}));

/** Every column of every table, less those that delivery adds. Types that have the same key share its column. */
export function unionOf(tables: Iterable<Table>): TableColumn[] {
  const byKey = new Map<string, TableColumn>();
  for (const { columns } of tables) {
    for (const column of columns) {
      const { from } = column;
      if ("stamp" in from || ("key" in from && from.key !== "text" && from.key !== "raw")) continue;
      const key = "field" in from ? from.field : `/${from.key}`;
      byKey.set(key, { ...column, type: widest(byKey.get(key)?.type ?? column.type, column.type) });
    }
  }
  const names = namesOf([...byKey.keys()], (key) => byKey.get(key)!.name);
  return [...BEFORE, ...[...byKey.values()].map((column, index) => ({ ...column, name: names[index]! })), ...AFTER];
}

function widest(one: ColumnType, other: ColumnType): ColumnType {
  const [a, b] = [digitsOf(one), digitsOf(other)];
  if (!a || !b) return one.kind === other.kind ? one : TEXT;
  const [whole, scale] = [Math.max(a.whole, b.whole), Math.max(a.scale, b.scale)];
  return one.kind === "integer" && other.kind === "integer"
    ? { kind: "integer", digits: whole }
    : { kind: "decimal", precision: whole + scale, scale };
}

function digitsOf(type: ColumnType): { whole: number; scale: number } | undefined {
  if (type.kind === "integer") return { whole: type.digits, scale: 0 };
  return type.kind === "decimal" ? { whole: type.precision - type.scale, scale: type.scale } : undefined;
}
