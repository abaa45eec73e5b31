/** Format 1 kept no region for a submission, and other keys for its records. Its bytes give what is missing. */
import { Feed } from "../../delivery/feed.js";
import type { Awaited, Received } from "../../outbound/answers/answering.js";
import { ANSWERING, awaitedOf } from "../../outbound/answers/functions.js";
import { readCursor } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import { answeredRecords, expectAnswers } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { noteFact, unadoptedSubmissions } from "../../recovery/outbox/submissions.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { logTaken, nextRecords, policyOf, takeAll } from "./read-answers.js";
import { storedRecords } from "./stored.js";

/** The caller must hold the reader's lock. */
export async function adoptFormat1(context: Context, reader: string): Promise<void> {
  const { config, journal, log, now } = context;
  const { database } = journal;
  const old = await unadoptedSubmissions(database);
  if (old.length === 0) return;
  const acknowledgements = await acknowledgementsRead(context, reader);
  const policy = { ...policyOf(config), alarmOnUnmatched: false };
  for (const submission of old) {
    const records = await storedRecords(context, submission);
    const awaited = records ? awaitedOf(submission, records) : [];
    const source = config.sources.find(({ name }) => name === submission.source);
    const testRegion = submission.function === "MT530" ? submission.mode === "T" : source?.testRegion === true;
    const taken = await database.transaction(async (sql) => {
      await expectAgain(sql, submission, awaited);
      await noteFact(sql, submission.id, "region", regionOf({ testRegion }));
      // With the last, so that an interrupted adoption comes back to them.
      return submission === old.at(-1) ? takeAll(sql, acknowledgements, policy, now()) : [];
    });
    logTaken(log, taken);
  }
}

/** Format 1 dropped an acknowledgement that found no open submission, and one of those may be an acceptance. */
async function acknowledgementsRead({ journal }: Context, reader: string): Promise<Received[]> {
  const { entry } = await readCursor(journal.database, reader);
  // This reader has no cursor, so it starts at the oldest entry, and it commits none.
  const feed = await Feed.open(journal, { name: `${reader} again`, functions: ["CF2DAR"] }, () => undefined);
  feed.wants = ({ position }): boolean => position <= entry;
  feed.onDamaged = (): void => undefined;
  const all: Received[] = [];
  for (let records: Received[]; (records = await nextRecords(feed)).length > 0;) all.push(...records);
  return all;
}

async function expectAgain(sql: Sql, { id, state, function: name }: Submission, awaited: Awaited[]): Promise<void> {
  const answered = new Map((await answeredRecords(sql, id)).map((each) => [each.number, each]));
  // Format 1 has no row for a transmission, nor for the end of a unit.
  const rejected = Number(state === "rejected" && ANSWERING[name]?.unit === "submission");
  await expectAnswers(
    sql,
    id,
    awaited,
    (number) => answered.get(number) ?? { accepted: Number(state === "accepted"), rejected },
  );
}
