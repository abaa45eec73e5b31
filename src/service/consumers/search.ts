/** Finds records in the journal by decoding them. There is no index, so a function and a day are what make it quick. */
import { easternDay } from "../../catalog/clock.js";
import { isAmong } from "../../catalog/index.js";
import type { Value, Values } from "../../codec/layout.js";
import { Feed } from "../../delivery/feed.js";
import { takeLines } from "../../delivery/lines.js";
import type { Entry } from "../../recovery/entries.js";
import { latestFiles } from "../../recovery/entries.js";
import type { Region } from "../../recovery/region.js";
import type { Context } from "../context.js";

export interface Query {
  readonly functions?: readonly string[] | undefined;
  readonly region?: Region | undefined;
  readonly type?: string | undefined;
  /** A file's creation date, or the day in New York on which a message came. Both ends are included. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
  /** Only the newest file of each function, in each region. */
  readonly latest?: boolean | undefined;
  readonly cusip?: string | undefined;
  readonly participant?: string | undefined;
  /** Each names a field, at any depth, and values of which it must have one. */
  readonly where?: readonly (readonly [field: string, values: readonly string[]])[] | undefined;
}

export interface Found {
  readonly json: Buffer;
  readonly record: { function: string | null; type: string; id: string; fields?: Values };
}

const BATCH = 2000;
const FILES_SEARCHED_FOR_LATEST = 5000;
const PARTICIPANT =
  /^(.*[pP]articipant(Number|Id)?|addressee|deliverer|receiver|pledgor|pledgee|broker|agent|(paying|issuing|transfer)Agent(Number)?)$/;

/** Whether any value under a key that passes `isKey` passes `isValue`. */
function has(
  value: Value | undefined,
  isKey: (path: string, key: string) => boolean,
  isValue: (text: string) => boolean,
  path: string = "",
): boolean {
  if (typeof value !== "object" || value === null)
    return isKey(path, path.slice(path.lastIndexOf(".") + 1)) && isValue(String(value ?? ""));
  if (Array.isArray(value)) return value.some((each) => has(each, isKey, isValue, path));
  return Object.entries(value).some(([key, each]) => has(each, isKey, isValue, path ? `${path}.${key}` : key));
}

/** Neither case nor the zeros around a number make a difference. */
function plain(text: string): string {
  return /^-?\d+(\.\d+)?$/.test(text)
    ? text.replace(/^(-?)0+(?=\d)/, "$1").replace(/\.0*$|(\.\d*?)0+$/, "$1")
    : text.trim().toUpperCase();
}

function matches({ type, fields }: Found["record"], query: Query): boolean {
  const { cusip, participant, where = [] } = query;
  const isCusip = (text: string): boolean => [text.trim(), text.slice(2, 11)].includes(cusip!.toUpperCase());
  return (
    type === (query.type ?? type) &&
    (cusip === undefined || has(fields, (_, key) => /cusip|isin|securityId/i.test(key), isCusip)) &&
    (participant === undefined ||
      has(
        fields,
        (path, key) => PARTICIPANT.test(key) || path === "parties.id",
        (text) => plain(text) === plain(participant),
      )) &&
    where.every(([name, values]) =>
      has(
        fields,
        (path, key) => name === path || name === key,
        (text) => values.some((each) => plain(each) === plain(text)),
      ),
    )
  );
}

/** Damaged entries are left out, and `onDamaged` is told of them. */
export async function* search(
  { journal }: Context,
  query: Query,
  onDamaged: (entries: number[]) => void,
): AsyncGenerator<Found> {
  const { functions, region, from = "", to = "9" } = query;
  const isInDays = ({ file, receivedAt }: Entry): boolean => {
    const day = file?.creationDate ?? easternDay(new Date(receivedAt));
    return day >= from && day <= to;
  };
  const newest = new Map<string, Entry>();
  for (const entry of query.latest ? await latestFiles(journal.database, FILES_SEARCHED_FOR_LATEST) : []) {
    const { function: name, creationDate } = entry.file;
    const key = `${entry.region} ${functions?.find((each) => isAmong(name, [each])) ?? name}`;
    // A tape of an earlier day may have come last.
    if (isInDays(entry) && (!newest.has(key) || (creationDate ?? "") > (newest.get(key)!.file!.creationDate ?? "")))
      newest.set(key, entry);
  }
  // A reader with no name has no cursor, and starts at the beginning.
  const feed = await Feed.open(journal, { name: "", functions, region }, () => undefined);
  const damaged: number[] = [];
  feed.onDamaged = ({ position }): void => void damaged.push(position);
  feed.wants = (entry): boolean =>
    query.latest
      ? [...newest.values()].some(({ position }) => position === entry.position)
      : !(query.from ?? query.to) || isInDays(entry);
  for (let lines; (lines = await takeLines(feed, BATCH)).length > 0;) {
    for (const { json } of lines) {
      if (query.cusip !== undefined && !json.includes(query.cusip.toUpperCase())) continue;
      const record = JSON.parse(json.toString()) as Found["record"];
      if (matches(record, query)) yield { json, record };
    }
  }
  if (feed.damage) throw feed.damage;
  if (damaged.length > 0) onDamaged(damaged);
}
