/** Alarms as a person reads them: a section for each trouble, in which a function's slices take one line. */
import type { Acknowledgement, Alarm } from "./alarm.js";

export interface Line {
  /** What `alarms ack` takes: the alarm's id, or its group's where the line stands for several. */
  readonly id: string;
  readonly message: string;
}

export interface Section extends Pick<Alarm, "kind" | "severity" | "title" | "next" | "runbook"> {
  readonly count: number;
  readonly lines: readonly Line[];
}

const lineOf = ({ id, kind, group }: Alarm): string => (kind === "late" || kind === "missed" ? group : id);

function gather<T>(alarms: readonly T[], keyOf: (alarm: T) => string): [T, ...T[]][] {
  const found = new Map<string, [T, ...T[]]>();
  for (const alarm of alarms) if (!found.get(keyOf(alarm))?.push(alarm)) found.set(keyOf(alarm), [alarm]);
  return [...found.values()];
}

/** It keeps the order of the alarms. */
export function sectionsOf(alarms: readonly Alarm[]): Section[] {
  return gather(alarms, ({ title }) => title).map((all) => {
    const { kind, severity, title, next, runbook } = all[0];
    const lines = gather(all, lineOf).map(([{ id, group, message }, ...others]) =>
      others.length === 0
        ? { id, message }
        : { id: group, message: `${others.length + 1} files of one function and day. The first: ${message}` },
    );
    return { kind, severity, title, next, runbook, count: all.length, lines };
  });
}

/** The first of each group of files that were acknowledged together stands for them all. */
export function foldAcknowledged<T extends Alarm & { readonly acknowledged: Acknowledgement }>(all: readonly T[]): T[] {
  return gather(all, (each) => `${lineOf(each)} ${each.acknowledged.at}`).map(([first, ...others]) =>
    others.length === 0 ? first : { ...first, id: `${first.id} and ${others.length} more` },
  );
}

/** Such as `3 critical, 24 warnings`. */
export function tally(alarms: readonly Alarm[]): string {
  const critical = alarms.filter(({ severity }) => severity === "critical").length;
  const warnings = alarms.length - critical;
  return [critical && `${critical} critical`, warnings && `${warnings} ${warnings === 1 ? "warning" : "warnings"}`]
    .filter(Boolean)
    .join(", ");
}
