/** A file's way into the journal, and the test of whether it has come before. */
import { createHash } from "node:crypto";
import { noteArrival } from "./arrivals.js";
import type { StagedContent } from "./contents.js";
import type { Sql } from "./database.js";
import { appendEntry } from "./entries.js";
import type { Region } from "./region.js";

export interface ProvedFile {
  readonly source: string;
  readonly region: Region;
  readonly name: string;
  readonly receivedAt: string;
  readonly function: string;
  readonly creationDate: string | null;
  /** When the file was first offered, if its header shows that. */
  readonly loadTime: string | null;
  /** Of the records alone. */
  readonly digest: string;
  readonly encoding: string;
  readonly framing: string;
  readonly header: Buffer | null;
  readonly content: StagedContent;
}

export interface Admitted {
  readonly entry: number;
  readonly function: string;
  readonly creationDate: string | null;
  readonly records: number;
  /** The journal held this data already, as `entry`, and nothing was added. */
  readonly duplicate: boolean;
}

export async function admitFile(sql: Sql, file: ProvedFile): Promise<Admitted> {
  const admitted = await store(sql, file);
  const { creationDate, loadTime } = file;
  if (creationDate !== null)
    await noteArrival(sql, { ...file, creationDate, loadTime: loadTime ?? "", entry: admitted.entry });
  return admitted;
}

async function store(sql: Sql, file: ProvedFile): Promise<Admitted> {
  const { function: name, creationDate, digest, content } = file;
  const facts = { function: name, creationDate, records: content.recordCount };
  const earlier = await findEarlier(sql, file);
  if (earlier !== undefined) return { entry: earlier, ...facts, duplicate: true };
  const entry = await appendEntry(sql, { ...file, recordCount: content.recordCount });
  const id = createHash("sha256")
    .update(JSON.stringify([name, creationDate, digest]))
    .digest("hex")
    .slice(0, 24);
  await sql.query(
    "INSERT INTO files VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
    entry,
    id,
    name,
    creationDate,
    digest,
    file.name,
    file.framing,
    file.header,
    await content.seal(sql),
    file.receivedAt,
  );
  return { entry, ...facts, duplicate: false };
}

/**
 * A file with no header has no date, so it is taken for any day's copy of the same records.
 * The first dated copy then gives it its date, which keeps the same records of a later day from being dropped too.
 */
async function findEarlier(
  sql: Sql,
  { function: name, digest, creationDate }: ProvedFile,
): Promise<number | undefined> {
  const same = await sql.query<{ entry: number; creation_date: string | null }>(
    "SELECT entry, creation_date FROM files WHERE function = ? AND digest = ? ORDER BY entry DESC",
    name,
    digest,
  );
  const match = same.find(({ creation_date: date }) => creationDate === null || date === creationDate);
  const undated = same.find(({ creation_date: date }) => date === null);
  if (match || !undated) return match?.entry;
  await sql.query("UPDATE files SET creation_date = ? WHERE entry = ?", creationDate, undated.entry);
  return undated.entry;
}
