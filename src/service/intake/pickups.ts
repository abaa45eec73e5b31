/** The expected files of the last weeks, and the alarms for those that have not come. */
import { Calendar, addDays } from "../../catalog/calendar.js";
import { easternDay, easternMinute } from "../../catalog/clock.js";
import { isAmong } from "../../catalog/index.js";
import type { Config } from "../../config/schema.js";
import type { Pickup } from "../../pickup/plan.js";
import { Planner } from "../../pickup/plan.js";
import type { Progress } from "../../pickup/progress.js";
import { progressOf } from "../../pickup/progress.js";
import type { Arrival } from "../../recovery/files/arrivals.js";
import { arrivalsSince } from "../../recovery/files/arrivals.js";
import type { Health } from "../../recovery/health.js";
import { allHealth, workerName } from "../../recovery/health.js";
import { isMarked, mark } from "../../recovery/marks.js";
import { regionOf } from "../../recovery/region.js";
import type { Context } from "../context.js";

/** Long enough for a monthly file's window to close. */
const DAYS_WATCHED = 40;
const RELOAD_BUSINESS_DAYS = 5;

const planners = new WeakMap<Config, Planner>();

export function plannerOf(config: Config): Planner {
  const planner = planners.get(config) ?? new Planner(config.sources, new Calendar(config.calendar), config.windows);
  planners.set(config, planner);
  return planner;
}

/** `known` spares a caller that has read the workers' health a second reading. */
export async function readPickups(
  { config, journal: { database }, now }: Context,
  known?: ReadonlyMap<string, Health>,
): Promise<Progress[]> {
  const [at, today] = [now(), easternDay(now())];
  const from = addDays(today, -DAYS_WATCHED);
  const pickups = [...plannerOf(config).between(from, today)];
  if (pickups.length === 0) return [];
  const health = known ?? (await allHealth(database));
  const watchedSince = (source: string): Date => new Date(health.get(workerName("source", source))?.since ?? at);
  return progressOf(pickups, await arrivalsSince(database, addDays(from, -7)), at, watchedSince, (source, arrival) =>
    isFor(config, source, arrival),
  );
}

/** Whether a file, however it came, is the one that a source expects. */
function isFor({ sources }: Config, name: string, { region, signon, function: what }: Arrival): boolean {
  const own = sources.find((each) => each.name === name);
  if (regionOf(own) !== region) return false;
  if (!own || !("signon" in own) || own.signon === undefined) return true;
  if (signon !== "") return signon === own.signon;
  // A file that names no account is this one's only if no other expects it.
  return sources.every(
    (each) =>
      regionOf(each) !== region ||
      !("functions" in each) ||
      !isAmong(what, each.functions ?? []) ||
      each.signon === own.signon,
  );
}

export function isAwaited({ state }: Progress): boolean {
  return state === "waiting" || state === "late";
}

/** The last day on which DTC can still supply a file that was missed. */
export function lastReloadDay(config: Config, { dates }: Pickup): string {
  return plannerOf(config).calendar.addBusinessDays(dates[1], RELOAD_BUSINESS_DAYS);
}

export function describeOverdue(config: Config, pickup: Progress): string {
  const what = `${pickup.function}${pickup.snapshot ? ` (${pickup.snapshot})` : ""} of ${pickup.dates[0]}, by ${pickup.source},`;
  return pickup.state === "late"
    ? `${what} is late. Its window opened at ${easternMinute(pickup.opens)} and closes at ${easternMinute(pickup.closes)}, New York time.`
    : `${what} is missed. DTC can supply a tape or a SPECx reload for five business days, through ${lastReloadDay(config, pickup)}. Ingesting that clears this.`;
}

/** Each is logged once, by whichever node sees it first. */
export async function raiseAlarms(context: Context): Promise<void> {
  const { config, journal, log, now } = context;
  for (const pickup of await readPickups(context)) {
    const { state, source, function: name, opens, dates } = pickup;
    const key = `${state} ${source} ${name} ${opens.toISOString()}`;
    if ((state !== "late" && state !== "missed") || (await isMarked(journal.database, key))) continue;
    log.error(describeOverdue(config, pickup), { alarm: state, source, function: name, creationDate: dates[0], opens });
    await journal.database.transaction((sql) => mark(sql, key, now()));
  }
}
