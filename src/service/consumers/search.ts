/** Finds records in the journal by decoding them. There is no index, so a function and a day are what make it quick. */
import { easternDay } from "../../catalog/clock.js";
import { isAmong } from "../../catalog/index.js";
import type { AnyRecord } from "../../codec/layout.js";
import { Counted } from "../../codec/output/columns.js";
import { JsonLinesWriter } from "../../codec/output/json-lines.js";
import { Feed } from "../../delivery/feed/feed.js";
import type { Run } from "../../delivery/feed/parcel.js";
import { addedKeys, stampOf } from "../../delivery/feed/parcel.js";
import type { Entry } from "../../recovery/entries.js";
import { describeRivals, lastLoads, usualRegion } from "../../recovery/files/latest.js";
import { layoutsOf } from "../../recovery/layouts.js";
import type { Region } from "../../recovery/region.js";
import { inRegion } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { catalogOf } from "./catalog.js";
import type { Conditions } from "./match.js";
import { isOneOf, sieveFor } from "./match.js";
import { factsAmong, factsOf } from "./provenance.js";

export interface Query extends Conditions {
  readonly functions?: readonly string[] | undefined;
  readonly region?: Region | undefined;
  /** A file's creation date, or the day in New York on which a message came. Both ends are included. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** Only the last day's last file of each function and account, in one region. */
  readonly latest?: boolean | undefined;
  /** A file's name or id, or the id of any of its records. */
  readonly file?: string | undefined;
  /** When DTC loaded a file, as `18:30:00`, or `18:30` for any second of that minute. */
  readonly loadTime?: string | undefined;
}

export interface Found {
  readonly json: Buffer;
  readonly record: AnyRecord & ReturnType<typeof addedKeys>;
}

/** The records of a run that a search asks for, by their indexes. There may be none. */
export interface Hits {
  readonly run: Run;
  readonly picked: readonly number[];
}

type OnDamaged = (entries: number[]) => void;

async function latestEntries({ journal: { database }, log }: Context, query: Query): Promise<Set<number>> {
  const { functions, region = await usualRegion(database) } = query;
  const loads = await lastLoads(database, { ...query, region });
  for (const load of loads.filter((each) => !functions || isAmong(each.function, functions))) {
    if (load.records !== null && load.rivals.length > 0) log.warn(describeRivals(load));
    if (load.records === null && functions) log.warn(`The last ${load.function}, ${load.file}, has been pruned.`);
  }
  return new Set(loads.map(({ entry }) => entry));
}

/** A file that came again with the same records is kept once, under the time of its first load. */
async function loadedAgain({ journal: { database } }: Context, loadTime: string): Promise<Set<string>> {
  const rows = await database.query<{ id: string; region: Region }>(
    `SELECT id, files.region AS region FROM arrivals JOIN files ON files.entry = arrivals.entry
     WHERE SUBSTR(load_time, 1, ${loadTime.length}) = ?`,
    loadTime,
  );
  return new Set(rows.map(({ id, region }) => inRegion(region, id)));
}

function isNamed({ file, region }: Entry, name: string): boolean {
  return (
    file !== undefined && (name === file.name || [name, name.replace(/-\d+$/, "")].includes(inRegion(region, file.id)))
  );
}

async function entryTest(context: Context, query: Query): Promise<(entry: Entry) => boolean> {
  const { from = "", to = "9", file, loadTime } = query;
  const latest = query.latest && (await latestEntries(context, query));
  const isInDays = ({ file, receivedAt }: Entry): boolean => {
    const day = file?.creationDate ?? easternDay(new Date(receivedAt));
    return day >= from && day <= to;
  };
  return (entry) =>
    (file === undefined || isNamed(entry, file)) &&
    (loadTime === undefined || entry.file !== undefined) &&
    (latest ? latest.has(entry.position) : !(query.from ?? query.to) || isInDays(entry));
}

/** Every run that is searched. Damaged entries are left out, and `onDamaged` is told of them. */
export async function* searchRuns(context: Context, query: Query, onDamaged: OnDamaged): AsyncGenerator<Hits> {
  const { journal } = context;
  const { functions, region, loadTime, where = [] } = query;
  const own = await layoutsOf(journal);
  const { isSought } = factsAmong(functions, own);
  const onFacts = where.filter(([name]) => isSought(name));
  const factTests = onFacts.map(([name, values]) => ({ name, isValue: isOneOf(values) }));
  const sieve = sieveFor({ ...query, where: where.filter((each) => !onFacts.includes(each)) }, own);
  const again = loadTime === undefined ? undefined : await loadedAgain(context, loadTime);
  const wants = await entryTest(context, query);
  // A reader with no name has no cursor, and starts at the beginning.
  const feed = await Feed.open(journal, { name: "", functions, region, ...catalogOf(context) }, () => undefined);
  const damaged: number[] = [];
  feed.onDamaged = ({ position }): void => void damaged.push(position);
  let unwanted: string | undefined;
  feed.wants = (entry): boolean => wants(entry) && (unwanted === undefined || !isNamed(entry, unwanted));
  for (let parcel; (parcel = await feed.next());) {
    const { file, runs } = parcel;
    if (file && again && !again.has(file.id) && !file.source.loadTime?.startsWith(loadTime!)) {
      unwanted = file.id;
      continue;
    }
    for (const run of runs) {
      let picked = "decoder" in run ? sieve.sift(run.decoder, run.batch) : sieve.passes(run.record) ? [0] : [];
      for (const { name, isValue } of factTests) {
        const fact = factsOf(run)[name];
        picked = picked.filter((index) => isValue(fact instanceof Counted ? fact.at(index) : String(fact ?? "")));
      }
      yield { run, picked };
    }
  }
  if (feed.damage) throw feed.damage;
  if (damaged.length > 0) onDamaged(damaged);
}

/** Adds the records to the writer, and yields each piece of JSON Lines that fills. */
export function linesOf({ run, picked }: Hits, writer: JsonLinesWriter): Iterable<Buffer> {
  if (picked.length === 0) return [];
  return "decoder" in run
    ? writer.write(run.decoder, run.batch, () => undefined, stampOf(run), picked)
    : writer.writeObject({ ...run.record, ...addedKeys(run, 0) });
}

/** The records one by one. */
export async function* search(context: Context, query: Query, onDamaged: OnDamaged): AsyncGenerator<Found> {
  const writer = new JsonLinesWriter();
  for await (const hits of searchRuns(context, query, onDamaged)) {
    if (hits.picked.length === 0) continue;
    const text = Buffer.concat([...Array.from(linesOf(hits, writer), (piece) => Buffer.from(piece)), writer.flush()]);
    for (let start = 0, end; (end = text.indexOf(0x0a, start)) >= 0; start = end + 1) {
      const json = text.subarray(start, end);
      yield {
        json,
        get record(): Found["record"] {
          return JSON.parse(json.toString()) as Found["record"];
        },
      };
    }
  }
}
