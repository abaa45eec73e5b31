/** The answers that have been taken, so that none counts twice and none that matched nothing is forgotten. */
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Region } from "../region.js";

export interface TakenAnswer {
  /** The id of the record that it came in. */
  readonly record: string;
  readonly function: string;
  readonly region: Region;
  readonly receivedAt: string;
  readonly key: string | null;
}

export interface UnmatchedAnswer extends TakenAnswer {
  /** Of an acceptance: the key that the same input would have. */
  readonly inputKey: string | null;
  /** Empty for news that DTC also sends unasked, which is not listed. */
  readonly description: string;
  readonly alarm: number;
}

const UNMATCHED = `SELECT record, function, region, received_at AS "receivedAt", key, input_key AS "inputKey", description, alarm
  FROM answers WHERE submission IS NULL`;

export async function isTaken(sql: Sql, record: string): Promise<boolean> {
  return (await one(sql, "SELECT id FROM answers WHERE record = ?", record)) !== undefined;
}

export async function addAnswer(
  sql: Sql,
  answer: (TakenAnswer & { submission: number }) | UnmatchedAnswer,
): Promise<void> {
  await sql.query(
    `INSERT INTO answers (record, function, region, received_at, submission, key, input_key, description, alarm)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ...[answer.record, answer.function, answer.region, answer.receivedAt],
    ...("submission" in answer
      ? [answer.submission, answer.key, null, null, 0]
      : [null, answer.key, answer.inputKey, answer.description, answer.alarm]),
  );
}

/** So that they can be taken again. */
export async function forgetAnswers(sql: Sql, submission: number): Promise<void> {
  await sql.query("DELETE FROM answers WHERE submission = ?", submission);
}

export function latestAnswer(
  sql: Sql,
  name: string,
): Promise<{ submission: number | null; key: string | null; receivedAt: string } | undefined> {
  const statement = `SELECT submission, key, received_at AS "receivedAt" FROM answers WHERE function = ? ORDER BY id DESC LIMIT 1`;
  return one(sql, statement, name);
}

export function unmatchedSince(sql: Sql, name: string, since: string): Promise<UnmatchedAnswer[]> {
  return sql.query(`${UNMATCHED} AND function = ? AND received_at >= ?`, name, since);
}

/** Those that need a person first, and then the latest. */
export function latestUnmatched(sql: Sql, count: number): Promise<UnmatchedAnswer[]> {
  return sql.query(`${UNMATCHED} AND description <> '' ORDER BY alarm DESC, id DESC LIMIT ?`, count);
}

export function countUnmatchedAlarms(sql: Sql): Promise<{ function: string; count: number; newest: number }[]> {
  return sql.query(
    "SELECT function, COUNT(*) AS count, MAX(id) AS newest FROM answers WHERE alarm = 1 GROUP BY function ORDER BY function",
  );
}

/** Returns how many there were. */
export async function endUnmatchedAlarms(sql: Sql): Promise<number> {
  return (await sql.query("UPDATE answers SET alarm = 0 WHERE alarm = 1 RETURNING id")).length;
}
