/** Whether DTC may have this input already. */
import { codePage } from "../../codec/code-page.js";
import { DataError } from "../../errors.js";
import type { Awaited } from "../../outbound/answers/answering.js";
import { ANSWERING } from "../../outbound/answers/functions.js";
import type { Built } from "../../outbound/batch.js";
import type { Sql } from "../../recovery/database.js";
import type { UnmatchedAnswer } from "../../recovery/outbox/answers.js";
import { unmatchedSince } from "../../recovery/outbox/answers.js";
import { standingRecords } from "../../recovery/outbox/sent-records.js";
import type { NewSubmission, Submission } from "../../recovery/outbox/submissions.js";
import { standingSubmissions, withSameInput } from "../../recovery/outbox/submissions.js";
import type { Region } from "../../recovery/region.js";
import { soundRecords } from "../../recovery/submitted.js";

export type Wanted = Omit<NewSubmission, "content" | "region"> & { readonly region: Region };

/** Whole input is known for as long as its submission is kept. Weaker signs, such as equal totals, count for this long. */
const RECENT_MS = 14 * 86_400_000;

/** No more earlier payments than this are compared, which bounds the memory and the time under the write lock. */
const MOST_PAYMENTS = 200_000;

export const recentSince = (now: Date): string => new Date(now.getTime() - RECENT_MS).toISOString();

export interface Earlier {
  /** The very same submission, not yet known to have gone. It is to be finished, and no other made. */
  readonly unfinished?: Submission;
  /** Why the input needs --again. */
  readonly refusal?: DataError;
  readonly warning?: string;
}

export async function findEarlier(
  sql: Sql,
  wanted: Wanted,
  awaited: readonly Awaited[],
  built: Built,
  now: Date,
): Promise<Earlier> {
  const refuse = (reason: string): Earlier => ({ refusal: new DataError(reason, { file: wanted.file }) });
  // A cancelled one that bars itself has had an answer that nobody could read.
  const same = (await withSameInput(sql, wanted)).filter(
    ({ id, state, barredBy }) => state !== "cancelled" || barredBy === id,
  );
  const unfinished = same.find((each) => isUnfinished(each, wanted));
  if (unfinished) return { unfinished };
  if (same[0]) {
    const { id, day, state, signon, region } = same[0];
    const to = region === wanted.region ? "" : ` to the ${region} region,`;
    const under = signon === null || signon === wanted.signon ? "" : ` under signon ${signon},`;
    return refuse(
      `this input was submitted on ${day},${under}${to} as submission ${id}, which is ${state}. To send it a second time, give --again.`,
    );
  }
  const unmatched = await forgottenBy(sql, wanted, awaited, now);
  if (unmatched) {
    return refuse(
      `DTC has had what looks like this input, though the journal has no submission of it: it may have been restored. ${unmatched.description || "DTC has reported on it"} (record ${unmatched.record}). If this is other input, or is to go a second time, give --again.`,
    );
  }
  const { unit, refusesRepeats } = ANSWERING[wanted.function]!;
  if (unit !== "record") return unit === "submission" ? repeatedPayments(sql, wanted, built, now) : {};
  const records = await standingRecords(sql, wanted, recentSince(now));
  const standing = new Map(records.map((each) => [`${each.key} ${each.party}`, each]));
  const overlap = awaited.flatMap(({ key, party = null, inputKey }, index) => {
    const found = inputKey === undefined ? undefined : standing.get(`${key} ${party}`);
    return found ? [{ ...found, number: index + 1 }] : [];
  });
  const first = overlap.find(({ state }) => state === "rejected") ?? overlap[0];
  if (!first) return {};
  const said = describeOverlap(overlap.length, first);
  // The likeliest way to send a record twice is to correct one row of a file and submit it all.
  if (first.state === "rejected")
    return refuse(`${said} Submit only the records that were refused. To send the others a second time, give --again.`);
  const whole = new Set(refusesRepeats && records.map(({ key, about }) => `${key} ${about}`));
  return awaited.some(({ key, about }) => whole.has(`${key} ${about}`))
    ? refuse(`${said} Submit only the new records. To send the others a second time, give --again.`)
    : { warning: said };
}

function describeOverlap(count: number, first: { number: number; submission: number }): string {
  return `${count} of these records were submitted before, and DTC has not refused them. Record ${first.number} is in submission ${first.submission}.`;
}

/** A transmission is answered whole, so its payments have no keys, and their bytes are compared. */
async function repeatedPayments(sql: Sql, wanted: Wanted, { records, page }: Built, now: Date): Promise<Earlier> {
  const earlier = new Map<string, number>();
  let room = MOST_PAYMENTS;
  for (const { id, encoding, records: count } of await standingSubmissions(sql, wanted, recentSince(now))) {
    if (count > room) continue;
    room -= count;
    const theirs = codePage(encoding);
    for (const bytes of (await soundRecords(sql, id)) ?? []) earlier.set(theirs.decode(bytes), id);
  }
  if (earlier.size === 0) return {};
  const overlap = records.flatMap((bytes, index) => {
    const submission = earlier.get(page.decode(bytes));
    return submission === undefined ? [] : [{ submission, number: index + 1 }];
  });
  return overlap[0] ? { warning: describeOverlap(overlap.length, overlap[0]) } : {};
}

/** The same rows may make other records, or another header, with another signon, addressee or transmission id. */
function isUnfinished(earlier: Submission, wanted: Wanted): boolean {
  return (
    (earlier.state === "queued" || earlier.state === "sending") &&
    earlier.source === wanted.source &&
    earlier.signon === wanted.signon &&
    earlier.recordsDigest === wanted.recordsDigest &&
    earlier.transmissionId === (wanted.transmissionId ?? earlier.transmissionId)
  );
}

/** An answer that matched no submission, and by which some of this input may stand at DTC. */
async function forgottenBy(
  sql: Sql,
  { function: name, region }: Wanted,
  awaited: readonly Awaited[],
  now: Date,
): Promise<UnmatchedAnswer | undefined> {
  const unmatched = (await unmatchedSince(sql, name, recentSince(now))).filter((each) => each.region === region);
  const answersBy = (field: "inputKey" | "key"): (UnmatchedAnswer | undefined)[] => {
    const answers = new Map(unmatched.map((each) => [each[field], each]));
    return awaited.flatMap((each) => (each.inputKey === undefined ? [] : [answers.get(each[field]!)]));
  };
  const accepted = answersBy("inputKey");
  // Transactions that differ may still share a record.
  if (ANSWERING[name]!.unit !== "record") return accepted.every(Boolean) ? accepted[0] : undefined;
  // Where DTC returns only what it rejects, the records that went with a rejected one stand.
  const answered = answersBy("key");
  return accepted.find(Boolean) ?? (answered.every(Boolean) ? undefined : answered.find(Boolean));
}
