/** The ordered list that consumers read. */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import type { Checked, Covered } from "./integrity/checksums.js";
import { insertChecked, isSound } from "./integrity/checksums.js";
import type { Region } from "./region.js";

export interface FileFacts {
  /** The start of the id of each of its records, less the mark of its region. */
  readonly id: string;
  /** The name of the layout that decodes it. */
  readonly function: string;
  /** The function that it is known by, whatever that layout is called. */
  readonly dtcFunction: string;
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
  /** Whether these facts match their checksums. Its records have their own. */
  readonly sound: boolean;
}

export type FileEntry = Entry & { readonly file: FileFacts };

async function lastEntry(sql: Sql): Promise<{ position: number; total: number }> {
  const last = await one<{ position: number; total: number }>(
    sql,
    "SELECT position, total FROM entries ORDER BY position DESC LIMIT 1",
  );
  return last ?? { position: 0, total: 0 };
}

export type NewEntry = Omit<Entry, "position" | "file" | "sound">;

function rowOf(position: number, { source, region, receivedAt, encoding, recordCount }: NewEntry): Covered<"entries"> {
  return { position, source, region, received_at: receivedAt, encoding, record_count: recordCount };
}

export async function appendEntry(sql: Sql, entry: NewEntry): Promise<number> {
  const { position, total } = await lastEntry(sql);
  await insertChecked(sql, "entries", { ...rowOf(position + 1, entry), total: total + entry.recordCount });
  sql.announce?.();
  return position + 1;
}

/** For a repair. The entry keeps its place. */
export async function rewriteEntry(sql: Sql, position: number, entry: NewEntry): Promise<void> {
  const old = await one<{ total: number }>(sql, "DELETE FROM entries WHERE position = ? RETURNING total", position);
  await insertChecked(sql, "entries", { ...rowOf(position, entry), total: old!.total });
}

const SELECT = `
  SELECT files.*, position, source, received_at, encoding, record_count,
         entries.region AS entry_region, entries.checksum AS entry_checksum
  FROM entries LEFT JOIN files ON entry = position`;

type Row = Checked<"files"> &
  Pick<Entry, "position" | "source" | "encoding"> &
  Omit<FileFacts, "creationDate" | "dtcFunction"> & {
    dtc_function: string;
    received_at: string;
    record_count: number;
    creation_date: string | null;
    entry_region: Region;
    entry_checksum: number;
  };

function entryOf(row: Row): Entry {
  const { position, source, encoding, entry_region: region, id, name, content } = row;
  const file =
    row.entry === null
      ? undefined
      : { id, function: row.function, dtcFunction: row.dtc_function, creationDate: row.creation_date, name, content };
  const sound =
    isSound("entries", { ...row, region, checksum: row.entry_checksum }) && (!file || isSound("files", row));
  return {
    position,
    source,
    region,
    receivedAt: row.received_at,
    encoding,
    recordCount: row.record_count,
    file,
    sound,
  };
}

export async function findEntry(sql: Sql, position: number): Promise<Entry | undefined> {
  return (await sql.query<Row>(`${SELECT} WHERE position = ?`, position)).map(entryOf)[0];
}

/** Positions have no holes, since only the oldest are pruned. So an entry that is missing is listed, as a damaged one. */
export async function entriesFrom(sql: Sql, position: number, limit: number): Promise<Entry[]> {
  const rows = await sql.query<Row>(`${SELECT} WHERE position >= ? ORDER BY position LIMIT ?`, position - 1, limit + 1);
  const entries = rows.map(entryOf).flatMap((entry, index) => {
    const next = (rows[index - 1]?.position ?? Infinity) + 1;
    return next < entry.position
      ? [{ ...entry, position: next, recordCount: 0, file: undefined, sound: false }, entry]
      : entry;
  });
  return entries.filter((entry) => entry.position >= position).slice(0, limit);
}

export async function latestFiles(sql: Sql, limit: number): Promise<FileEntry[]> {
  const rows = await sql.query<Row>(`${SELECT} WHERE id IS NOT NULL ORDER BY entry DESC LIMIT ?`, limit);
  return rows.map(entryOf) as FileEntry[];
}

export async function entryOfFile(sql: Sql, region: Region, id: string): Promise<Entry | undefined> {
  return (await sql.query<Row>(`${SELECT} WHERE id = ? AND files.region = ?`, id, region)).map(entryOf)[0];
}

/** All the records ever taken in. */
export async function totalRecords(sql: Sql): Promise<number> {
  return (await lastEntry(sql)).total;
}

export async function countFiles(sql: Sql): Promise<number> {
  return (await one<{ files: number }>(sql, "SELECT COUNT(*) AS files FROM files JOIN entries ON position = entry"))!
    .files;
}
