/** The ordered list that consumers read. */
import type { Sql } from "./database.js";
import { one } from "./database.js";

export interface FileFacts {
  /** The start of the id of each of its records. */
  readonly id: string;
  readonly function: string;
  readonly creationDate: string | null;
  readonly name: string;
}

export interface Entry {
  readonly position: number;
  readonly source: string;
  readonly receivedAt: string;
  readonly encoding: string;
  readonly recordCount: number;
  readonly content: number;
  readonly file: FileFacts;
}

export async function appendEntry(sql: Sql, entry: Omit<Entry, "position" | "file">): Promise<number> {
  const row = await one<{ position: number }>(
    sql,
    "INSERT INTO entries (source, received_at, encoding, record_count, content) VALUES (?, ?, ?, ?, ?) RETURNING position",
    entry.source,
    entry.receivedAt,
    entry.encoding,
    entry.recordCount,
    entry.content,
  );
  return row!.position;
}

const SELECT = `
  SELECT position, source, received_at AS "receivedAt", encoding, record_count AS "recordCount", content,
         id, function, creation_date AS "creationDate", name
  FROM entries JOIN files ON entry = position`;

type Row = Omit<Entry, "file"> & FileFacts;

function entryOf({ id, function: name, creationDate, name: fileName, ...entry }: Row): Entry {
  return { ...entry, file: { id, function: name, creationDate, name: fileName } };
}

export async function entriesFrom(sql: Sql, position: number, limit: number): Promise<Entry[]> {
  return (await sql.query<Row>(`${SELECT} WHERE position >= ? ORDER BY position LIMIT ?`, position, limit)).map(
    entryOf,
  );
}

export async function latestFiles(sql: Sql, limit: number): Promise<Entry[]> {
  return (await sql.query<Row>(`${SELECT} ORDER BY position DESC LIMIT ?`, limit)).map(entryOf);
}

export async function entryOfFile(sql: Sql, id: string): Promise<Entry | undefined> {
  return (await sql.query<Row>(`${SELECT} WHERE id = ?`, id)).map(entryOf)[0];
}

export async function totals(sql: Sql): Promise<{ files: number; records: number }> {
  const row = await one<{ files: number; records: number }>(
    sql,
    `SELECT (SELECT COUNT(*) FROM files) AS files, CAST(COALESCE(SUM(record_count), 0) AS BIGINT) AS records FROM entries`,
  );
  return row!;
}
