/** Takes the answers among the records that the outbox has not read, and logs what they did. */
import type { Config } from "../../config/schema.js";
import { Feed } from "../../delivery/feed.js";
import { takeLines } from "../../delivery/lines.js";
import type { Log } from "../../log.js";
import type { Received } from "../../outbound/answers/answering.js";
import { ANSWERING, answersIn } from "../../outbound/answers/functions.js";
import type { Policy, Taken } from "../../outbound/answers/take.js";
import { takeAnswer } from "../../outbound/answers/take.js";
import type { Sql } from "../../recovery/database.js";
import type { Context } from "../context.js";
import { canSend } from "./destinations.js";

const BATCH = 500;

export async function readAnswers(context: Context, reader: string): Promise<void> {
  const { config, journal, log, now } = context;
  const functions = Object.values(ANSWERING).flatMap(({ answeredBy }) => answeredBy);
  const feed = await Feed.open(journal, { name: reader, functions }, () => undefined);
  const policy = policyOf(config);
  for (let records: Received[]; (records = await nextRecords(feed)).length > 0; await feed.commit())
    logTaken(log, await journal.database.transaction((sql) => takeAll(sql, records, policy, now())));
  await feed.commit();
}

/** A batch never ends inside a CF2DAR acknowledgement, which is judged whole. Its returned payments play no part. */
export async function nextRecords(feed: Feed): Promise<Received[]> {
  const records: Received[] = [];
  for (;;) {
    const more = (await takeLines(feed, BATCH)).map(({ json }) => JSON.parse(json.toString()) as Received);
    records.push(...more.filter(({ type }) => type !== "rejectedPayment" && type !== "payment"));
    const last = more.at(-1);
    if (last?.function !== "CF2DAR" || last.type === "audit" || last.type === "error") return records;
  }
}

export async function takeAll(sql: Sql, records: readonly Received[], policy: Policy, now: Date): Promise<Taken[]> {
  const all: Taken[] = [];
  for (const readings of answersIn(records)) {
    const taken = await takeAnswer(sql, readings, policy, now);
    if (taken) all.push(taken);
  }
  return all;
}

export function policyOf({ sources, outbound }: Config): Policy {
  const sendsToProduction = sources.some((each) => canSend(each) && !each.testRegion);
  return {
    alarmOnUnmatched: outbound.alarmOnUnmatched,
    // `ingest` files under production whatever comes with no --region. Nothing real can be affected by this guess.
    mayBeOfTest: ({ source }, { region, mode }) =>
      region === "test" && (mode === "T" || !sendsToProduction) && !sources.some(({ name }) => name === source.name),
  };
}

export function logTaken(log: Log, all: readonly Taken[]): void {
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
