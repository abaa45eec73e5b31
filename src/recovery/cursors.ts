/** How far each consumer has got. */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import { totalRecords } from "./entries.js";
import { workerName } from "./health.js";

/** Everything before `entry` has been delivered, and so have its first `record` records. */
export interface Position {
  readonly entry: number;
  readonly record: number;
}

export interface ConsumerCursor extends Position {
  /** The consumer's own note, committed together with the position. */
  readonly memo: string | null;
}

export async function readCursor(sql: Sql, consumer: string): Promise<ConsumerCursor> {
  const row = await one<ConsumerCursor>(sql, "SELECT entry, record, memo FROM cursors WHERE consumer = ?", consumer);
  return row ?? { entry: 0, record: 0, memo: null };
}

export async function writeCursor(sql: Sql, consumer: string, { entry, record, memo }: ConsumerCursor): Promise<void> {
  await sql.query(
    `INSERT INTO cursors (consumer, entry, record, memo) VALUES (?, ?, ?, ?)
     ON CONFLICT (consumer) DO UPDATE SET entry = excluded.entry, record = excluded.record, memo = excluded.memo`,
    consumer,
    entry,
    record,
    memo,
  );
}

/** How many records lie past a position, before any filter. */
export async function lagOf(sql: Sql, { entry, record }: Position): Promise<number> {
  const next = await one<{ position: number; before: number }>(
    sql,
    "SELECT position, total - record_count AS before FROM entries WHERE position >= ? ORDER BY position LIMIT 1",
    entry,
  );
  return next ? (await totalRecords(sql)) - next.before - (next.position === entry ? record : 0) : 0;
}

/** The position after the last record. */
export async function endPosition(sql: Sql): Promise<Position> {
  const last = await one<Position>(
    sql,
    "SELECT position AS entry, record_count AS record FROM entries ORDER BY position DESC LIMIT 1",
  );
  return last ?? { entry: 0, record: 0 };
}

export async function consumerNames(sql: Sql): Promise<string[]> {
  return (await sql.query<{ consumer: string }>("SELECT consumer FROM cursors ORDER BY consumer")).map(
    ({ consumer }) => consumer,
  );
}

export async function allMemos(sql: Sql): Promise<(string | null)[]> {
  return (await sql.query<ConsumerCursor>("SELECT memo FROM cursors")).map(({ memo }) => memo);
}

export async function forgetCursor(sql: Sql, consumer: string): Promise<void> {
  await sql.query("DELETE FROM cursors WHERE consumer = ?", consumer);
  await sql.query("DELETE FROM health WHERE worker = ?", workerName("consumer", consumer));
}
