/** What has been, or is to be, sent to DTC. */
import { randomBytes } from "node:crypto";
import type { Sql } from "../database.js";
import { one } from "../database.js";

/** `sending` lasts from just before the step that sends until the journal knows how that went. */
export type State = "queued" | "sending" | "sent" | "accepted" | "rejected" | "in doubt" | "cancelled";

export interface NewSubmission {
  readonly function: string;
  readonly source: string;
  readonly mode: "T" | "P";
  /** In New York. */
  readonly day: string;
  readonly signon: string | null;
  readonly transmissionId: number | null;
  readonly file: string;
  readonly records: number;
  readonly amount: string;
  readonly rowsDigest: string;
  readonly recordsDigest: string;
  readonly encoding: string;
  /** The records, with no password. */
  readonly content: number;
}

export interface Submission extends NewSubmission {
  readonly id: number;
  /** Keeps its name its own, even if a restored journal gives its id out again. */
  readonly tag: string;
  readonly state: State;
  readonly token: string | null;
  readonly note: string | null;
  /** 1 while something about it needs a person. */
  readonly alarm: number;
  /** The id of the record that answered it. */
  readonly answer: string | null;
  readonly createdAt: string;
  readonly updatedAt: string;
}

const COLUMNS = `id, function, source, mode, day, signon, transmission_id AS "transmissionId", file, records, amount,
  rows_digest AS "rowsDigest", records_digest AS "recordsDigest", encoding, content, tag, state, token, note, alarm, answer,
  created_at AS "createdAt", updated_at AS "updatedAt"`;

export async function addSubmission(sql: Sql, each: NewSubmission, now: Date): Promise<Submission> {
  const added = await one<Submission>(
    sql,
    `INSERT INTO submissions (function, source, mode, day, signon, transmission_id, file, records, amount, rows_digest,
       records_digest, encoding, content, tag, created_at, updated_at, state, alarm)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'queued', 0) RETURNING ${COLUMNS}`,
    ...[each.function, each.source, each.mode, each.day, each.signon, each.transmissionId, each.file, each.records],
    ...[each.amount, each.rowsDigest, each.recordsDigest, each.encoding, each.content],
    ...[randomBytes(4).toString("hex"), now.toISOString(), now.toISOString()],
  );
  return added!;
}

export function findSubmission(sql: Sql, id: number): Promise<Submission | undefined> {
  return one(sql, `SELECT ${COLUMNS} FROM submissions WHERE id = ?`, id);
}

/** The latest that held the same input and was not cancelled. */
export function findSameInput(
  sql: Sql,
  each: Pick<NewSubmission, "function" | "mode" | "rowsDigest" | "recordsDigest">,
): Promise<Submission | undefined> {
  return one(
    sql,
    `SELECT ${COLUMNS} FROM submissions WHERE (rows_digest = ? OR records_digest = ?) AND function = ? AND mode = ?
       AND state <> 'cancelled' ORDER BY id DESC LIMIT 1`,
    ...[each.rowsDigest, each.recordsDigest, each.function, each.mode],
  );
}

export function submissionAnsweredBy(sql: Sql, answer: string): Promise<Submission | undefined> {
  return one(sql, `SELECT ${COLUMNS} FROM submissions WHERE answer = ?`, answer);
}

export function transmissionsOf(sql: Sql, signon: string, day: string): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE signon = ? AND day = ? AND transmission_id IS NOT NULL`,
    signon,
    day,
  );
}

export function unsentSubmissions(sql: Sql, source: string): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE source = ? AND state IN ('queued', 'sending') ORDER BY id`,
    source,
  );
}

/** The latest few and all that need attention, newest first. */
export function latestSubmissions(sql: Sql, count: number): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE id > (SELECT MAX(id) FROM submissions) - ? OR alarm = 1
       OR state IN ('queued', 'sending') ORDER BY id DESC`,
    count,
  );
}

export async function hasSubmissionsSince(sql: Sql, day: string): Promise<boolean> {
  return (await one(sql, "SELECT id FROM submissions WHERE day >= ? LIMIT 1", day)) !== undefined;
}

export interface Change {
  readonly state: State;
  readonly token?: string | undefined;
  readonly note?: string | undefined;
  readonly alarm?: boolean | undefined;
  readonly answer?: string | undefined;
}

/** Does nothing if another has changed its state meanwhile. Returns it as it then is. */
export async function moveSubmission(sql: Sql, from: Submission, change: Change, now: Date): Promise<Submission> {
  const { state, token = from.token, note = null, answer = from.answer } = change;
  const alarm = change.alarm ?? ["in doubt", "rejected", "cancelled"].includes(state);
  await sql.query(
    "UPDATE submissions SET state = ?, token = ?, note = ?, alarm = ?, answer = ?, updated_at = ? WHERE id = ? AND state = ?",
    ...[state, token, note, Number(alarm), answer, now.toISOString(), from.id, from.state],
  );
  return (await findSubmission(sql, from.id))!;
}
