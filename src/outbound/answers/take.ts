/** Gives an answer to the submission that it is about. Taking the same answer twice changes nothing. */
import type { Sql } from "../../recovery/database.js";
import type { UnmatchedAnswer } from "../../recovery/outbox/answers.js";
import { addAnswer, isTaken } from "../../recovery/outbox/answers.js";
import { countAnswer } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { barSameInput, findSubmission, moveSubmission, noteFact } from "../../recovery/outbox/submissions.js";
import type { Answer } from "./answering.js";
import { earlierWord, likeliest } from "./choose.js";
import type { Readings } from "./functions.js";
import type { Match, Regions } from "./match.js";
import { matchOf } from "./match.js";
import { noteFor } from "./notes.js";
import { EFFECTS, findingOf } from "./table.js";

export interface Policy extends Regions {
  readonly alarmOnUnmatched: boolean;
}

export type Taken = { readonly changed: Submission } | { readonly unmatched: UnmatchedAnswer };

const keyOf = ({ leads }: Answer): string | null => leads[0]?.keys[0] ?? null;

export async function takeAnswer(sql: Sql, readings: Readings, policy: Policy, now: Date): Promise<Taken[]> {
  const { id, source, receivedAt } = readings[0]![1].record;
  if (await isTaken(sql, id)) return [];
  const facts = { record: id, region: source.region, receivedAt };
  const matches = await matchesOf(sql, readings, policy);
  if (matches[0]) {
    const { name, answer, sent } = matches[0];
    await addAnswer(sql, { ...facts, function: name, key: keyOf(answer), submission: sent.submission });
    const taken: Taken[] = [];
    for (const match of matches) {
      const changed = await apply(sql, match.answer, match, now);
      if (changed) taken.push({ changed });
    }
    return taken;
  }
  const [name, answer] = readings.find(([, each]) => each.unmatched) ?? [];
  if (name === undefined || !answer?.unmatched) return [];
  const { description, inputKey = null } = answer.unmatched;
  const key = keyOf(answer);
  const alarm = Number(policy.alarmOnUnmatched && description !== "");
  const unmatched = { ...facts, function: name, key, inputKey, description, alarm };
  await addAnswer(sql, unmatched);
  return [{ unmatched }];
}

type Reading = Match & { readonly name: string; readonly answer: Answer };

/** Functions may share references, so the likeliest takes the answer. News of a transaction can also answer a command. */
async function matchesOf(sql: Sql, readings: Readings, policy: Policy): Promise<Reading[]> {
  const all: Reading[] = [];
  for (const [name, answer] of readings) {
    const match = await matchOf(sql, name, answer, policy);
    if (match) all.push({ ...match, name, answer });
  }
  return [false, true].flatMap((ofTransaction) => {
    const alike = all.filter(({ answer }) => (answer.ofTransaction ?? false) === ofTransaction);
    const [chosen, rival] = alike[0] ? likeliest(alike, alike[0].answer) : [];
    if (!chosen || !rival || chosen.word === "not yet") return chosen ?? [];
    return { ...chosen, doubt: `The answer also fits an ${rival.name}.`, rival: rival.sent.submission };
  });
}

/** Returns the submission if the answer changed it. */
async function apply(
  sql: Sql,
  answer: Answer,
  { sent, word, doubt, rival }: Match,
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
  const note = alarm
    ? noteFor({ before, finding, number: sent.number, says: answer.says, doubt, twins, rival })
    : standing;
  return moveSubmission(sql, before, { state, note, alarm: note !== null, answer: answer.record.id }, now);
}
