/** The outbox reads the journal like any consumer, so an answer is matched whichever source brought it. */
import { addDays } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import { Feed } from "../../delivery/feed.js";
import type { Line } from "../../delivery/lines.js";
import { takeLines } from "../../delivery/lines.js";
import type { Answer } from "../../outbound/answers.js";
import { endPosition, readCursor, writeCursor } from "../../recovery/cursors.js";
import { workerName } from "../../recovery/health.js";
import { withLock } from "../../recovery/journal.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { hasSubmissionsSince } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";

/** No consumer in a config can have this name. */
export const OUTBOX = "(outbox)";
const DAYS_AWAITED = 30;
const BATCH = 500;

export async function matchAnswers(context: Context): Promise<void> {
  const { journal, now } = context;
  const { database } = journal;
  const end = await endPosition(database);
  const cursor = await readCursor(database, OUTBOX);
  if (cursor.entry === end.entry && cursor.record === end.record) return;
  await withLock(journal, workerName("consumer", OUTBOX), async () => {
    if (await hasSubmissionsSince(database, addDays(easternDay(now()), -DAYS_AWAITED))) return readAnswers(context);
    await database.transaction((sql) => writeCursor(sql, OUTBOX, { ...end, memo: null }));
  });
}

async function readAnswers({ journal, log, now }: Context): Promise<void> {
  const [{ takeAnswer }, { INPUT_FUNCTIONS }] = await Promise.all([
    import("../../outbound/answers.js"),
    import("../../outbound/functions.js"),
  ]);
  const reader = { name: OUTBOX, functions: ["MT548", ...INPUT_FUNCTIONS.map(({ dtc }) => dtc.name)] };
  const feed = await Feed.open(journal, reader, () => undefined);
  for (let lines: Line[]; (lines = await takeLines(feed, BATCH)).length > 0; await feed.commit()) {
    const changed = await journal.database.transaction(async (sql) => {
      const latest = new Map<number, Submission>();
      for (const { json } of lines) {
        const submission = await takeAnswer(sql, JSON.parse(json.toString()) as Answer, now());
        if (submission) latest.set(submission.id, submission);
      }
      return latest.values();
    });
    for (const { id, state, note, alarm } of changed)
      log[alarm ? "error" : "info"](`Submission ${id} is ${state}. ${note ?? ""}`.trim(), {
        submission: id,
        state,
        ...(alarm && { alarm: "submission" }),
      });
  }
  await feed.commit();
}
