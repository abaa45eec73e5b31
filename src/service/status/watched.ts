/** The part of the status that alarms follow from. */
import { addDays } from "../../catalog/calendar.js";
import { easternDay, easternInstant } from "../../catalog/clock.js";
import type { SourceConfig } from "../../config/schema.js";
import { sixDigits } from "../../messages/intake.js";
import type { Progress } from "../../pickup/progress.js";
import { consumerNames, lagOf } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import type { Health } from "../../recovery/health.js";
import { allHealth, workerName } from "../../recovery/health.js";
import type { Gap, Series } from "../../recovery/messages/gaps.js";
import { openGaps } from "../../recovery/messages/gaps.js";
import type { Holding } from "../../recovery/messages/held.js";
import { holdings } from "../../recovery/messages/held.js";
import { latestPositions } from "../../recovery/messages/positions.js";
import { countQuarantine } from "../../recovery/quarantine.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { lastReloadDay, readPickups } from "../intake/pickups.js";
import { waitingFiles } from "../intake/waiting.js";
import { notifierWorker, readLedger } from "../notify/ledger.js";
import { OUTBOX } from "../sending/answers.js";
import { canSend } from "../sending/destinations.js";
import type { OutboxStatus } from "../sending/status.js";
import { outboxStatus } from "../sending/status.js";
import type * as Shape from "./shape.js";

/** How many of the latest files and submissions. */
export const SHOWN = 20;

export interface Watched extends Pick<Shape.Status, "consumers" | "sources" | "notifiers" | "gaps"> {
  readonly health: ReadonlyMap<string, Health>;
  readonly pickups: readonly Progress[];
  readonly holdings: readonly Holding[];
  readonly outbox: OutboxStatus;
  readonly quarantine: { readonly count: number; readonly newest: number };
}

export async function readWatched(context: Context): Promise<Watched> {
  const { config, handlers, journal, now } = context;
  const { database } = journal;
  const health = await allHealth(database);
  // No turn will ever clear the failure of an outbox that has left the config.
  for (const source of config.sources) if (!canSend(source)) health.delete(workerName("outbox", source.name));
  const today = easternDay(now());
  const [start, end] = [easternInstant(today, "00:00"), easternInstant(addDays(today, 1), "00:00")];
  const isShown = (each: Progress): boolean =>
    each.state === "missed" ? lastReloadDay(config, each) >= today : each.closes > start && each.opens < end;
  const pickups = (await readPickups(context, health)).filter(isShown);
  const kinds = new Map([
    ...config.consumers.map(({ name, kind }): [string, string] => [name, kind]),
    ...handlers.map(({ name }): [string, string] => [name, "library"]),
  ]);
  const consumers: Shape.ConsumerStatus[] = [];
  for (const name of new Set([...kinds.keys(), ...(await consumerNames(database)).filter((each) => each !== OUTBOX)])) {
    const lag = await lagOf(database, name);
    consumers.push({
      name,
      kind: kinds.get(name) ?? "other",
      lag,
      ...healthStatus(health.get(workerName("consumer", name))),
    });
  }
  const held = await holdings(database);
  return {
    health,
    pickups,
    consumers,
    holdings: held,
    sources: await Promise.all(config.sources.map((source) => sourceStatus(database, source, health, held))),
    notifiers: await Promise.all(config.notify.map((each) => notifierStatus(database, each, health))),
    gaps: (await openGaps(database)).map(gapStatus),
    outbox: await outboxStatus(context, SHOWN),
    quarantine: await countQuarantine(database),
  };
}

function healthStatus(health: Health | undefined): Shape.HealthStatus {
  return { lastSuccess: health?.lastSuccess ?? null, error: health?.error ?? null, parked: Boolean(health?.parked) };
}

function seriesStatus({ control, queue }: Series): { controlNumber: string; account: string; destination: string } {
  const [account = "", destination = ""] = queue.split("-");
  return { controlNumber: control, account, destination };
}

export function gapStatus(gap: Gap): Shape.GapStatus {
  const { id, source, first, last, noticedAt, asks } = gap;
  return { id, source, ...seriesStatus(gap), first: sixDigits(first), last: sixDigits(last), noticedAt, asks };
}

async function sourceStatus(
  sql: Sql,
  source: SourceConfig,
  health: ReadonlyMap<string, Health>,
  holding: readonly Holding[],
): Promise<Shape.SourceStatus> {
  const { name, kind } = source;
  const region = regionOf(source);
  const positions = (await latestPositions(sql, { source: name, region })).map((each) => ({
    ...seriesStatus(each),
    sequenceNumber: sixDigits(each.highest),
  }));
  const [reading, sending] = [
    healthStatus(health.get(workerName("source", name))),
    healthStatus(health.get(workerName("outbox", name))),
  ];
  const both = {
    lastSuccess: reading.lastSuccess,
    error: [...new Set([reading.error, sending.error])].filter(Boolean).join(" ") || null,
    parked: reading.parked || sending.parked,
  };
  const held = holding.reduce((sum, each) => sum + (each.source === name && !each.unnamed ? each.count : 0), 0);
  return { name, kind, region, positions, held, waiting: await waitingFiles(sql, name), ...both };
}

async function notifierStatus(
  sql: Sql,
  { name, kind }: { name: string; kind: string },
  health: ReadonlyMap<string, Health>,
): Promise<Shape.NotifierStatus> {
  const { queue, lastSent, shortfall } = await readLedger(sql, name);
  return { name, kind, queued: queue.length, lastSent, error: health.get(notifierWorker(name))?.error ?? shortfall };
}
