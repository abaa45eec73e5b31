/** Alarms as a person reads them: a section for each trouble, in which a function's slices take one line. */
import type { Alarm } from "./alarm.js";

export interface Line {
  /** What `alarms ack` takes: the alarm's id, or its group's where the line stands for several. */
  readonly id: string;
  readonly message: string;
}

export interface Section extends Pick<Alarm, "kind" | "severity" | "title" | "next" | "runbook"> {
  readonly count: number;
  readonly lines: readonly Line[];
}

function gather(alarms: readonly Alarm[], keyOf: (alarm: Alarm) => string): [Alarm, ...Alarm[]][] {
  const found = new Map<string, [Alarm, ...Alarm[]]>();
  for (const alarm of alarms) if (!found.get(keyOf(alarm))?.push(alarm)) found.set(keyOf(alarm), [alarm]);
  return [...found.values()];
}

/** It keeps the order of the alarms. */
export function sectionsOf(alarms: readonly Alarm[]): Section[] {
  return gather(alarms, ({ title }) => title).map((all) => {
    const { kind, severity, title, next, runbook } = all[0];
    const lines = gather(all, ({ id, group }) => (kind === "late" || kind === "missed" ? group : id)).map(
      ([{ id, group, message }, ...others]) =>
        others.length === 0
          ? { id, message }
          : { id: group, message: `${others.length + 1} files of one function and day. The first: ${message}` },
    );
    return { kind, severity, title, next, runbook, count: all.length, lines };
  });
}

/** Such as `3 critical, 24 warnings`. */
export function tally(alarms: readonly Alarm[]): string {
  const critical = alarms.filter(({ severity }) => severity === "critical").length;
  const warnings = alarms.length - critical;
  return [critical && `${critical} critical`, warnings && `${warnings} ${warnings === 1 ? "warning" : "warnings"}`]
    .filter(Boolean)
    .join(", ");
}
