/**
 * A running service is woken by a commit, and delivers before the command that made it can see any record's problems.
 * So the command reads again whatever its consumers were given behind its back.
 */
import { JsonLinesWriter } from "../../codec/output/json-lines.js";
import type { ConsumerConfig } from "../../config/schema.js";
import { Feed } from "../../delivery/feed/feed.js";
import type { OnProgress } from "../../reader/input.js";
import type { Position } from "../../recovery/cursors.js";
import { findCursor, isBefore } from "../../recovery/cursors.js";
import { WarningBudget } from "../../warnings.js";
import type { Context } from "../context.js";
import { catalogOf } from "./catalog.js";
import type { Delivered } from "./deliver.js";
import { deliverAll } from "./deliver.js";

/**
 * Call it before changing the journal. It gives a `deliverAll` that counts the problems of all that is delivered from here on,
 * by any process. With `source`, what others deliver counts only if it came from there.
 */
export async function deliveryFromHere(
  context: Context,
  source?: string,
): Promise<(onProgress?: OnProgress) => Promise<Delivered[]>> {
  const places = new Map<string, Position | undefined>();
  for (const { name } of context.config.consumers) places.set(name, await findCursor(context.journal.database, name));
  return async (onProgress) => {
    const deliveries: Delivered[] = [];
    const counts = new Map<string, number>();
    for (const own of await deliverAll(context, onProgress))
      deliveries.push(await withUnseenProblems(context, own, places.get(own.consumer), { source, counts }));
    return deliveries;
  };
}

/** Adds the problems between `from` and the start of this process's own delivery. Consumers that read alike share `counts`. */
export async function withUnseenProblems(
  context: Context,
  own: Delivered,
  from: Position | undefined,
  { source, counts = new Map() }: { source?: string | undefined; counts?: Map<string, number> } = {},
): Promise<Delivered> {
  const { from: to } = own;
  const config = context.config.consumers.find(({ name }) => name === own.consumer);
  if (!config || !from || !to || !isBefore(from, to)) return own;
  const key = JSON.stringify([from.entry, from.record, to.entry, to.record, config.functions, config.region]);
  const count = counts.get(key) ?? (await countProblems(context, config, { from, to, source }));
  counts.set(key, count);
  return { ...own, withProblems: own.withProblems + count };
}

async function countProblems(
  context: Context,
  { name, functions, region, redact }: ConsumerConfig,
  { from, to, source }: { from: Position; to: Position; source: string | undefined },
): Promise<number> {
  const warnings = new WarningBudget((line) => context.log.warn(line));
  const reader = { name, functions, region, redact, ...catalogOf(context) };
  const feed = Feed.from(context.journal, reader, from, (lines) => warnings.add(lines));
  feed.wants = (entry): boolean =>
    entry.source === (source ?? entry.source) && isBefore({ entry: entry.position, record: 0 }, to);
  const writer = new JsonLinesWriter();
  // A record is decoded as it is written.
  for (let parcel; (parcel = await feed.next());) for (const piece of parcel.lines(writer)) void piece;
  warnings.finish();
  return warnings.records;
}
