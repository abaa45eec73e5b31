/**
 * Format 1 kept no region for a submission, and other keys for its records. Its bytes give what is missing.
 * It also dropped answers that found no open submission, and took most MT548s for acceptances, so answers are read again.
 */
import { Feed } from "../../delivery/feed/feed.js";
import type { Awaited } from "../../outbound/answers/answering.js";
import { ANSWERING, awaitedOf } from "../../outbound/answers/functions.js";
import { readCursor, writeCursor } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import { entriesFrom } from "../../recovery/entries.js";
import { forgetAnswers } from "../../recovery/outbox/answers.js";
import { answeredRecords, expectAnswers } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { moveSubmission, noteFact, unadoptedSubmissions } from "../../recovery/outbox/submissions.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { policyOf, takeFrom } from "./read-answers.js";
import { storedRecords } from "./stored.js";

/** The caller must hold the reader's lock. The reader's memo starts with `mark` until all is done. */
export async function adoptFormat1(context: Context, reader: string, mark: string): Promise<void> {
  const { config, journal } = context;
  const { database } = journal;
  const old = await unadoptedSubmissions(database);
  const cursor = await readCursor(database, reader);
  const isBegun = cursor.memo?.startsWith(mark);
  if (!isBegun && old.length === 0) return;
  const note = (memo: string | null): Promise<void> =>
    database.transaction((sql) => writeCursor(sql, reader, { ...cursor, memo }));
  const functions = isBegun
    ? cursor.memo!.slice(mark.length).split(",")
    : [...new Set(old.flatMap((each) => ANSWERING[each.function]?.answeredBy ?? []))];
  await note(mark + functions.join());
  for (const submission of old) await adopt(context, submission);
  // This reader has no cursor, so it starts at the oldest entry, and it commits none.
  const feed = await Feed.open(journal, { name: `${reader} again`, functions }, () => undefined);
  feed.wants = ({ position }): boolean => position <= cursor.entry;
  feed.onDamaged = (): void => undefined;
  await takeFrom(context, feed, { ...policyOf(config), alarmOnUnmatched: false });
  if (!feed.damage) await note(null);
}

async function adopt(context: Context, submission: Submission): Promise<void> {
  const { config, journal, now } = context;
  const { id, state, function: name, mode, createdAt } = submission;
  const records = await storedRecords(context, submission);
  const awaited = records ? awaitedOf(submission, records) : [];
  const source = config.sources.find((each) => each.name === submission.source);
  const testRegion = name === "MT530" ? mode === "T" : source?.testRegion === true;
  await journal.database.transaction(async (sql) => {
    await noteFact(sql, id, "region", regionOf({ testRegion }));
    const mayBeWrong = name === "MT530" && records && (state === "accepted" || state === "sent");
    if (!mayBeWrong || !(await keepsAllSince(sql, createdAt))) return expectAgain(sql, submission, awaited);
    await forgetAnswers(sql, id);
    await expectAnswers(sql, id, awaited);
    if (state === "accepted") await moveSubmission(sql, submission, { state: "sent" }, now());
  });
}

async function keepsAllSince(sql: Sql, since: string): Promise<boolean> {
  const [oldest] = await entriesFrom(sql, 0, 1);
  return !oldest || oldest.position === 1 || oldest.receivedAt < since;
}

async function expectAgain(sql: Sql, { id, state, function: name }: Submission, awaited: Awaited[]): Promise<void> {
  const answered = new Map((await answeredRecords(sql, id)).map((each) => [each.number, each]));
  // Format 1 has no row for a transmission, whose state says it all, nor for the end of a unit, which it never matched.
  const whole = { accepted: Number(state === "accepted"), rejected: Number(state === "rejected") };
  const isWhole = ANSWERING[name]?.unit === "submission";
  await expectAnswers(sql, id, awaited, (number) => (isWhole ? whole : answered.get(number)));
}
