/** The ordered list that consumers read. */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import type { Region } from "./region.js";

export interface FileFacts {
  /** The start of the id of each of its records. */
  readonly id: string;
  readonly function: string;
  readonly creationDate: string | null;
  readonly name: string;
  readonly content: number;
}

export interface Entry {
  readonly position: number;
  readonly source: string;
  readonly region: Region;
  readonly receivedAt: string;
  readonly encoding: string;
  readonly recordCount: number;
  /** An entry that is no file is a run of messages. */
  readonly file: FileFacts | undefined;
}

export type FileEntry = Entry & { readonly file: FileFacts };

async function lastEntry(sql: Sql): Promise<{ position: number; total: number }> {
  const last = await one<{ position: number; total: number }>(
    sql,
    "SELECT position, total FROM entries ORDER BY position DESC LIMIT 1",
  );
  return last ?? { position: 0, total: 0 };
}

export async function appendEntry(sql: Sql, entry: Omit<Entry, "position" | "file">): Promise<number> {
  const { source, region, receivedAt, encoding, recordCount } = entry;
  const { position, total } = await lastEntry(sql);
  await sql.query(
    "INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)",
    position + 1,
    source,
    receivedAt,
    encoding,
    recordCount,
    total + recordCount,
    region,
  );
  return position + 1;
}

const SELECT = `
  SELECT position, source, entries.region, received_at AS "receivedAt", encoding, record_count AS "recordCount",
         id, function, creation_date AS "creationDate", name, content
  FROM entries LEFT JOIN files ON entry = position`;

type Row = Omit<Entry, "file"> & Omit<FileFacts, "id"> & { id: string | null };

function entryOf({ id, function: what, creationDate, name, content, ...entry }: Row): Entry {
  return { ...entry, file: id === null ? undefined : { id, function: what, creationDate, name, content } };
}

export async function entriesFrom(sql: Sql, position: number, limit: number): Promise<Entry[]> {
  return (await sql.query<Row>(`${SELECT} WHERE position >= ? ORDER BY position LIMIT ?`, position, limit)).map(
    entryOf,
  );
}

export async function latestFiles(sql: Sql, limit: number): Promise<FileEntry[]> {
  const rows = await sql.query<Row>(`${SELECT} WHERE id IS NOT NULL ORDER BY entry DESC LIMIT ?`, limit);
  return rows.map(entryOf) as FileEntry[];
}

export async function entryOfFile(sql: Sql, id: string): Promise<Entry | undefined> {
  return (await sql.query<Row>(`${SELECT} WHERE id = ?`, id)).map(entryOf)[0];
}

/** All the records ever taken in. */
export async function totalRecords(sql: Sql): Promise<number> {
  return (await lastEntry(sql)).total;
}

export async function countFiles(sql: Sql): Promise<number> {
  return (await one<{ files: number }>(sql, "SELECT COUNT(*) AS files FROM files JOIN entries ON position = entry"))!
    .files;
}
