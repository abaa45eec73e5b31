/** Messages into the journal: repeats dropped, gaps noticed and filled, the position moved. All in the caller's transaction. */
import type { Sql } from "../database.js";
import type { Damaged } from "../integrity/damage.js";
import { clearDamage, knownDamage } from "../integrity/damage.js";
import type { Origin } from "../region.js";
import type { Gap, Series } from "./gaps.js";
import { fillGaps, noticeGaps } from "./gaps.js";
import { heldAs, holdMessages, isHolding, repairHeld } from "./held.js";
import { digestIn, knownDigest, remember, runsCovering } from "./identities.js";
import type { Arrival } from "./identity.js";
import { identify, otherVersion } from "./identity.js";
import { hasSeenQueue, highestOf, noteQueue, setHighest } from "./positions.js";
import { appendMessages, repairMessages } from "./stored.js";

export type { Arrival };

/**
 * - `mailbox`: every number from 1 was asked for, and a gap can be asked for again, so what follows it waits.
 * - `queue`: reading may have begun in the middle of a day, and a gap can only be reported.
 * - `extra`: a range fetched again, or an item out of quarantine. It moves no position.
 * - `release`: the same, but a person has said that a message which conflicts is to be delivered too.
 */
export type Flow = "mailbox" | "queue" | "extra" | "release";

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
  /** What repeats have made whole again. */
  readonly repaired: Damaged[];
  /** Messages may be waiting that this has set free. */
  readonly mayRelease: boolean;
}

export async function admitMessages(
  sql: Sql,
  admission: Admission,
  given: readonly Arrival[],
): Promise<AdmittedMessages> {
  const { source, region, receivedAt, flow } = admission;
  const isExtra = flow === "extra" || flow === "release";
  const arrivals = await identify(sql, region, given, isExtra);
  /** What is stored for each. */
  const fresh = new Map<Arrival, Arrival>();
  const [repeats, conflicts, gaps]: [Arrival[], Arrival[], Gap[]] = [[], [], []];
  let filled = false;
  for (const [stream, ofStream] of byStream(arrivals)) {
    const sorted = await sortOut(sql, stream, ofStream);
    await remember(sql, receivedAt, sorted.added);
    for (const arrival of sorted.added) fresh.set(arrival, arrival);
    for (const arrival of sorted.repeats) repeats.push(arrival);
    for (const arrival of sorted.differing) {
      const version = otherVersion(arrival);
      if (await knownDigest(sql, version)) repeats.push(version);
      else if (flow !== "release") conflicts.push(arrival);
      else {
        await remember(sql, receivedAt, [version]);
        fresh.set(arrival, version);
      }
    }
    const series = ofStream[0]!.series && { ...ofStream[0]!.series, region };
    if (!series) continue;
    const sequences = ofStream.map(({ sequence }) => sequence);
    await noteQueue(sql, source, series);
    if (sorted.added.length > 0) filled = (await fillGaps(sql, series, sequences, receivedAt)) || filled;
    if (!isExtra) gaps.push(...(await advance(sql, admission, series, sequences)));
  }
  const messages = arrivals.flatMap((arrival) => fresh.get(arrival) ?? []);
  const waits = flow !== "queue" && (gaps.length > 0 || (await isHolding(sql, admission)));
  await (waits ? holdMessages : appendMessages)(sql, { source, region }, receivedAt, messages);
  const repaired = repeats.length > 0 ? await repair(sql, admission, repeats) : [];
  return {
    stored: fresh.size,
    repeats: repeats.length,
    conflicts,
    gaps,
    repaired,
    mayRelease: filled || repaired.length > 0,
  };
}

/** `arrivals` are of one stream, in the order of their numbers. */
async function sortOut(
  sql: Sql,
  stream: string,
  arrivals: readonly Arrival[],
): Promise<Record<"added" | "repeats" | "differing", Arrival[]>> {
  const known = await runsCovering(sql, stream, arrivals[0]!.sequence, arrivals.at(-1)!.sequence);
  const [added, repeats, differing]: [Arrival[], Arrival[], Arrival[]] = [[], [], []];
  for (const arrival of arrivals) {
    const before = added.at(-1);
    const digest = before?.sequence === arrival.sequence ? before.digest : digestIn(known, arrival.sequence);
    (!digest ? added : digest.equals(arrival.digest) ? repeats : differing).push(arrival);
  }
  return { added, repeats, differing };
}

async function repair(sql: Sql, admission: Admission, repeats: readonly Arrival[]): Promise<Damaged[]> {
  const repaired: Damaged[] = [];
  for (const damage of await knownDamage(sql)) {
    const copy = damage.kind === "held" && repeats.find((each) => heldAs(each).key === damage.key);
    if (copy) await repairHeld(sql, admission, admission.receivedAt, copy);
    else if (damage.kind !== "entry" || !(await repairMessages(sql, Number(damage.key), repeats))) continue;
    await clearDamage(sql, damage);
    repaired.push(damage);
  }
  return repaired;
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
  const joinsLate = saved === undefined && flow === "queue" && !(await hasSeenQueue(sql, source, series));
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
