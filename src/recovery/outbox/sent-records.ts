/** The records of a submission, each by a key that its answer will have too. */
import type { Sql } from "../database.js";
import { one } from "../database.js";

export async function addSentRecords(
  sql: Sql,
  submission: number,
  keys: readonly (string | undefined)[],
): Promise<void> {
  for (const [index, key] of keys.entries())
    if (key !== undefined)
      await sql.query("INSERT INTO sent_records VALUES (?, ?, ?, NULL, 0)", submission, index + 1, key);
}

export interface Tally {
  readonly submission: number;
  readonly number: number;
  readonly unanswered: number;
  readonly rejected: number;
}

/**
 * Gives an answer to the latest record with its key that had gone by then. One that has an answer takes another only
 * if that is a refusal, which may follow an acceptance. Taking the same answer twice changes nothing.
 */
export async function answerRecord(
  sql: Sql,
  key: string,
  answer: { id: string; receivedAt: string; rejected: boolean },
): Promise<Tally | undefined> {
  const candidates = await sql.query<{ submission: number; number: number; answer: string | null; rejected: number }>(
    `SELECT submission, number, sent_records.answer, rejected FROM sent_records JOIN submissions ON id = submission
     WHERE key = ? AND created_at <= ? AND state NOT IN ('queued', 'cancelled') ORDER BY submission DESC, number`,
    key,
    answer.receivedAt,
  );
  if (candidates.some((each) => each.answer === answer.id)) return undefined;
  const found =
    candidates.find((each) => each.answer === null) ?? candidates.find((each) => answer.rejected && !each.rejected);
  if (!found) return undefined;
  const { submission, number } = found;
  await sql.query(
    "UPDATE sent_records SET answer = ?, rejected = ? WHERE submission = ? AND number = ?",
    ...[answer.id, Number(answer.rejected), submission, number],
  );
  const count = async (where: string, limit: string): Promise<number> =>
    (await one<{ count: number }>(
      sql,
      `SELECT COUNT(*) AS count FROM (SELECT 1 FROM sent_records WHERE submission = ? AND ${where} ${limit}) AS found`,
      submission,
    ))!.count;
  return {
    submission,
    number,
    unanswered: await count("answer IS NULL", "LIMIT 1"),
    rejected: await count("rejected = 1", ""),
  };
}
