/** Messages into the journal: repeats dropped, gaps noticed and filled, the position moved. All in the caller's transaction. */
import type { Sql } from "./database.js";
import type { Gap, Series } from "./gaps.js";
import { fillGaps, noticeGaps } from "./gaps.js";
import { digestIn, remember, runsCovering } from "./identities.js";
import type { Numbered, StoredMessage } from "./messages.js";
import { appendMessages, holdMessages, isHolding } from "./messages.js";
import { hasSeenQueue, highestOf, setHighest } from "./positions.js";
import type { Origin } from "./region.js";

export interface Arrival extends StoredMessage, Numbered {
  readonly series: Series | undefined;
  /** Of the data alone, since a reprint's prefix differs. */
  readonly digest: Buffer;
}

/**
 * - `mailbox`: every number from 1 was asked for, and a gap can be asked for again, so what follows it waits.
 * - `queue`: reading may have begun in the middle of a day, and a gap can only be reported.
 * - `extra`: a range fetched again, or an item out of quarantine. It moves no position.
 */
export type Flow = "mailbox" | "queue" | "extra";

export interface Admission extends Origin {
  readonly receivedAt: string;
  readonly flow: Flow;
}

export interface AdmittedMessages {
  readonly stored: number;
  readonly repeats: number;
  /** Known identities with other data. They are neither stored nor dropped: the caller must quarantine them. */
  readonly conflicts: Arrival[];
  readonly gaps: Gap[];
}

export async function admitMessages(
  sql: Sql,
  admission: Admission,
  arrivals: readonly Arrival[],
): Promise<AdmittedMessages> {
  const { source, receivedAt, flow } = admission;
  const fresh = new Set<Arrival>();
  const conflicts: Arrival[] = [];
  const gaps: Gap[] = [];
  for (const [stream, ofStream] of byStream(arrivals)) {
    const sequences = ofStream.map(({ sequence }) => sequence);
    const known = await runsCovering(sql, stream, sequences[0]!, sequences.at(-1)!);
    const added: Arrival[] = [];
    for (const arrival of ofStream) {
      const before = added.at(-1);
      const digest = before?.sequence === arrival.sequence ? before.digest : digestIn(known, arrival.sequence);
      if (!digest) fresh.add(arrival);
      if (!digest) added.push(arrival);
      else if (!digest.equals(arrival.digest)) conflicts.push(arrival);
    }
    await remember(sql, receivedAt, added);
    const series = ofStream[0]?.series;
    if (series && added.length > 0) await fillGaps(sql, series, sequences, receivedAt);
    if (series && flow !== "extra") gaps.push(...(await advance(sql, admission, series, sequences)));
  }
  const messages = arrivals.filter((arrival) => fresh.has(arrival));
  const waits = flow !== "queue" && (gaps.length > 0 || (await isHolding(sql, source)));
  await (waits ? holdMessages : appendMessages)(sql, admission, receivedAt, messages);
  return { stored: fresh.size, repeats: arrivals.length - fresh.size - conflicts.length, conflicts, gaps };
}

/** Each stream's messages, in the order of their numbers. */
function byStream(arrivals: readonly Arrival[]): Map<string, Arrival[]> {
  const streams = new Map<string, Arrival[]>();
  for (const arrival of arrivals) {
    const others = streams.get(arrival.stream);
    if (others) others.push(arrival);
    else streams.set(arrival.stream, [arrival]);
  }
  for (const each of streams.values()) each.sort((a, b) => a.sequence - b.sequence);
  return streams;
}

async function advance(
  sql: Sql,
  { source, receivedAt, flow }: Admission,
  series: Series,
  sequences: readonly number[],
): Promise<Gap[]> {
  const saved = await highestOf(sql, source, series);
  const joinsLate = saved === undefined && flow === "queue" && !(await hasSeenQueue(sql, source, series.queue));
  let highest = saved ?? (joinsLate ? sequences[0]! : 0);
  const gaps: Gap[] = [];
  for (const sequence of sequences) {
    if (sequence > highest + 1) {
      gaps.push(
        ...(await noticeGaps(sql, {
          ...series,
          source,
          first: highest + 1,
          last: sequence - 1,
          noticedAt: receivedAt,
        })),
      );
    }
    highest = Math.max(highest, sequence);
  }
  if (highest !== saved) await setHighest(sql, source, { ...series, highest });
  return gaps;
}
