/** What has become of each expected file. Nothing is stored: it follows from the plan, the arrivals and the time. */
import { findLayout } from "../catalog/index.js";
import type { Arrival } from "../recovery/files/arrivals.js";
import type { Pickup } from "./plan.js";

/**
 * `skipped` was not needed: it was optional, its window closed before the source was first watched, or a later snapshot
 * has come that holds all of it.
 */
export type PickupState = "upcoming" | "waiting" | "late" | "missed" | "arrived" | "skipped";

export interface Progress extends Pickup {
  readonly state: PickupState;
  readonly arrival: Arrival | undefined;
}

/** A snapshot may be loaded a little before the time at which it is offered. */
const EARLY_MINUTES = 30;

function minutesOf(time: string): number {
  return Number(time.slice(0, 2)) * 60 + Number(time.slice(3, 5));
}

export function progressOf(
  pickups: readonly Pickup[],
  arrivals: readonly Arrival[],
  now: Date,
  watchedSince: (source: string) => Date,
  isFor: (source: string, arrival: Arrival) => boolean,
): Progress[] {
  const groups = new Map<string, Pickup[]>();
  for (const pickup of pickups) {
    const key = `${pickup.source} ${pickup.function} ${pickup.day}`;
    groups.set(key, [...(groups.get(key) ?? []), pickup]);
  }
  const found = new Map([...groups.values()].flatMap((group) => match(group, arrivals, isFor)));
  const covered = new Set([...groups.values()].flatMap((group) => coveredIn(group, found)));
  return pickups.map((pickup) => {
    const arrival = found.get(pickup);
    if (!arrival && covered.has(pickup)) return { ...pickup, arrival, state: "skipped" };
    const excused = pickup.optional || pickup.closes <= watchedSince(pickup.source);
    const overdue =
      now >= pickup.closes ? (excused ? "skipped" : "missed") : now >= pickup.late && !excused ? "late" : "waiting";
    return { ...pickup, arrival, state: arrival ? "arrived" : now < pickup.opens ? "upcoming" : overdue };
  });
}

/** Of one function's snapshots of one day, those before the last that has come. */
function coveredIn(group: readonly Pickup[], found: ReadonlyMap<Pickup, Arrival>): Pickup[] {
  const last = group.findLastIndex((pickup) => found.has(pickup));
  return last > 0 && findLayout(group[0]!.function)?.dtc?.schedule?.cumulative ? group.slice(0, last) : [];
}

/** One function's pickups of one day. Snapshots are told apart by load time; a reload, which has lost it, fills the first hole that matters. */
function match(
  group: readonly Pickup[],
  arrivals: readonly Arrival[],
  isFor: (source: string, arrival: Arrival) => boolean,
): [Pickup, Arrival][] {
  const { source, function: name, dates } = group[0]!;
  const own = arrivals.filter(
    (each) =>
      each.function === name && each.creationDate >= dates[0] && each.creationDate <= dates[1] && isFor(source, each),
  );
  const matched = new Map<Pickup, Arrival>();
  for (const arrival of own.filter(({ loadTime }) => loadTime !== "")) {
    const isBefore = ({ snapshot = "00:00" }: Pickup): boolean =>
      minutesOf(snapshot) - EARLY_MINUTES <= minutesOf(arrival.loadTime);
    const pickup = group.findLast(isBefore) ?? group[0]!;
    if (!matched.has(pickup)) matched.set(pickup, arrival);
  }
  for (const arrival of own.filter(({ loadTime }) => loadTime === "")) {
    const covered = coveredIn(group, matched);
    const hole = group.find((pickup) => !matched.has(pickup) && !covered.includes(pickup));
    if (hole && ![...matched.values()].some(({ entry }) => entry === arrival.entry)) matched.set(hole, arrival);
  }
  return [...matched];
}
