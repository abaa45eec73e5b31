/** The highest sequence number that each source has reached, for each control number, account and destination. */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import type { Series } from "./gaps.js";
import type { Origin } from "./region.js";

export interface SeriesPosition extends Series {
  readonly highest: number;
}

export async function highestOf(
  sql: Sql,
  source: string,
  { region, control, queue }: Series,
): Promise<number | undefined> {
  const row = await one<{ highest: number }>(
    sql,
    "SELECT highest FROM positions WHERE source = ? AND region = ? AND control = ? AND queue = ?",
    ...[source, region, control, queue],
  );
  return row?.highest;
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
    `INSERT INTO positions VALUES (?, ?, ?, ?, ?)
     ON CONFLICT (source, region, control, queue) DO UPDATE SET highest = excluded.highest`,
    ...[source, region, control, queue, highest],
  );
}

/** The positions under the latest control number. */
export function latestPositions(sql: Sql, { source, region }: Origin): Promise<SeriesPosition[]> {
  return sql.query<SeriesPosition>(
    `SELECT region, control, queue, highest FROM positions WHERE source = ? AND region = ?
       AND control = (SELECT MAX(control) FROM positions WHERE source = ? AND region = ?) ORDER BY queue`,
    ...[source, region, source, region],
  );
}

/** A queue is remembered for good, however it was first met and however long it is quiet. */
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
