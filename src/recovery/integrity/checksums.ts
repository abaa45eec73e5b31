/** A CRC-32 on each row that holds data, or that says how to read it. It finds accidents, and is no defence against forgery. */
import { crc32 } from "node:zlib";
import type { Sql, SqlValue } from "../database.js";
import { placesFor } from "../rows.js";

/** The columns that each table's `checksum` covers. Journals keep the sums, so neither a list nor the rule can change. */
const COVERED = {
  chunks: ["content", "first_record", "ends", "bytes"],
  entries: ["position", "source", "region", "received_at", "encoding", "record_count"],
  files: ["entry", "id", "region", "function", "dtc_function", "creation_date", "digest", "name", "header", "content"],
  messages: ["entry", "envelopes", "ends", "bytes"],
  held: ["source", "turn", "region", "sequence", "stream", "received_at", "encoding", "envelope", "bytes"],
  identities: ["stream", "last", "first", "digests"],
  positions: ["source", "region", "control", "queue", "highest"],
  cursors: ["consumer", "entry", "record", "memo"],
  layouts: ["name", "definition"],
  quarantine: ["kind", "source", "region", "name", "details", "size", "sha256", "content"],
  audit: ["done_at", "done_by", "sudo_by", "host", "act", "subject", "details", "reason"],
  submissions: [
    "function",
    "source",
    "mode",
    "day",
    "signon",
    "transmission_id",
    "records",
    "amount",
    "encoding",
    "content",
  ],
} as const;

export type CheckedTable = keyof typeof COVERED;

/** The primary key of each. */
export const KEYS: Readonly<Record<CheckedTable, readonly string[]>> = {
  chunks: ["content", "first_record"],
  entries: ["position"],
  files: ["entry"],
  messages: ["entry"],
  held: ["source", "turn", "sequence"],
  identities: ["stream", "last"],
  positions: ["source", "region", "control", "queue"],
  cursors: ["consumer"],
  layouts: ["name"],
  quarantine: ["id"],
  audit: ["id"],
  submissions: ["id"],
};

export type Covered<Table extends CheckedTable> = Record<(typeof COVERED)[Table][number], SqlValue>;
export type Checked<Table extends CheckedTable> = Covered<Table> & { checksum: number | null };

/** No data has this sum. It marks a row that was damaged before it had one. */
export const UNSOUND = -1;

/** Text as both engines give it back: they keep no half of a surrogate pair, and PostgreSQL no zero byte. */
function storable(value: SqlValue): SqlValue {
  return typeof value === "string" ? value.replace(/[\0\p{Surrogate}]/gu, "\ufffd") : value;
}

export function checksumOf<Table extends CheckedTable>(table: Table, row: Covered<Table>): number {
  const values = COVERED[table].map((column) => (row as Record<string, SqlValue>)[column]!);
  const outline = values.map((value) => (Buffer.isBuffer(value) ? [value.length] : storable(value)));
  let sum = crc32(JSON.stringify(outline));
  // zlib starts afresh when it is given an empty buffer.
  for (const value of values) if (Buffer.isBuffer(value) && value.length > 0) sum = crc32(value, sum);
  return sum;
}

export function isSound<Table extends CheckedTable>(table: Table, row: Checked<Table>): boolean {
  return row.checksum === checksumOf(table, row);
}

/** `ending` is the rest of the statement, such as a RETURNING clause. */
export function insertChecked<Table extends CheckedTable, Returned = never>(
  sql: Sql,
  table: Table,
  row: Covered<Table> & Record<string, SqlValue>,
  ending: string = "",
): Promise<Returned[]> {
  const all: Record<string, SqlValue> = { ...row, checksum: checksumOf(table, row) };
  const columns = Object.keys(all);
  return sql.query(
    `INSERT INTO ${table} (${columns.join()}) VALUES (${columns.map(() => "?").join()}) ${ending}`,
    ...Object.values(all).map(storable),
  );
}

/** Sets columns of a row that has been read whole. */
export async function setColumns(
  sql: Sql,
  table: CheckedTable,
  row: Readonly<Record<string, SqlValue>>,
  changes: Readonly<Record<string, SqlValue>>,
): Promise<void> {
  const key = KEYS[table];
  const settings = Object.keys(changes).map((column) => `${column} = ?`);
  await sql.query(
    `UPDATE ${table} SET ${settings.join()} WHERE (${key.join()}) = ${placesFor(key)}`,
    ...Object.values(changes).map(storable),
    ...key.map((name) => row[name]!),
  );
}

/** Changes a row that has been read whole, and its sum. A damaged row is changed too, and stays damaged. */
export function changeChecked<Table extends CheckedTable>(
  sql: Sql,
  table: Table,
  row: Checked<Table>,
  changes: Partial<Covered<Table>>,
): Promise<void> {
  const checksum = isSound(table, row) ? checksumOf(table, { ...row, ...changes }) : UNSOUND;
  return setColumns(sql, table, row, { ...changes, checksum });
}

/** The same, for each row whose `column` has a value. */
export async function updateChecked<Table extends CheckedTable>(
  sql: Sql,
  table: Table,
  [column, value]: readonly [string, SqlValue],
  changes: Partial<Covered<Table>>,
): Promise<void> {
  for (const row of await sql.query<Checked<Table>>(`SELECT * FROM ${table} WHERE ${column} = ?`, value))
    await changeChecked(sql, table, row, changes);
}
