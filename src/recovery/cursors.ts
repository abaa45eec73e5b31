/** How far each consumer has got. */
import type { Sql } from "./database.js";
import { one } from "./database.js";
import type { Entry } from "./entries.js";
import { totalRecords } from "./entries.js";
import { workerName } from "./health.js";
import type { Checked } from "./integrity/checksums.js";
import { insertChecked, isSound } from "./integrity/checksums.js";
import { DamageError, describeDamage } from "./integrity/damage.js";

/** Everything before `entry` has been delivered, and so have its first `record` records. */
export interface Position {
  readonly entry: number;
  readonly record: number;
}

/** An entry's end counts as one more record, so that a cursor can stand before it, even in an empty file. */
export function passed({ recordCount }: Pick<Entry, "recordCount">): number {
  return recordCount + 1;
}

export function isBefore(a: Position, b: Position): boolean {
  return a.entry < b.entry || (a.entry === b.entry && a.record < b.record);
}

export interface ConsumerCursor extends Position {
  /** The consumer's own note, committed together with the position. */
  readonly memo: string | null;
}

export type CursorRow = Checked<"cursors"> & ConsumerCursor & { consumer: string };

export function allCursors(sql: Sql): Promise<CursorRow[]> {
  return sql.query("SELECT * FROM cursors ORDER BY consumer");
}

/** A consumer's row is found even when its name is what was damaged, or it would be taken for a new consumer. */
async function rowOf(sql: Sql, consumer: string): Promise<CursorRow | undefined> {
  return (await allCursors(sql)).find((row) => row.consumer === consumer || isSound("cursors", { ...row, consumer }));
}

const START: ConsumerCursor = { entry: 0, record: 0, memo: null };

/** Undefined if it is damaged. */
export async function findCursor(sql: Sql, consumer: string): Promise<ConsumerCursor | undefined> {
  const row = await rowOf(sql, consumer);
  if (!row) return START;
  return isSound("cursors", row) ? { entry: row.entry, record: row.record, memo: row.memo } : undefined;
}

export async function readCursor(sql: Sql, consumer: string): Promise<ConsumerCursor> {
  const cursor = await findCursor(sql, consumer);
  if (!cursor) throw new DamageError(describeDamage({ kind: "cursor", key: consumer }));
  return cursor;
}

export async function writeCursor(sql: Sql, consumer: string, { entry, record, memo }: ConsumerCursor): Promise<void> {
  await insertChecked(
    sql,
    "cursors",
    { consumer, entry, record, memo },
    `ON CONFLICT (consumer) DO UPDATE
     SET entry = excluded.entry, record = excluded.record, memo = excluded.memo, checksum = excluded.checksum`,
  );
}

/** A cursor is never moved on, since that would skip records. A damaged one goes wherever it is put. */
export async function moveBack(sql: Sql, consumer: string, to: Position): Promise<void> {
  const cursor = await findCursor(sql, consumer);
  if (!cursor) await forgetCursor(sql, consumer);
  if (!cursor || isBefore(to, cursor)) await writeCursor(sql, consumer, { ...(cursor ?? START), ...to });
  sql.announce?.();
}

/** How many records a consumer has yet to pass, before any filter. Behind a damaged cursor that may be all. */
export async function lagOf(sql: Sql, consumer: string): Promise<number> {
  const { entry, record } = (await findCursor(sql, consumer)) ?? START;
  const next = await one<{ position: number; before: number; count: number }>(
    sql,
    "SELECT position, total - record_count AS before, record_count AS count FROM entries WHERE position >= ? ORDER BY position LIMIT 1",
    entry,
  );
  return next
    ? (await totalRecords(sql)) - next.before - (next.position === entry ? Math.min(record, next.count) : 0)
    : 0;
}

/** Unlike its lag, this counts an empty file, and the end of a file whose records it has had. */
export async function isBehind(sql: Sql, consumer: string): Promise<boolean> {
  return isBefore((await findCursor(sql, consumer)) ?? START, await endPosition(sql));
}

/** The position after the end of the last entry. */
export async function endPosition(sql: Sql): Promise<Position> {
  const last = await one<{ entry: number; recordCount: number }>(
    sql,
    'SELECT position AS entry, record_count AS "recordCount" FROM entries ORDER BY position DESC LIMIT 1',
  );
  return last ? { entry: last.entry, record: passed(last) } : { entry: 0, record: 0 };
}

export async function consumerNames(sql: Sql): Promise<string[]> {
  return (await allCursors(sql)).map(({ consumer }) => consumer);
}

export async function allMemos(sql: Sql): Promise<(string | null)[]> {
  return (await allCursors(sql)).map(({ memo }) => memo);
}

export async function forgetCursor(sql: Sql, consumer: string): Promise<void> {
  await sql.query("DELETE FROM cursors WHERE consumer = ?", (await rowOf(sql, consumer))?.consumer ?? consumer);
  await sql.query("DELETE FROM health WHERE worker = ?", workerName("consumer", consumer));
}
