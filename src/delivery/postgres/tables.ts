/** The tables as PostgreSQL has them, and the statements that make them. */
import type { Layout } from "../../codec/layout.js";
import { namesOf } from "../tables/names.js";
import type { Table, TableColumn } from "../tables/schema.js";
import { ALL_FIELDS, UNKNOWN_TABLE, tablesOf, taggedTable } from "../tables/schema.js";
import type { ColumnType } from "../tables/types.js";

export type SqlColumn = Pick<TableColumn, "name" | "type">;

export interface SqlTable {
  readonly name: string;
  /** The column that tells one row from another. It is the first. */
  readonly key: string;
  readonly columns: readonly SqlColumn[];
}

export interface RecordTable extends SqlTable {
  readonly columns: readonly TableColumn[];
}

const FILE_COLUMNS = [
  ...["file_id", "function", "source_name", "source_region", "source_file"],
  ...["source_creation_date", "source_load_time", "source_record_count", "received_at"],
];

export const FILES: SqlTable = {
  name: "dtclink_files",
  key: "file_id",
  columns: FILE_COLUMNS.map((name) => UNKNOWN_TABLE.columns.find((column) => column.name === name)!),
};

export const POSITIONS: SqlTable = {
  name: "dtclink_positions",
  key: "consumer",
  columns: ["consumer", "bookmark"].map((name) => ({ name, type: { kind: "text" } })),
};

const MAX_COLUMNS = 1500;
/** A row has 8,160 bytes. This leaves room for its header, and for a few columns of the firm's own. */
const ROW_BYTES = 7600;
/** A longer value is moved out of the row when room is short. */
const MOST_INLINE_BYTES = 27;

/** The most room that a value can take in its row, padding included. */
function widthOf(type: ColumnType): number {
  switch (type.kind) {
    case "boolean":
      return 1;
    case "date":
      return 7;
    case "text":
      return Math.min(MOST_INLINE_BYTES, 1 + 3 * (type.length ?? Infinity));
    case "decimal":
      return Math.min(MOST_INLINE_BYTES, 7 + 2 * Math.ceil(type.precision / 4));
    case "freeDecimal":
    case "json":
      return MOST_INLINE_BYTES;
    default:
      return 15;
  }
}

/** If a row could be too wide, the last fields get no columns, and one more column holds all the fields as JSON. */
export function recordTable({ name, columns }: Table): RecordTable {
  const own = columns.filter(({ from }) => !("field" in from));
  let bytes = own.reduce((sum, { type }) => sum + widthOf(type), 0);
  const kept = columns.filter(
    ({ from, type }, index) => !("field" in from) || ((bytes += widthOf(type)) <= ROW_BYTES && index < MAX_COLUMNS),
  );
  if (kept.length < columns.length) kept.push({ name: ALL_FIELDS, type: { kind: "json" }, from: { key: "fields" } });
  return { name, key: "record_id", columns: kept };
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function sqlType(type: ColumnType): string {
  if (type.kind === "decimal") return `numeric(${type.precision}, ${type.scale})`;
  return SQL_TYPES[type.kind];
}

const SQL_TYPES = {
  text: "text",
  freeDecimal: "numeric",
  integer: "bigint",
  float: "double precision",
  boolean: "boolean",
  date: "date",
  time: "time",
  timestamp: "timestamptz",
  json: "jsonb",
};

export function definitionOf({ name, type }: SqlColumn): string {
  return `${quoted(name)} ${sqlType(type)}`;
}

/** `path` is the table's name as SQL, with its schema if it has one. */
export function createStatements({ name, key, columns }: SqlTable, path: string = quoted(name)): string {
  // Comparing ids byte by byte keeps the key's index quick under any locale.
  const lines = columns.map((each) => `  ${definitionOf(each)}${each.name === key ? ' COLLATE "C" PRIMARY KEY' : ""}`);
  const table = `CREATE TABLE IF NOT EXISTS ${path} (\n${lines.join(",\n")}\n);\n`;
  if (key !== "record_id") return table;
  const [index] = namesOf([`${name}_by_file`], String);
  return `${table}CREATE INDEX IF NOT EXISTS ${quoted(index!)} ON ${path} ("file_id");\n`;
}

/** All that the consumer needs in order to take the records of a layout, or of an MT message by its name. */
export function printTables(of: Layout | string): string {
  const tables = typeof of === "string" ? [taggedTable(of)] : tablesOf(of);
  const all = [...[...tables, UNKNOWN_TABLE].map(recordTable), FILES, POSITIONS];
  return all.map((table) => createStatements(table)).join("\n");
}
