/** The status as Prometheus reads it. The figures come from the journal, so every node gives the same. */
import { Counter, Gauge, Registry } from "prom-client";
import type { Alarm } from "../alarms/alarm.js";
import type { Kind } from "../alarms/kinds.js";
import { KINDS } from "../alarms/kinds.js";
import type { Status } from "./shape.js";

type Sample = readonly [labels: Record<string, string>, value: number];

const OPEN_STATES = ["queued", "accepted", "rejected", "in doubt", "cancelled"];
const ALARM_KINDS = new Set(Object.entries<Kind>(KINDS).map(([trouble, { kind = trouble }]) => kind));

/** Without a status, only `dtclink_journal_up` is given. */
export function metricsOf(status: Status | undefined, healthy: boolean): Registry {
  const registry = new Registry();
  const gauge = (name: string, help: string, samples: number | readonly Sample[]): void => {
    const all = typeof samples === "number" ? [[{}, samples] as const] : samples;
    const metric = new Gauge({
      name: `dtclink_${name}`,
      help,
      labelNames: Object.keys(all[0]?.[0] ?? { none: "" }),
      registers: [registry],
    });
    for (const [labels, value] of all) metric.set(labels, value);
  };
  gauge("journal_up", "1 if this node can read and write the journal.", Number(healthy && status !== undefined));
  if (!status) return registry;
  const { sources, consumers, pickups, gaps, submissions } = status;
  new Counter({ name: "dtclink_records_total", help: "Records taken into the journal.", registers: [registry] }).inc(
    status.records,
  );
  const bySource = (value: (source: Status["sources"][number]) => number): Sample[] =>
    sources.map((each) => [{ source: each.name }, value(each)]);
  const byConsumer = (value: (consumer: Status["consumers"][number]) => number): Sample[] =>
    consumers.map((each) => [{ consumer: each.name }, value(each)]);
  const files = (wanted: string): Sample[] =>
    bySource(({ name }) => pickups.filter(({ source, state }) => source === name && state === wanted).length);
  gauge(
    "consumer_lag_records",
    "Records that a consumer has yet to pass.",
    byConsumer(({ lag }) => lag),
  );
  gauge(
    "consumer_failing",
    "1 if a consumer's last turn failed.",
    byConsumer(({ error }) => Number(error !== null)),
  );
  gauge(
    "consumer_parked",
    "1 if a consumer waits for a person.",
    byConsumer(({ parked }) => Number(parked)),
  );
  gauge(
    "source_failing",
    "1 if a source's last turn failed.",
    bySource(({ error }) => Number(error !== null)),
  );
  gauge(
    "source_parked",
    "1 if a source waits for a person.",
    bySource(({ parked }) => Number(parked)),
  );
  gauge(
    "source_last_success_timestamp_seconds",
    "When a source was last read without a failure; 0 if never.",
    bySource(({ lastSuccess }) => Date.parse(lastSuccess ?? "") / 1000 || 0),
  );
  gauge(
    "gaps",
    "Open gaps in DTC's sequence numbers.",
    bySource(({ name }) => gaps.filter(({ source }) => source === name).length),
  );
  gauge(
    "held_messages",
    "Messages that wait behind a gap.",
    bySource(({ held }) => held),
  );
  const byKind = (alarms: readonly Alarm[]): Sample[] =>
    Array.from(ALARM_KINDS, (kind) => [{ kind }, alarms.filter((each) => each.kind === kind).length]);
  gauge("alarms", "The alarms that need a person.", byKind(status.alarms));
  gauge("alarms_acknowledged", "The alarms that still stand, and that a person knows of.", byKind(status.acknowledged));
  gauge(
    "alarm",
    "1 for each alarm that needs a person.",
    status.alarms.map(({ id, kind, severity, group }) => [{ id, kind, severity, group }, 1]),
  );
  gauge("late_files", "Expected files that are late, with their windows still open.", files("late"));
  gauge("missed_files", "Files that were missed, and that DTC can still supply.", files("missed"));
  gauge("quarantined_items", "Open items in quarantine.", status.quarantined);
  const isOpen = ({ alarm, state }: Status["submissions"][number]): boolean =>
    alarm || state === "queued" || state === "in doubt";
  gauge(
    "submissions_open",
    "Submissions that are not yet sent or that need a person. An accepted one is here if DTC's audit total differs.",
    OPEN_STATES.map((state) => [{ state }, submissions.filter((each) => each.state === state && isOpen(each)).length]),
  );
  return registry;
}
