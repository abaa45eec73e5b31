/** An alarm is not stored. It follows from the journal and the clock, so every node and command sees the same ones. */
import type { Kind, Severity, Trouble } from "./kinds.js";
import { KINDS } from "./kinds.js";

export interface Alarm {
  /** The same for as long as the trouble lasts, even if its kind changes, as from `late` to `missed`. */
  readonly id: string;
  readonly kind: string;
  readonly severity: Severity;
  /** Shared by alarms of one cause, such as the late slices of one day. */
  readonly group: string;
  readonly title: string;
  readonly message: string;
  /** What to do about it. */
  readonly next: string;
  /** Its entry, as a path in the package. */
  readonly runbook: string;
}

export interface Acknowledgement {
  readonly user: string;
  readonly at: string;
  /** When the alarm is raised again, if it still stands. */
  readonly until: string;
  readonly reason: string | null;
}

/** Tells a trouble that goes on from one that has come again under the same id. */
export interface Occurrence {
  readonly trouble: Trouble;
  /** Differs from one spell of the trouble to the next. */
  readonly spell?: string | undefined;
  /** Of what is parked: a digest of the config that was refused. */
  readonly refused?: string | undefined;
  /** Of an alarm that counts things: rises when one is added, and not when one is dealt with. */
  readonly newest?: number | undefined;
}

export interface Finding extends Occurrence {
  readonly id: string;
  /** Without it, all alarms of its trouble are one group. */
  readonly group?: string | undefined;
  /** It may quote an error, a file's name or DTC's answer, and any of those may hold a record's data. */
  readonly message: string;
  /** What may leave the machine: made only of our own words, counts, dates and the config's names. */
  readonly summary: string;
  /** The id of the alarm that this one merely continues, if that is raised. */
  readonly follows?: string | undefined;
  /** The day after which it is dropped although nothing has mended it. */
  readonly lastDay?: string | undefined;
}

const ORDER = Object.keys(KINDS);

export function alarmOf({
  id,
  trouble,
  group = trouble,
  message,
}: Pick<Finding, "id" | "trouble" | "group" | "message">): Alarm {
  const { kind = trouble, severity, title, next, entry }: Kind = KINDS[trouble];
  return { id, kind, severity, group, title, message, next, runbook: `docs/operating/runbook.md#${entry}` };
}

export function worstFirst<T extends Occurrence>(all: readonly T[]): T[] {
  return all.toSorted((a, b) => ORDER.indexOf(a.trouble) - ORDER.indexOf(b.trouble));
}

export function occurrenceOf({ trouble, spell, refused, newest }: Occurrence): Occurrence {
  return { trouble, spell, refused, newest };
}

/** What was parked counts as failing while it is tried again, as after a restart. That is no new trouble. */
export function isSameSpell(before: Occurrence, now: Occurrence): boolean {
  const isRetried = before.trouble === "parked" && now.trouble === "failing";
  const isSame = before.trouble === now.trouble && before.refused === now.refused;
  return (isRetried || isSame) && before.spell === now.spell;
}

/** Whether someone who knows of `before` knows all of `now`. */
export function covers(before: Occurrence, now: Occurrence): boolean {
  return isSameSpell(before, now) && (now.newest ?? 0) <= (before.newest ?? 0);
}
