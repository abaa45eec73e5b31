/** Works out the alarms from what the journal shows. */
import { findLayout } from "../../catalog/index.js";
import type { Config } from "../../config/schema.js";
import type { Progress } from "../../pickup/progress.js";
import { workerName } from "../../recovery/health.js";
import type { Context } from "../context.js";
import { describeOverdue, lastReloadDay } from "../intake/pickups.js";
import { waitingAlarms } from "../intake/waiting.js";
import { notifierWorker } from "../notify/ledger.js";
import { journalAlarms } from "../status/journal-alarms.js";
import type { GapStatus, HealthStatus, NotifierStatus } from "../status/shape.js";
import { troubleOf } from "../status/shape.js";
import type { Watched } from "../status/watched.js";
import type { Finding } from "./alarm.js";
import { worstFirst } from "./alarm.js";
import { failingChores } from "./chores.js";

/** Acknowledged or not. */
export async function findAlarms({ config, journal, now }: Context, watched: Watched): Promise<Finding[]> {
  const all = worstFirst([
    ...overdueFiles(config, watched.pickups),
    ...(await journalAlarms(journal.database, watched.holdings)),
    ...waitingAlarms(watched.sources, now()),
    ...watched.sources.flatMap((each) => unwell("source", each, watched)),
    ...watched.consumers.flatMap((each) => unwell("consumer", each, watched)),
    ...watched.notifiers.flatMap((each) => unheard(each, watched)),
    ...failingChores(watched.health),
    ...watched.gaps.map(missing),
    ...watched.outbox.alarms,
    ...quarantined(watched.quarantine),
  ]);
  // Damage can be both on record and plain to see. Two alarms under one id would each be news to a notifier for ever.
  const ids = new Set<string>();
  return all.filter(({ id }) => !ids.has(id) && ids.add(id));
}

function overdueFiles(config: Config, pickups: readonly Progress[]): Finding[] {
  const latest = new Map<string, string>();
  return pickups.flatMap((pickup) => {
    const { state, source, function: name, snapshot, dates } = pickup;
    const series = `${source}:${findLayout(name)?.layout.name ?? name}:${dates[0]}`;
    const id = `file:${source}:${name}:${dates[0]}${snapshot ? `T${snapshot}` : ""}`;
    const follows = latest.get(series);
    latest.set(series, id);
    if (state !== "late" && state !== "missed") return [];
    const message = describeOverdue(config, pickup);
    const lastDay = lastReloadDay(config, pickup);
    return { id, trouble: state, group: `${state}:${series}`, message, summary: message, follows, lastDay };
  });
}

function unwell(role: "source" | "consumer", each: HealthStatus & { name: string }, { health }: Watched): Finding[] {
  const { name, error } = each;
  const trouble = troubleOf(each);
  if (!trouble) return [];
  // A source's outbox fails apart from its intake, and knowing of one failure is not knowing of the other.
  const workers = [workerName(role, name), ...(role === "source" ? [workerName("outbox", name)] : [])];
  const sides = workers.map((worker) => health.get(worker));
  const spell = sides.map((side) => (side?.error ? (side.lastSuccess ?? "never") : "well")).join();
  const refused = sides.find((side) => side?.parked)?.parked ?? undefined;
  const what = trouble === "parked" ? "was refused, and is not tried again" : "is failing";
  const summary = `The ${role} ${name} ${what}. \`dtclink status\` gives the error.`;
  return [{ id: `${role}:${name}`, trouble, spell, refused, message: `${name}: ${error}`, summary }];
}

function unheard({ name, error, lastSent }: NotifierStatus, { health }: Watched): Finding[] {
  if (error === null) return [];
  // One that reaches only some still sends. If each sending were a new spell, two such would tell each other for ever.
  const spell = health.get(notifierWorker(name))?.error ? (lastSent ?? "") : "in part";
  const summary = `The notifier ${name} is failing. \`dtclink status\` gives the error.`;
  return [{ id: `notifier:${name}`, trouble: "notifier", spell, message: `${name}: ${error}`, summary }];
}

function missing({ id, source, first, last, noticedAt }: GapStatus): Finding {
  const message = `${source}: gap ${id}, from number ${first} to ${last}, is still open.`;
  return { id: `gap:${id}`, trouble: "gap", spell: noticedAt, message, summary: message };
}

function quarantined({ count, newest }: Watched["quarantine"]): Finding[] {
  const message = `${count} in quarantine. \`dtclink quarantine list\` gives the reasons.`;
  return count > 0 ? [{ id: "quarantine", trouble: "quarantine", newest, message, summary: message }] : [];
}
