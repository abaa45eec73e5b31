/** The highest sequence number that each source has reached, for each control number, account and destination. */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import type { Series } from "./gaps.js";

export interface SeriesPosition extends Series {
  readonly highest: number;
}

export async function highestOf(sql: Sql, source: string, { control, queue }: Series): Promise<number | undefined> {
  const row = await one<{ highest: number }>(
    sql,
    "SELECT highest FROM positions WHERE source = ? AND control = ? AND queue = ?",
    source,
    control,
    queue,
  );
  return row?.highest;
}

export async function hasSeenQueue(sql: Sql, source: string, queue: string): Promise<boolean> {
  return (
    (await one(sql, "SELECT highest FROM positions WHERE source = ? AND queue = ? LIMIT 1", source, queue)) !==
    undefined
  );
}

export async function setHighest(sql: Sql, source: string, { control, queue, highest }: SeriesPosition): Promise<void> {
  await sql.query(
    "INSERT INTO positions VALUES (?, ?, ?, ?) ON CONFLICT (source, control, queue) DO UPDATE SET highest = excluded.highest",
    ...[source, control, queue, highest],
  );
}

/** The positions under the latest control number that is below `below`. */
export function latestPositions(sql: Sql, source: string, below: string = "99999999"): Promise<SeriesPosition[]> {
  return sql.query<SeriesPosition>(
    `SELECT control, queue, highest FROM positions
     WHERE source = ? AND control = (SELECT MAX(control) FROM positions WHERE source = ? AND control < ?) ORDER BY queue`,
    ...[source, source, below],
  );
}

export function positionsUnder(sql: Sql, source: string, control: string): Promise<SeriesPosition[]> {
  return sql.query<SeriesPosition>(
    "SELECT control, queue, highest FROM positions WHERE source = ? AND control = ?",
    source,
    control,
  );
}
