/** A message's identity in the journal: its own, with its region and any wrap of its number. */
import type { Sql } from "../database.js";
import type { Region } from "../region.js";
import { inRegion } from "../region.js";
import type { Series } from "./gaps.js";
import { gapsOf } from "./gaps.js";
import { highestKnown, knownDigest } from "./identities.js";
import { LAP, unwrap } from "./laps.js";
import type { Numbered, StoredMessage } from "./stored.js";

/** A message as its own bytes identify it. */
export interface Arrival extends StoredMessage, Numbered {
  readonly series: Omit<Series, "region"> | undefined;
  /** Of the data alone, since a reprint's prefix differs. */
  readonly digest: Buffer;
}

/** The same messages in the same order. `asked` says that they were fetched again, and so may be for a gap. */
export async function identify(
  sql: Sql,
  region: Region,
  arrivals: readonly Arrival[],
  asked: boolean,
): Promise<Arrival[]> {
  const highest = new Map<string, number>();
  const identified: Arrival[] = [];
  for (const given of arrivals) {
    let arrival = region === "production" ? given : { ...given, stream: inRegion(region, given.stream) };
    const { stream, series } = arrival;
    if (series) {
      const before = highest.get(stream) ?? (await highestKnown(sql, stream));
      const likeliest = unwrap(arrival.sequence, before);
      if (likeliest >= LAP) {
        const sequence = await lapOf(sql, arrival, likeliest, asked ? { ...series, region } : undefined);
        const id = `${given.stream}-${String(sequence).padStart(6, "0")}`;
        arrival = { ...arrival, sequence, envelope: { ...arrival.envelope, id } };
      }
      highest.set(stream, Math.max(before, arrival.sequence));
    }
    identified.push(arrival);
  }
  return identified;
}

/** The same data under the same number is a repeat from whichever lap had it. */
async function lapOf(
  sql: Sql,
  { stream, sequence: number, digest }: Arrival,
  likeliest: number,
  asked: Series | undefined,
): Promise<number> {
  const laps: number[] = [];
  for (let sequence = likeliest; sequence >= number; sequence -= LAP) laps.push(sequence);
  for (const sequence of laps) if ((await knownDigest(sql, { stream, sequence }))?.equals(digest)) return sequence;
  const gaps = asked ? await gapsOf(sql, asked) : [];
  return laps.find((sequence) => gaps.some(({ first, last }) => sequence >= first && sequence <= last)) ?? likeliest;
}

/** A conflicting message under an identity of its own, which follows from its data. */
export function otherVersion(arrival: Arrival): Arrival {
  const { stream, sequence, envelope, digest } = arrival;
  const mark = `v${digest.toString("hex")}`;
  return {
    ...arrival,
    stream: `${stream}-${sequence}-${mark}`,
    sequence: 0,
    series: undefined,
    envelope: { ...envelope, id: `${envelope.id}-${mark}` },
  };
}
