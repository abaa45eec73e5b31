/** The records of a submission, each by the keys that an answer to it may have. */
import type { Sql } from "../database.js";
import type { Region } from "../region.js";
import type { Submission } from "./submissions.js";

export interface Expected {
  readonly key: string;
  /** Further keys that lead to it. */
  readonly aliases?: readonly string[];
  /** The participant that an answer must be for, if it names any. */
  readonly party?: string | undefined;
  /** What the function needs to know to judge an answer. It holds nothing sensitive. */
  readonly about?: string;
}

interface Counts {
  /** The first of its copies, counted from 1. */
  readonly number: number;
  readonly accepted: number;
  readonly rejected: number;
}

/** A record that an answer may be about, with what matters of its submission. */
export interface SentRecord
  extends
    Counts,
    Pick<Submission, "state" | "mode" | "region" | "day" | "signon" | "records" | "amount" | "createdAt"> {
  readonly submission: number;
  readonly copies: number;
  readonly party: string | null;
  readonly about: string | null;
  /** When the answer that last changed its submission came; failing that, when the submission last changed. */
  readonly answeredAt: string;
}

/** Sets what a submission waits for. `answered` gives what DTC has said so far, by record number. */
export async function expectAnswers(
  sql: Sql,
  submission: number,
  records: readonly Expected[],
  answered: (number: number) => Omit<Counts, "number"> | undefined = () => undefined,
): Promise<void> {
  const rows = new Map<string, Expected & { number: number; copies: number; accepted: number; rejected: number }>();
  let [unanswered, refused] = [0, 0];
  records.forEach((each, index) => {
    const { accepted = 0, rejected = 0 } = answered(index + 1) ?? {};
    const alike = `${each.key} ${each.party}`;
    const row = rows.get(alike) ?? { ...each, number: index + 1, copies: 0, accepted: 0, rejected: 0 };
    rows.set(alike, row);
    row.copies++;
    row.accepted += accepted;
    row.rejected += rejected;
    unanswered += 1 - accepted - rejected;
    refused += rejected;
  });
  await sql.query("DELETE FROM sent_records WHERE submission = ?", submission);
  for (const { number, key, copies, accepted, rejected, party = null, about = null, aliases } of rows.values()) {
    await sql.query(
      "INSERT INTO sent_records (submission, number, key, copies, accepted, rejected, party, about) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
      ...[submission, number, key, copies, accepted, rejected, party, about],
    );
    for (const alias of new Set(aliases))
      await sql.query("INSERT INTO sent_aliases VALUES (?, ?, ?)", submission, number, alias);
  }
  await sql.query("UPDATE submissions SET unanswered = ?, refused = ? WHERE id = ?", unanswered, refused, submission);
}

export function answeredRecords(sql: Sql, submission: number): Promise<Counts[]> {
  return sql.query("SELECT number, accepted, rejected FROM sent_records WHERE submission = ?", submission);
}

/** The latest submission's come first. */
export function recordsWithKey(sql: Sql, key: string): Promise<SentRecord[]> {
  return sql.query(
    `SELECT sent.submission, sent.number, copies, accepted, rejected, party, about,
       state, mode, region, day, signon, records, amount, created_at AS "createdAt",
       COALESCE((SELECT received_at FROM answers WHERE record = submissions.answer), updated_at) AS "answeredAt"
     FROM (SELECT submission, number FROM sent_records WHERE key = ?
           UNION ALL SELECT submission, number FROM sent_aliases WHERE key = ?) AS found
     JOIN sent_records AS sent ON sent.submission = found.submission AND sent.number = found.number
     JOIN submissions ON id = sent.submission ORDER BY sent.submission DESC, sent.number`,
    key,
    key,
  );
}

/** The keys and parties of records that went, and that DTC has not refused, in the submissions of the last while. */
export function standingRecords(
  sql: Sql,
  { function: name, mode, region }: { function: string; mode: string; region: Region },
  since: string,
): Promise<(Pick<SentRecord, "submission" | "party" | "state" | "about"> & { key: string })[]> {
  return sql.query(
    `SELECT submission, key, party, state, about FROM submissions JOIN sent_records ON submission = id
     WHERE function = ? AND mode = ? AND region = ? AND created_at >= ? AND state <> 'cancelled' AND rejected < copies`,
    ...[name, mode, region, since],
  );
}

/** Adds to a record's counts and its submission's, so that nothing is ever counted again. */
export async function countAnswer(
  sql: Sql,
  { submission, number }: SentRecord,
  { accepted, rejected }: Omit<Counts, "number">,
): Promise<void> {
  await sql.query(
    "UPDATE sent_records SET accepted = accepted + ?, rejected = rejected + ? WHERE submission = ? AND number = ?",
    ...[accepted, rejected, submission, number],
  );
  await sql.query(
    "UPDATE submissions SET unanswered = unanswered - ?, refused = refused + ? WHERE id = ?",
    ...[accepted + rejected, rejected, submission],
  );
}
