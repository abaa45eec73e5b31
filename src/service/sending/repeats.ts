/** Whether DTC may have this input already. */
import { DataError } from "../../errors.js";
import type { Awaited } from "../../outbound/answers/answering.js";
import { ANSWERING } from "../../outbound/answers/functions.js";
import type { UnmatchedAnswer } from "../../recovery/outbox/answers.js";
import { unmatchedSince } from "../../recovery/outbox/answers.js";
import type { Sql } from "../../recovery/database.js";
import { standingRecords } from "../../recovery/outbox/sent-records.js";
import type { NewSubmission, Submission } from "../../recovery/outbox/submissions.js";
import { withSameInput } from "../../recovery/outbox/submissions.js";
import type { Region } from "../../recovery/region.js";

export type Wanted = Omit<NewSubmission, "content" | "region"> & { readonly region: Region };

/** Whole input is known for as long as its submission is kept. Weaker signs, such as equal totals, count for this long. */
const RECENT_MS = 14 * 86_400_000;

export const recentSince = (now: Date): string => new Date(now.getTime() - RECENT_MS).toISOString();

export interface Earlier {
  /** The very same submission, not yet known to have gone. It is to be finished, and no other made. */
  readonly unfinished?: Submission;
  /** Why the input needs --again. */
  readonly refusal?: DataError;
  readonly warning?: string;
}

export async function findEarlier(sql: Sql, wanted: Wanted, awaited: readonly Awaited[], now: Date): Promise<Earlier> {
  const refuse = (reason: string): Earlier => ({ refusal: new DataError(reason, { file: wanted.file }) });
  // A cancelled one that bars itself has had an answer that nobody could read.
  const same = (await withSameInput(sql, wanted)).filter(
    ({ id, state, barredBy }) => state !== "cancelled" || barredBy === id,
  );
  const unfinished = same.find((each) => isUnfinished(each, wanted));
  if (unfinished) return { unfinished };
  if (same[0]) {
    const { id, day, state, signon } = same[0];
    const under = signon === null || signon === wanted.signon ? "" : ` under signon ${signon},`;
    return refuse(
      `this input was submitted on ${day},${under} as submission ${id}, which is ${state}. To send it a second time, give --again.`,
    );
  }
  const unmatched = await acceptedUnmatched(sql, wanted, awaited, now);
  if (unmatched) {
    return refuse(
      `DTC has taken what looks like this input, though the journal has no submission of it: it may have been restored. ${unmatched.description} (record ${unmatched.record}). If this is other input, or is to go a second time, give --again.`,
    );
  }
  if (ANSWERING[wanted.function]!.unit !== "record") return {};
  const standing = new Map(
    (await standingRecords(sql, wanted, recentSince(now))).map((each) => [`${each.key} ${each.party}`, each]),
  );
  const overlap = awaited.flatMap(({ key, party = null, inputKey }, index) => {
    const found = inputKey === undefined ? undefined : standing.get(`${key} ${party}`);
    return found ? [{ ...found, number: index + 1 }] : [];
  });
  const first = overlap.find(({ state }) => state === "rejected") ?? overlap[0];
  if (!first) return {};
  const said = `${overlap.length} of these records were submitted before, and DTC has not refused them. Record ${first.number} is in submission ${first.submission}.`;
  // The likeliest way to send a record twice is to correct one row of a file and submit it all.
  return first.state === "rejected"
    ? refuse(`${said} Submit only the records that were refused. To send the others a second time, give --again.`)
    : { warning: said };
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

async function acceptedUnmatched(
  sql: Sql,
  { function: name, region }: Wanted,
  awaited: readonly Awaited[],
  now: Date,
): Promise<UnmatchedAnswer | undefined> {
  const accepted = new Map(
    (await unmatchedSince(sql, name, recentSince(now)))
      .filter((each) => each.region === region)
      .map((each) => [each.inputKey, each]),
  );
  const found = awaited.flatMap(({ inputKey }) => (inputKey === undefined ? [] : [accepted.get(inputKey)]));
  // Transactions that differ may still share a record.
  return ANSWERING[name]!.unit === "transaction" && !found.every(Boolean) ? undefined : found.find(Boolean);
}
