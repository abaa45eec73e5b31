/** Finds the record that an answer is about, and says what speaks against it. */
import { easternInstant } from "../../catalog/clock.js";
import type { Sql } from "../../recovery/database.js";
import { signonsOfFile } from "../../recovery/files/arrivals.js";
import { latestAnswer } from "../../recovery/outbox/answers.js";
import type { SentRecord } from "../../recovery/outbox/sent-records.js";
import { recordsWithKey } from "../../recovery/outbox/sent-records.js";
import { splitRegion } from "../../recovery/region.js";
import type { Answer, Received } from "./answering.js";
import type { Candidate } from "./choose.js";
import { earlierWord, likeliest, narrowed } from "./choose.js";

export interface Regions {
  /** No source brought it, so it is filed under production unless someone said otherwise. */
  isByHand(record: Received): boolean;
  readonly sendsToProduction: boolean;
}

export interface Match extends Candidate {
  /** Another submission that the answer fits as well. */
  readonly rival: number | undefined;
}

/** A closing record belongs with the answer before it only if they came together. */
const TOGETHER_MS = 300_000;

export async function matchOf(sql: Sql, name: string, answer: Answer, regions: Regions): Promise<Match | undefined> {
  const { record, mode, parties = [] } = answer;
  const fits = (sent: SentRecord): boolean =>
    sent.createdAt <= record.receivedAt &&
    sent.mode === (mode ?? sent.mode) &&
    (sent.party === null || parties.length === 0 || parties.includes(sent.party));
  for (const lead of answer.leads) {
    const found: SentRecord[] = [];
    for (const key of lead.keys) found.push(...(await recordsWithKey(sql, key)).filter(fits));
    const inRegion = found.filter(({ region }) => region === record.source.region);
    const ofTest = found.filter(
      ({ region }) => region === "test" && region !== record.source.region && regions.isByHand(record),
    );
    const candidates = (
      inRegion.length > 0 ? inRegion : ofTest.filter((sent) => isSafeGuess(answer, sent, regions))
    ).flatMap((sent) => {
      const verdict = lead.judge(sent);
      return verdict ? [{ ...verdict, sent }] : [];
    });
    const [chosen, ...others] = likeliest(await byOtherSigns(sql, name, answer, candidates), answer);
    if (!chosen) continue;
    const rivals = others.filter(({ sent }) => sent.submission !== chosen.sent.submission);
    const doubt = chosen.doubt ?? doubtAbout(answer, chosen, rivals, inRegion.length > 0 ? ofTest : []);
    return { ...chosen, ...(doubt && { doubt }), rival: rivals[0]?.sent.submission };
  }
  return undefined;
}

const isWaiting = (sent: SentRecord): boolean => earlierWord(sent, "not yet") === undefined;

/** An answer with no mode may be production's, for input that a restored journal has forgotten. That must be kept. */
function isSafeGuess({ mode }: Answer, sent: SentRecord, { sendsToProduction }: Regions): boolean {
  return !sendsToProduction || (sent.mode === "T" && (mode !== undefined || isWaiting(sent)));
}

async function byOtherSigns(sql: Sql, name: string, answer: Answer, all: Candidate[]): Promise<Candidate[]> {
  const { record, closes, leads } = answer;
  let kept = all;
  if (all.some(({ sent }) => sent.signon !== all[0]!.sent.signon)) {
    const signons = (await signonsOf(sql, record)).map(unpadded);
    kept = narrowed(kept, ({ signon }) => signon !== null && signons.includes(unpadded(signon)));
  }
  const before = closes && kept.length > 1 ? await latestAnswer(sql, name) : undefined;
  if (!before || before.key === leads[0]?.keys[0]) return kept;
  const isTogether = Math.abs(Date.parse(record.receivedAt) - Date.parse(before.receivedAt)) <= TOGETHER_MS;
  return isTogether ? narrowed(kept, ({ submission }) => submission === before.submission) : kept;
}

/** A message has G0000123 for G123. */
const unpadded = (signon: string): string => signon.replace(/^([A-Z]?)0*/, "$1");

/** The accounts that DTC sent it to. A file's record has its file's id, a dash, and a number. */
async function signonsOf(sql: Sql, { id, source }: Received): Promise<string[]> {
  return source.account ? [source.account] : signonsOfFile(sql, ...splitRegion(id.replace(/-\d+$/, "")));
}

function doubtAbout(
  { madeBy }: Answer,
  { sent, word }: Candidate,
  rivals: readonly Candidate[],
  ofTest: readonly SentRecord[],
): string | undefined {
  if ((word !== "yes" && word !== "no") || earlierWord(sent, word) === word) return undefined;
  const test = ofTest.find((each) => isWaiting(each) && each.state !== "queued" && each.state !== "cancelled");
  if (test)
    return `The answer was ingested by hand, and also fits submission ${test.submission}, which went to the test region: find out which region made it.`;
  // A refusal is an alarm in any case. An acceptance is not made one by a clock that is wrong.
  if (madeBy && madeBy < new Date(sent.createdAt) && (word === "no" || madeBy <= easternInstant(sent.day, "00:00")))
    return "DTC made the answer before this was submitted, so it may be about other input: ask DTC before you send anything again.";
  const isOtherInput = (rival: Candidate): boolean =>
    rival.word === word && rival.sent.day === sent.day && rival.sent.about !== sent.about;
  return rivals.some(isOtherInput) ? "The answer does not say which command it is for." : undefined;
}
