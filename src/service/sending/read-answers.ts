/** Takes the answers among the records that the outbox has not read, and logs what they did. */
import type { Config } from "../../config/schema.js";
import { Feed } from "../../delivery/feed/feed.js";
import { takeLines } from "../../delivery/feed/lines.js";
import type { Log } from "../../log.js";
import type { Received } from "../../outbound/answers/answering.js";
import { ANSWERING, answersIn } from "../../outbound/answers/functions.js";
import type { Policy, Taken } from "../../outbound/answers/take.js";
import { takeAnswer } from "../../outbound/answers/take.js";
import { endPosition } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import type { DamageError } from "../../recovery/integrity/damage.js";
import type { Context } from "../context.js";
import { canSend } from "./destinations.js";

const BATCH = 500;
const ANSWERS = Object.values(ANSWERING).flatMap(({ answeredBy }) => answeredBy);

/** Returns the damage, if there is any that keeps every answer from being read. */
export async function readAnswers(context: Context, reader: string): Promise<DamageError | undefined> {
  const { config, journal } = context;
  const open = (): Promise<Feed> => Feed.open(journal, { name: reader, functions: ANSWERS }, () => undefined);
  const policy = policyOf(config);
  const feed = await open();
  await takeFrom(context, feed, policy, () => feed.commit());
  await feed.commit();
  if (!feed.damage) return undefined;
  // The cursor waits at a damaged entry for its repair. The answers behind it cannot, so the memo has the last entry read.
  const { entry } = await endPosition(journal.database);
  const ahead = await open();
  ahead.wants = ({ position }): boolean => position > (Number(feed.memo) || 0);
  ahead.onDamaged = (): void => undefined;
  await takeFrom(context, ahead, policy);
  if (!ahead.damage) await feed.note(String(entry));
  return ahead.damage;
}

export async function takeFrom(
  { journal, log, now }: Context,
  feed: Feed,
  policy: Policy,
  afterBatch?: () => Promise<void>,
): Promise<void> {
  for (let records: Received[]; (records = await nextRecords(feed)).length > 0; await afterBatch?.())
    logTaken(log, await journal.database.transaction((sql) => takeAll(sql, records, policy, now())));
}

/** A batch never ends inside a CF2DAR acknowledgement, which is judged whole. Its returned payments play no part. */
async function nextRecords(feed: Feed): Promise<Received[]> {
  const records: Received[] = [];
  for (;;) {
    const more = (await takeLines(feed, BATCH)).map(({ json }) => JSON.parse(json.toString()) as Received);
    records.push(...more.filter(({ type }) => type !== "rejectedPayment" && type !== "payment"));
    const last = more.at(-1);
    if (last?.function !== "CF2DAR" || last.type === "audit" || last.type === "error") return records;
  }
}

async function takeAll(sql: Sql, records: readonly Received[], policy: Policy, now: Date): Promise<Taken[]> {
  const all: Taken[] = [];
  for (const readings of answersIn(records)) {
    all.push(...(await takeAnswer(sql, readings, policy, now)));
  }
  return all;
}

export function policyOf({ sources, outbound }: Config): Policy {
  return {
    alarmOnUnmatched: outbound.alarmOnUnmatched,
    sendsToProduction: sources.some((each) => canSend(each) && !each.testRegion),
    isByHand: ({ source }) => !sources.some(({ name }) => name === source.name),
  };
}

function logTaken(log: Log, all: readonly Taken[]): void {
  const latest = new Map(all.flatMap((each) => ("changed" in each ? [[each.changed.id, each.changed]] : [])));
  for (const { id, state, note, alarm } of latest.values())
    log[alarm ? "error" : "info"](`Submission ${id} is ${state}. ${note ?? ""}`.trim(), {
      submission: id,
      state,
      ...(alarm && { alarm: "submission" }),
    });
  const [first, ...others] = all.flatMap((each) =>
    "unmatched" in each && each.unmatched.alarm ? [each.unmatched] : [],
  );
  if (!first) return;
  const more = others.length > 0 ? ` Nor do ${others.length} more.` : "";
  log.error(`An answer for ${first.function} matches nothing that was sent. ${first.description}.${more}`, {
    alarm: "unmatched",
    function: first.function,
  });
}
