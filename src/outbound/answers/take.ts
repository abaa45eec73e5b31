/** Gives an answer to the submission that it is about. Taking the same answer twice changes nothing. */
import type { Sql } from "../../recovery/database.js";
import type { UnmatchedAnswer } from "../../recovery/outbox/answers.js";
import { addAnswer, isTaken, latestAnswer } from "../../recovery/outbox/answers.js";
import type { SentRecord } from "../../recovery/outbox/sent-records.js";
import { countAnswer, recordsWithKey } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { barSameInput, findSubmission, moveSubmission, noteFact } from "../../recovery/outbox/submissions.js";
import type { Answer, Received } from "./answering.js";
import type { Candidate } from "./choose.js";
import { earlierWord, likeliest } from "./choose.js";
import type { Readings } from "./functions.js";
import { noteFor } from "./notes.js";
import { EFFECTS, findingOf } from "./table.js";

export interface Policy {
  /** Whether an answer that is filed under production may be from the test region, and for this record. */
  mayBeOfTest(record: Received, sent: SentRecord): boolean;
  readonly alarmOnUnmatched: boolean;
}

export type Taken = { readonly changed: Submission } | { readonly unmatched: UnmatchedAnswer };

/** A closing record belongs with the answer before it only if they came together. */
const TOGETHER_MS = 300_000;

export async function takeAnswer(sql: Sql, readings: Readings, policy: Policy, now: Date): Promise<Taken | undefined> {
  const { id, source, receivedAt } = readings[0]![1].record;
  if (await isTaken(sql, id)) return undefined;
  const facts = { record: id, region: source.region, receivedAt };
  for (const [name, answer] of readings) {
    const [chosen, ...rivals] = await candidatesFor(sql, name, answer, policy);
    if (!chosen) continue;
    await addAnswer(sql, { ...facts, function: name, submission: chosen.sent.submission });
    const changed = await apply(sql, answer, chosen, rivals, now);
    return changed && { changed };
  }
  const [name, answer] = readings.find(([, each]) => each.unmatched) ?? [];
  if (name === undefined || !answer?.unmatched) return undefined;
  const { description, inputKey = null } = answer.unmatched;
  const key = answer.leads[0]?.keys[0] ?? null;
  const unmatched = { ...facts, function: name, key, inputKey, description, alarm: Number(policy.alarmOnUnmatched) };
  await addAnswer(sql, unmatched);
  return { unmatched };
}

async function candidatesFor(sql: Sql, name: string, answer: Answer, policy: Policy): Promise<Candidate[]> {
  const { record, mode, parties = [] } = answer;
  const fits = (sent: SentRecord): boolean =>
    sent.createdAt <= record.receivedAt &&
    sent.mode === (mode ?? sent.mode) &&
    (sent.party === null || parties.length === 0 || parties.includes(sent.party));
  for (const lead of answer.leads) {
    const found: SentRecord[] = [];
    for (const key of lead.keys) found.push(...(await recordsWithKey(sql, key)).filter(fits));
    const inRegion = found.filter(({ region }) => region === record.source.region);
    const candidates = (
      inRegion.length > 0 ? inRegion : found.filter((sent) => policy.mayBeOfTest(record, sent))
    ).flatMap((sent) => {
      const verdict = lead.judge(sent);
      return verdict ? [{ ...verdict, sent }] : [];
    });
    const best = likeliest(candidates, answer);
    if (best.length > 1 && answer.closes) return withTheAnswerBefore(sql, name, record, best);
    if (best.length > 0) return best;
  }
  return [];
}

async function withTheAnswerBefore(sql: Sql, name: string, record: Received, all: Candidate[]): Promise<Candidate[]> {
  const before = await latestAnswer(sql, name);
  if (!before || Date.parse(record.receivedAt) - Date.parse(before.receivedAt) > TOGETHER_MS) return all;
  const same = all.filter(({ sent }) => sent.submission === before.submission);
  return same.length > 0 ? same : all;
}

/** Returns the submission if the answer changed it. */
async function apply(
  sql: Sql,
  answer: Answer,
  { sent, word, doubt }: Candidate,
  rivals: readonly Candidate[],
  now: Date,
): Promise<Submission | undefined> {
  const before = (await findSubmission(sql, sent.submission))!;
  const earlier = earlierWord(sent, word);
  const finding = findingOf(word, { ...before, word: earlier });
  if (word === "yes" && earlier !== "yes") await countAnswer(sql, sent, { accepted: 1, rejected: earlier ? -1 : 0 });
  if (finding === "refused") await countAnswer(sql, sent, { accepted: 0, rejected: 1 });
  const { state = before.state, alarm = doubt !== undefined, revives } = EFFECTS[before.state][finding];
  if (state === before.state && !alarm) return undefined;
  const twins = revives && (await barSameInput(sql, before));
  if (revives && state === before.state) await noteFact(sql, before.id, "barredBy", before.id);
  // An answer settles a doubt about sending. Any other alarm stays until a person has seen it.
  const standing = before.alarm === 1 && before.state !== "in doubt" ? before.note : null;
  const rival = rivals.find((each) => each.sent.submission !== before.id)?.sent.submission;
  const note = alarm
    ? noteFor({ before, finding, number: sent.number, says: answer.says, doubt, twins, rival })
    : standing;
  return moveSubmission(sql, before, { state, note, alarm: note !== null, answer: answer.record.id }, now);
}
