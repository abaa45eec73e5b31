/** A person's word that an alarm is known. It holds for that trouble as it stood, and for no later one. */
import { UsageError } from "../../errors.js";
import { nearest } from "../../nearest.js";
import type { Sql } from "../../recovery/database.js";
import { readNotes, writeNote } from "../../recovery/notes.js";
import type { Context } from "../context.js";
import { account, audited, checkedReason } from "../journal/audit.js";
import type { Watched } from "../status/watched.js";
import { readWatched } from "../status/watched.js";
import type { Acknowledgement, Finding, Occurrence } from "./alarm.js";
import { alarmOf, covers, occurrenceOf } from "./alarm.js";
import { findAlarms } from "./find.js";

export interface Standing extends Finding {
  readonly acknowledged: Acknowledgement | undefined;
}

interface Note {
  readonly of: Occurrence;
  readonly given: Acknowledgement;
}

const TOPIC = "acknowledged";
const LASTS_MS = 30 * 86_400_000;

const notesIn = (sql: Sql): Promise<Map<string, Note>> => readNotes(sql, TOPIC);

/** Every alarm, worst first. `watched` spares a caller that has read it a second reading. */
export async function standingAlarms(context: Context, watched?: Watched): Promise<Standing[]> {
  const found = await findAlarms(context, watched ?? (await readWatched(context)));
  const [notes, now] = [await notesIn(context.journal.database), context.now().toISOString()];
  return found.map((each) => {
    const note = notes.get(each.id);
    return { ...each, acknowledged: note && now < note.given.until && covers(note.of, each) ? note.given : undefined };
  });
}

/** Each name is an alarm's id, or a group, which stands for the alarms that are in it now. All are taken, or none. */
export async function acknowledge(context: Context, names: readonly string[]): Promise<Finding[]> {
  const standing = await standingAlarms(context);
  const namesOf = (each: Finding): string[] => [each.id, alarmOf(each).group];
  const known = standing.flatMap(namesOf);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const guess = nearest(unknown, known);
    const advice = guess ? `Did you mean "${guess}"?` : "`dtclink alarms list` gives the ids.";
    throw new UsageError(`There is no alarm "${unknown}". ${advice}`);
  }
  const chosen = standing.filter((each) => namesOf(each).some((name) => names.includes(name)));
  const now = context.now();
  const given = {
    user: process.env.SUDO_USER || account(),
    at: now.toISOString(),
    until: new Date(now.getTime() + LASTS_MS).toISOString(),
    reason: checkedReason(context.reason),
  };
  await audited(context, async (sql, note) => {
    for (const each of chosen) {
      await writeNote(sql, TOPIC, each.id, { of: occurrenceOf(each), given } satisfies Note);
      await note({ act: "acknowledge", subject: `alarm ${each.id}`, details: { kind: alarmOf(each).kind } });
    }
  });
  return chosen;
}

/** Whoever resumes a source or consumer thinks that it is mended, so a further refusal is news. */
export async function withdrawAcknowledgement(
  sql: Sql,
  kind: "source" | "outbox" | "consumer",
  name: string,
): Promise<void> {
  await writeNote(sql, TOPIC, `${kind === "consumer" ? kind : "source"}:${name}`, undefined);
}

/** Drops those whose alarms have cleared, so that none can fit a trouble that comes later. */
export async function forgetAcknowledgements(context: Context): Promise<void> {
  const { database } = context.journal;
  const before = await notesIn(database);
  if (before.size === 0) return;
  for (const { id } of await standingAlarms(context)) before.delete(id);
  if (before.size === 0) return;
  await database.transaction(async (sql) => {
    for (const [id, { given }] of await notesIn(sql))
      if (before.get(id)?.given.at === given.at) await writeNote(sql, TOPIC, id, undefined);
  });
}
