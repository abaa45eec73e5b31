/** What has been, or is to be, sent to DTC. */
import { randomBytes } from "node:crypto";
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Region } from "../region.js";

/** `sending` lasts from just before the step that sends until the journal knows how that went. */
export type State = "queued" | "sending" | "sent" | "accepted" | "rejected" | "in doubt" | "cancelled";

export interface NewSubmission {
  readonly function: string;
  readonly source: string;
  readonly mode: "T" | "P";
  /** Null in a submission of format 1, until it is adopted. */
  readonly region: Region | null;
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
  /** The names of the rules that were set aside, as a JSON array. */
  readonly waived: string;
}

export interface Submission extends NewSubmission {
  readonly id: number;
  /** Keeps its name its own, even if a restored journal gives its id out again. */
  readonly tag: string;
  readonly state: State;
  readonly token: string | null;
  /** Which way the transport reached, where it has several. */
  readonly via: string | null;
  readonly note: string | null;
  /** 1 while something about it needs a person. */
  readonly alarm: number;
  /** The id of the record that answered it. */
  readonly answer: string | null;
  /** How many of its records wait for an answer. A transmission that is answered whole counts as one. */
  readonly unanswered: number;
  readonly refused: number;
  /** The submission, perhaps this one, by which DTC turned out to have its input already. */
  readonly barredBy: number | null;
  /** What was last found of its file on a server. */
  readonly collection: "waiting" | "collected" | null;
  /** The overdue waits that a person has seen, with commas between. */
  readonly seenWaits: string;
  readonly createdAt: string;
  readonly sentAt: string | null;
  readonly updatedAt: string;
}

const COLUMNS = `id, function, source, mode, day, signon, transmission_id AS "transmissionId", file, records, amount,
  rows_digest AS "rowsDigest", records_digest AS "recordsDigest", encoding, content, tag, state, token, note, alarm, answer,
  region, waived, via, unanswered, refused, barred_by AS "barredBy", collection, seen_waits AS "seenWaits",
  created_at AS "createdAt", sent_at AS "sentAt", updated_at AS "updatedAt"`;

export async function addSubmission(sql: Sql, each: NewSubmission, now: Date): Promise<Submission> {
  const added = await one<Submission>(
    sql,
    `INSERT INTO submissions (function, source, mode, day, signon, transmission_id, file, records, amount, rows_digest,
       records_digest, encoding, content, region, waived, tag, created_at, updated_at, state, alarm)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, 'queued', 0) RETURNING ${COLUMNS}`,
    ...[each.function, each.source, each.mode, each.day, each.signon, each.transmissionId, each.file, each.records],
    ...[each.amount, each.rowsDigest, each.recordsDigest, each.encoding, each.content, each.region, each.waived],
    ...[randomBytes(4).toString("hex"), now.toISOString(), now.toISOString()],
  );
  return added!;
}

export function findSubmission(sql: Sql, id: number): Promise<Submission | undefined> {
  return one(sql, `SELECT ${COLUMNS} FROM submissions WHERE id = ?`, id);
}

/** All that held the same input, newest first. */
export function withSameInput(
  sql: Sql,
  each: Pick<NewSubmission, "function" | "mode" | "rowsDigest" | "recordsDigest">,
): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE (rows_digest = ? OR records_digest = ?) AND function = ? AND mode = ?
     ORDER BY id DESC`,
    ...[each.rowsDigest, each.recordsDigest, each.function, each.mode],
  );
}

/** Those of the last while that DTC has or will get, and has not refused. Newest first. */
export function standingSubmissions(
  sql: Sql,
  { function: name, mode, region }: Pick<NewSubmission, "function" | "mode" | "region">,
  since: string,
): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE function = ? AND mode = ? AND region = ? AND created_at >= ?
       AND state NOT IN ('cancelled', 'rejected') ORDER BY id DESC`,
    ...[name, mode, region, since],
  );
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

/** Those that are sent, have no full answer, and whose file is not known to have been collected. */
export function perhapsUncollected(sql: Sql, source: string, sentBefore: string): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE source = ? AND state = 'sent' AND sent_at <= ?
       AND COALESCE(collection, '') <> 'collected'`,
    source,
    sentBefore,
  );
}

export function unadoptedSubmissions(sql: Sql): Promise<Submission[]> {
  return sql.query(`SELECT ${COLUMNS} FROM submissions WHERE region IS NULL ORDER BY id`);
}

/** The latest few, and all that need attention or wait for something, newest first. */
export function latestSubmissions(sql: Sql, count: number): Promise<Submission[]> {
  return sql.query(
    `SELECT ${COLUMNS} FROM submissions WHERE id > (SELECT MAX(id) FROM submissions) - ? OR alarm = 1
       OR state IN ('queued', 'sending') OR (state = 'sent' AND (transmission_id IS NOT NULL OR collection = 'waiting'))
     ORDER BY id DESC`,
    count,
  );
}

export async function hasSubmissions(sql: Sql): Promise<boolean> {
  return (await one(sql, "SELECT id FROM submissions LIMIT 1")) !== undefined;
}

const FACTS = { region: "region", barredBy: "barred_by", collection: "collection", seenWaits: "seen_waits" };

/** Notes something that is no change of state. */
export async function noteFact<Name extends keyof typeof FACTS>(
  sql: Sql,
  id: number,
  name: Name,
  value: Submission[Name],
): Promise<void> {
  await sql.query(`UPDATE submissions SET ${FACTS[name]} = ? WHERE id = ?`, value, id);
}

/** Stops the same input from following one that DTC has. Returns the submissions that may have taken it there already. */
export async function barSameInput(sql: Sql, gone: Submission): Promise<Submission[]> {
  const twins = (await withSameInput(sql, gone)).filter(
    ({ id, state, region }) => id !== gone.id && state !== "cancelled" && region === gone.region,
  );
  for (const { id, state } of twins)
    if (state === "queued" || state === "sending") await noteFact(sql, id, "barredBy", gone.id);
  return twins.filter(({ state }) => state !== "queued");
}

export interface Change {
  readonly state: State;
  readonly token?: string | undefined;
  readonly via?: string | null | undefined;
  readonly note?: string | null | undefined;
  readonly alarm?: boolean | undefined;
  readonly answer?: string | undefined;
}

/** Does nothing if another has changed its state meanwhile. Returns it as it then is. */
export async function moveSubmission(sql: Sql, from: Submission, change: Change, now: Date): Promise<Submission> {
  const { state, token = from.token, via = from.via, note = null, answer = from.answer } = change;
  const alarm = change.alarm ?? ["in doubt", "rejected", "cancelled"].includes(state);
  const sentAt = from.sentAt ?? (state === "sent" ? now.toISOString() : null);
  await sql.query(
    `UPDATE submissions SET state = ?, token = ?, via = ?, note = ?, alarm = ?, answer = ?, sent_at = ?, updated_at = ?
     WHERE id = ? AND state = ?`,
    ...[state, token, via, note, Number(alarm), answer, sentAt, now.toISOString(), from.id, from.state],
  );
  return (await findSubmission(sql, from.id))!;
}
