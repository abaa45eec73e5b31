/** The table that each type of record goes to, in a database or a data lake. docs/guides/postgres.md has the rules. */
import { defaultEbcdic } from "../../codec/code-page.js";
import type { AnyRecord, Layout } from "../../codec/layout.js";
import type { Column, RowStamp } from "../../codec/output/rows.js";
import { isoRecord } from "../../iso15022/record.js";
import { namesOf, snakeCase } from "./names.js";
import type { ColumnType, FieldTypes } from "./types.js";
import { fieldTypes, taggedTypes } from "./types.js";

export interface TableColumn {
  readonly name: string;
  readonly type: ColumnType;
  /** Where its value is: in the record's fields, in the record itself, or in what `stampOf` gives. */
  readonly from: Column;
}

export interface Table {
  readonly name: string;
  /** The `type` of its records. */
  readonly type: string;
  readonly columns: readonly TableColumn[];
}

const TEXT: ColumnType = { kind: "text" };
const COUNT: ColumnType = { kind: "integer", digits: 15 };

/** By their keys in a record's `source`. A file's records have the first seven; messages have the first two and the rest. */
export const SOURCE_TYPES = {
  name: TEXT,
  region: TEXT,
  file: TEXT,
  creationDate: { kind: "date" },
  loadTime: { kind: "time" },
  recordNumber: COUNT,
  recordCount: COUNT,
  controlNumber: TEXT,
  account: TEXT,
  destination: TEXT,
  sequenceNumber: TEXT,
  flag: TEXT,
  messageId: TEXT,
} as const satisfies Record<string, ColumnType>;

const stamped = (name: string, type: ColumnType): TableColumn => ({ name, type, from: { stamp: name } });
const sourceName = (key: string): string => `source_${snakeCase(key)}`;

const BEFORE: readonly TableColumn[] = [
  stamped("record_id", TEXT),
  { name: "function", type: TEXT, from: { key: "function" } },
];

const AFTER: readonly TableColumn[] = [
  { name: "problems", type: { kind: "json" }, from: { key: "problems" } },
  { name: "errors", type: { kind: "json" }, from: { key: "errors" } },
  stamped("file_id", TEXT),
  ...Object.entries(SOURCE_TYPES).map(([key, type]) => stamped(sourceName(key), type)),
  stamped("received_at", { kind: "timestamp" }),
];

/** Holds the fields of a record that is too wide for a row of PostgreSQL. */
export const ALL_FIELDS = "all_fields";

/** Every table of PostgreSQL has these already. */
const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];
/** A data lake reads these from the names of its folders, in place of any column that has the same name. */
const PARTITIONS = ["type", "date"];
const TAKEN = new Set([...[...BEFORE, ...AFTER].map(({ name }) => name), ALL_FIELDS, ...SYSTEM_COLUMNS, ...PARTITIONS]);

/** What delivery adds to a record. Any value may be a `Counted`. */
export interface Added {
  readonly id: unknown;
  /** The id of the file that it came in. */
  readonly fileId?: string | undefined;
  readonly source: object;
  readonly receivedAt: string;
}

/** The values of the columns that are not in the record's bytes, by the columns' names. */
export function stampOf({ id, fileId, source, receivedAt }: Added): RowStamp {
  const stamp: Record<string, unknown> = { record_id: id, file_id: fileId, received_at: receivedAt };
  for (const [key, value] of Object.entries(source)) stamp[SOURCE_NAMES.get(key) ?? key] = value;
  return stamp;
}

const SOURCE_NAMES = new Map(Object.keys(SOURCE_TYPES).map((key) => [key, sourceName(key)]));

/** Bytes that no layout describes, of whatever function. */
export const UNKNOWN_TABLE: Table = {
  name: "dtclink_unknown",
  type: "unknown",
  columns: [
    ...BEFORE,
    ...(["text", "raw"] as const).map((key) => ({ name: key, type: TEXT, from: { key } })),
    ...AFTER,
  ],
};

function columnsOf(types: FieldTypes): TableColumn[] {
  const names = namesOf([...types.keys()], (path) => {
    const name = snakeCase(path);
    return TAKEN.has(name) ? `field_${name}` : name;
  });
  const fields = [...types].map(([field, type], index) => ({ name: names[index]!, type, from: { field } }));
  return [...BEFORE, ...fields, ...AFTER];
}

const layoutTables = new WeakMap<Layout, Table[]>();
const taggedTables = new Map<string, Table>();

/** One for each record type. They are named after the layout, so a function's slices share them. */
export function tablesOf(layout: Layout): readonly Table[] {
  let tables = layoutTables.get(layout);
  if (!tables) {
    const types = new Map<string, FieldTypes>();
    for (const { type, fields } of layout.records) types.set(type, fieldTypes(fields, "", types.get(type)));
    const names = namesOf([...types.keys()], (type) => {
      const own = layout.records.find((each) => each.type === type)!.function ?? layout.name;
      const name = `${snakeCase(own.toLowerCase())}_${snakeCase(type)}`;
      // In PostgreSQL a table cannot have the name of another's index.
      return name.replace(/^(?=dtclink_|pg_)|^(?=.*_(by_file|pkey)$)/, "layout_");
    });
    tables = [...types].map(([type, fields], index) => ({ name: names[index]!, type, columns: columnsOf(fields) }));
    layoutTables.set(layout, tables);
  }
  return tables;
}

/** The table of an ISO 15022 message, by a name such as `MT548`. */
export function taggedTable(name: string): Table {
  let table = taggedTables.get(name);
  if (!table) {
    const { type, fields } = isoRecord(`{1:}{2:I${name.slice(2)}}{4:\n-}`, defaultEbcdic());
    table = { name: `${snakeCase(name)}_${type}`, type, columns: columnsOf(taggedTypes(fields)) };
    taggedTables.set(name, table);
  }
  return table;
}

/** `layout` is the one that decoded the record, if any did. */
export function tableOf(record: AnyRecord, layout: Layout | undefined): Table {
  if (record.function === null) return UNKNOWN_TABLE;
  return (layout && tablesOf(layout).find(({ type }) => type === record.type)) ?? taggedTable(record.function);
}
