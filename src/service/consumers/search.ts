/** Finds records in the journal by decoding them. There is no index, so a function and a day are what make it quick. */
import { easternDay } from "../../catalog/clock.js";
import { isAmong } from "../../catalog/index.js";
import { Feed } from "../../delivery/feed.js";
import { takeLines } from "../../delivery/lines.js";
import type { Entry } from "../../recovery/entries.js";
import { describeRivals, lastLoads, usualRegion } from "../../recovery/files/latest.js";
import { layoutsOf } from "../../recovery/layouts.js";
import type { Region } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { catalogOf } from "./catalog.js";
import type { Conditions, Searched } from "./match.js";
import { matcher } from "./match.js";

export interface Query extends Conditions {
  readonly functions?: readonly string[] | undefined;
  readonly region?: Region | undefined;
  /** A file's creation date, or the day in New York on which a message came. Both ends are included. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** Only the last day's last file of each function and account, in one region. */
  readonly latest?: boolean | undefined;
}

export interface Found {
  readonly json: Buffer;
  readonly record: Searched & { readonly id: string };
}

const BATCH = 2000;

async function latestEntries({ journal: { database }, log }: Context, query: Query): Promise<Set<number>> {
  const { functions, region = await usualRegion(database) } = query;
  const loads = await lastLoads(database, { ...query, region });
  for (const load of loads.filter((each) => !functions || isAmong(each.function, functions))) {
    if (load.records !== null && load.rivals.length > 0) log.warn(describeRivals(load));
    if (load.records === null && functions) log.warn(`The last ${load.function}, ${load.file}, has been pruned.`);
  }
  return new Set(loads.map(({ entry }) => entry));
}

/** Damaged entries are left out, and `onDamaged` is told of them. */
export async function* search(
  context: Context,
  query: Query,
  onDamaged: (entries: number[]) => void,
): AsyncGenerator<Found> {
  const { journal } = context;
  const { functions, region, from = "", to = "9" } = query;
  const isInDays = ({ file, receivedAt }: Entry): boolean => {
    const day = file?.creationDate ?? easternDay(new Date(receivedAt));
    return day >= from && day <= to;
  };
  const latest = query.latest && (await latestEntries(context, query));
  const matches = matcher(query, await layoutsOf(journal));
  // A reader with no name has no cursor, and starts at the beginning.
  const feed = await Feed.open(journal, { name: "", functions, region, ...catalogOf(context) }, () => undefined);
  const damaged: number[] = [];
  feed.onDamaged = ({ position }): void => void damaged.push(position);
  feed.wants = (entry): boolean => (latest ? latest.has(entry.position) : !(query.from ?? query.to) || isInDays(entry));
  for (let lines; (lines = await takeLines(feed, BATCH)).length > 0;) {
    for (const { json } of lines) {
      if (query.cusip !== undefined && !json.includes(query.cusip.trim().toUpperCase())) continue;
      const record = JSON.parse(json.toString()) as Found["record"];
      if (matches(record)) yield { json, record };
    }
  }
  if (feed.damage) throw feed.damage;
  if (damaged.length > 0) onDamaged(damaged);
}
