/** What `status`, the page and the metrics show. Nothing here is a record's data. */
import { addDays } from "../../catalog/calendar.js";
import { easternDay, easternInstant } from "../../catalog/clock.js";
import type { SourceConfig } from "../../config/schema.js";
import { sixDigits } from "../../messages/intake.js";
import type { Progress } from "../../pickup/progress.js";
import { consumerNames, lagOf } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import { countFiles, latestFiles, totalRecords } from "../../recovery/entries.js";
import type { Health } from "../../recovery/health.js";
import { allHealth, workerName } from "../../recovery/health.js";
import type { Gap, Series } from "../../recovery/messages/gaps.js";
import { openGaps } from "../../recovery/messages/gaps.js";
import { holdings } from "../../recovery/messages/held.js";
import { latestPositions } from "../../recovery/messages/positions.js";
import { countQuarantine } from "../../recovery/quarantine.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";
import { describeOverdue, lastReloadDay, readPickups } from "../intake/pickups.js";
import { waitingAlarms, waitingFiles } from "../intake/waiting.js";
import { OUTBOX } from "../sending/answers.js";
import { outboxStatus } from "../sending/status.js";
import { journalAlarms } from "./journal-alarms.js";
import { layoutStatus } from "./layouts.js";
import type * as Shape from "./shape.js";
import { troubleOf } from "./shape.js";

const SHOWN = 20;

export async function readStatus(context: Context): Promise<Shape.Status> {
  const { config, handlers, journal, now } = context;
  const { database } = journal;
  const health = await allHealth(database);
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
  const outbox = await outboxStatus(context, SHOWN);
  const found = {
    at: now().toISOString(),
    files: await countFiles(database),
    records: await totalRecords(database),
    quarantined: await countQuarantine(database),
    consumers,
    sources: await Promise.all(config.sources.map((source) => sourceStatus(database, source, health))),
    gaps: (await openGaps(database)).map(gapStatus),
    pickups: pickups.map(pickupStatus),
    submissions: outbox.submissions,
    layouts: await layoutStatus(context),
    latestFiles: (await latestFiles(database, SHOWN)).map(
      ({ position, region, file, recordCount, source, receivedAt }) => ({
        entry: position,
        region,
        function: file.function,
        creationDate: file.creationDate,
        records: recordCount,
        source,
        file: file.name,
        receivedAt,
      }),
    ),
  };
  const overdue = pickups.filter(({ state }) => state === "late" || state === "missed");
  return {
    ...found,
    alarms: [
      ...overdue.map((each) => ({ kind: each.state, message: describeOverdue(config, each) })),
      ...(await journalAlarms(database)),
      ...waitingAlarms(found.sources, now()),
      ...alarmsOf(found, outbox.alarms),
    ],
  };
}

function alarmsOf(
  { sources, consumers, gaps, quarantined }: Omit<Shape.Status, "alarms">,
  outbox: readonly Shape.Alarm[],
): Shape.Alarm[] {
  return [
    ...[...sources, ...consumers].flatMap((each) => {
      const kind = troubleOf(each);
      return kind ? [{ kind, message: `${each.name}: ${each.error}` }] : [];
    }),
    ...gaps.map(({ id, source, first, last }) => ({
      kind: "gap",
      message: `${source}: gap ${id}, from number ${first} to ${last}, is still open.`,
    })),
    ...outbox,
    ...(quarantined > 0
      ? [
          {
            kind: "quarantine",
            message: `${quarantined} in quarantine. \`dtclink quarantine list\` gives the reasons.`,
          },
        ]
      : []),
  ];
}

function healthStatus(health: Health | undefined): Shape.HealthStatus {
  return { lastSuccess: health?.lastSuccess ?? null, error: health?.error ?? null, parked: Boolean(health?.parked) };
}

function pickupStatus({ source, function: name, dates, opens, closes, state, arrival }: Progress): Shape.PickupStatus {
  const creationDate = arrival?.creationDate ?? dates[0];
  const [at, until] = [opens.toISOString(), closes.toISOString()];
  return { source, function: name, creationDate, at, until, state, receivedAt: arrival?.receivedAt ?? null };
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
    error: reading.error ?? sending.error,
    parked: reading.parked || sending.parked,
  };
  const held = (await holdings(sql)).reduce(
    (sum, each) => sum + (each.source === name && !each.unnamed ? each.count : 0),
    0,
  );
  return { name, kind, region, positions, held, waiting: await waitingFiles(sql, name), ...both };
}
