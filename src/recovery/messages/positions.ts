/**
 * The highest sequence number that each source has reached, for each control number, account and destination.
 * A damaged position counts as none: the messages are asked for again, and their identities drop the repeats.
 */
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Checked } from "../integrity/checksums.js";
import { checksumOf, isSound } from "../integrity/checksums.js";
import type { Origin } from "../region.js";
import type { Series } from "./gaps.js";

export interface SeriesPosition extends Series {
  readonly highest: number;
}

type Row = Checked<"positions"> & SeriesPosition;

export async function highestOf(
  sql: Sql,
  source: string,
  { region, control, queue }: Series,
): Promise<number | undefined> {
  const row = await one<Row>(
    sql,
    "SELECT * FROM positions WHERE source = ? AND region = ? AND control = ? AND queue = ?",
    ...[source, region, control, queue],
  );
  return row && isSound("positions", row) ? row.highest : undefined;
}

export async function hasSeenQueue(sql: Sql, source: string, { region, queue }: Series): Promise<boolean> {
  const where = "WHERE source = ? AND region = ? AND queue = ?";
  return (await one(sql, `SELECT highest FROM positions ${where} LIMIT 1`, source, region, queue)) !== undefined;
}

export async function setHighest(
  sql: Sql,
  source: string,
  { region, control, queue, highest }: SeriesPosition,
): Promise<void> {
  await sql.query(
    `INSERT INTO positions VALUES (?, ?, ?, ?, ?, ?)
     ON CONFLICT (source, region, control, queue) DO UPDATE SET highest = excluded.highest, checksum = excluded.checksum`,
    ...[source, region, control, queue, highest, checksumOf("positions", { source, region, control, queue, highest })],
  );
}

/** The positions under the latest control number. */
export async function latestPositions(sql: Sql, { source, region }: Origin): Promise<SeriesPosition[]> {
  const rows = await sql.query<Row>(
    `SELECT * FROM positions WHERE source = ? AND region = ? AND control IN
       (SELECT DISTINCT control FROM positions WHERE source = ? AND region = ? ORDER BY control DESC LIMIT 2)
     ORDER BY control DESC, queue`,
    ...[source, region, source, region],
  );
  // The highest control number may itself be the damage.
  const sound = rows.filter((row) => isSound("positions", row));
  return sound.filter(({ control }) => control === sound[0]!.control);
}

/** A queue is remembered until a person says otherwise, however it was first met and however long it is quiet. */
export async function noteQueue(sql: Sql, source: string, { region, queue }: Series): Promise<void> {
  await sql.query("INSERT INTO queues VALUES (?, ?, ?) ON CONFLICT DO NOTHING", source, region, queue);
}

export async function knownQueues(sql: Sql, { source, region }: Origin): Promise<string[]> {
  const rows = await sql.query<{ queue: string }>(
    "SELECT queue FROM queues WHERE source = ? AND region = ?",
    source,
    region,
  );
  return rows.map(({ queue }) => queue);
}

/** Returns whether it was known. It is known again if it sends anything more. */
export async function forgetDestination(sql: Sql, source: string, destination: string): Promise<boolean> {
  const gone = "DELETE FROM queues WHERE source = ? AND substr(queue, length(queue) - 1) = ? RETURNING queue";
  return (await sql.query(gone, source, destination)).length > 0;
}
