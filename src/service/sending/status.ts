/** What `status` says of the outbox. */
import { hash } from "node:crypto";
import { isMarked, mark } from "../../recovery/marks.js";
import { countUnmatchedAlarms } from "../../recovery/outbox/answers.js";
import type { State, Submission } from "../../recovery/outbox/submissions.js";
import { latestSubmissions } from "../../recovery/outbox/submissions.js";
import type { Region } from "../../recovery/region.js";
import type { Finding } from "../alarms/alarm.js";
import type { Context } from "../context.js";
import type { Wait } from "./waits.js";
import { noteUncollected, overdueWaits, uncollected } from "./waits.js";

export interface SubmissionStatus {
  readonly id: number;
  readonly function: string;
  readonly source: string;
  readonly mode: "test" | "production";
  /** Null only in a journal of format 1 whose outbox has not run since. */
  readonly region: Region | null;
  readonly state: Exclude<State, "sending">;
  readonly note: string | null;
  readonly alarm: boolean;
  readonly day: string;
  readonly signon: string | null;
  readonly transmissionId: string | null;
  readonly records: number;
  readonly totalAmount: string | null;
  /** The names of the rules that were set aside for it. */
  readonly waived: string[];
  readonly file: string;
  readonly createdAt: string;
  readonly updatedAt: string;
}

/** The latest few and all that need attention, newest first, each with the overdue waits that nobody has seen. */
async function withWaits(context: Context, count: number): Promise<[Submission, Wait[]][]> {
  const latest = await latestSubmissions(context.journal.database, count);
  const lying = new Map((await uncollected(context)).map((each) => [each.id, each]));
  const shownAnyway = latest[0] ? latest[0].id - count : 0;
  const found: [Submission, Wait[]][] = [];
  for (const each of new Map([...lying, ...latest.map((each) => [each.id, each] as const)]).values()) {
    const overdue = await overdueWaits(context, each, lying.has(each.id));
    const waits = overdue.filter(({ kind }) => !each.seenWaits.includes(kind));
    const isUnsent = each.state === "queued" || each.state === "sending";
    if (each.id > shownAnyway || each.alarm === 1 || isUnsent || waits.length > 0) found.push([each, waits]);
  }
  return found.sort(([a], [b]) => b.id - a.id);
}

export interface OutboxStatus {
  readonly submissions: SubmissionStatus[];
  readonly alarms: Finding[];
}

export async function outboxStatus(context: Context, count: number): Promise<OutboxStatus> {
  const all = (await withWaits(context, count)).map(([each, waits]) => [submissionStatus(each, waits), waits] as const);
  const alarms = [
    ...all.filter(([{ alarm }]) => alarm).map(([each, waits]) => submissionAlarm(each, waits)),
    ...(await countUnmatchedAlarms(context.journal.database)).map(
      ({ function: name, count: answers, newest }): Finding => {
        const message = `${answers === 1 ? "An answer" : `${answers} answers`} for ${name} matched nothing that was sent. See \`dtclink submissions unmatched\`.`;
        return { id: `unmatched:${name}`, trouble: "unmatched", newest, message, summary: message };
      },
    ),
  ];
  return { submissions: all.map(([each]) => each), alarms };
}

/** The note is kept out of the summary, since DTC's answer may quote a record. */
function submissionAlarm(each: SubmissionStatus, waits: readonly Wait[]): Finding {
  const { id, state, note } = each;
  const what = `Submission ${id} (${each.function}, ${each.mode}, by ${each.source}) is ${state}.`;
  return {
    id: `submission:${id}`,
    trouble: state === "in doubt" ? "in-doubt" : state === "rejected" ? "rejected" : "submission",
    spell: hash("sha256", `${each.createdAt} ${state} ${note}`).slice(0, 16),
    message: `Submission ${id} is ${state}. ${note ?? ""}`,
    summary: [what, ...waits.map(({ message }) => message)].join(" "),
  };
}

/** Logs each overdue wait once. */
export async function raiseOutboxAlarms(context: Context): Promise<void> {
  const { journal, log, now } = context;
  await noteUncollected(context);
  for (const [{ id, tag, state }, waits] of await withWaits(context, 0)) {
    for (const { kind, message } of waits) {
      const key = `${kind} ${id} ${tag}`;
      if (await isMarked(journal.database, key)) continue;
      log.error(`Submission ${id} is ${state}. ${message}`, { submission: id, alarm: kind });
      await journal.database.transaction((sql) => mark(sql, key, now()));
    }
  }
}

const SENDING =
  "Sending has begun and is not confirmed. The next `submit` or `run` finds out, and never sends it twice.";

export function submissionStatus(each: Submission, waits: readonly Wait[] = []): SubmissionStatus {
  const { id, source, region, day, signon, file, records, state, createdAt, updatedAt } = each;
  const isTransmission = each.transmissionId !== null;
  return {
    id,
    function: each.function,
    source,
    mode: each.mode === "T" ? "test" : "production",
    region,
    state: state === "sending" ? "in doubt" : state,
    note:
      [state === "sending" ? SENDING : each.note, ...waits.map(({ message }) => message)].filter(Boolean).join(" ") ||
      null,
    alarm: each.alarm === 1 || waits.length > 0,
    day,
    signon,
    transmissionId: isTransmission ? String(each.transmissionId).padStart(3, "0") : null,
    records,
    totalAmount: isTransmission ? each.amount : null,
    waived: JSON.parse(each.waived) as string[],
    file,
    createdAt,
    updatedAt,
  };
}
