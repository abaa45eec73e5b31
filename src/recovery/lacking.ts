/** Entries that a consumer's target has lost in a restore, and that the journal has pruned. */
import type { Sql } from "./database.js";
import { readNotes, writeNote } from "./notes.js";

export interface Stretch {
  readonly first: number;
  readonly last: number;
  /** When the entry before them was received, if that is known. */
  readonly after: string | undefined;
  /** When the entry after them was. */
  readonly before: string;
}

export interface Lack extends Stretch {
  readonly consumer: string;
  readonly noticedAt: string;
}

/** Nothing can show that it has been mended. This is less than an acknowledgement lasts, so that one is enough. */
export const LACK_DAYS = 28;

const TOPIC = "lacking";
const keyOf = ({ consumer, first, last }: Lack): string => `${consumer} ${first} ${last}`;

export function describeLack({ consumer, first, last, after, before }: Lack): string {
  const when = after === undefined ? `before ${before}` : `between ${after} and ${before}`;
  return `The database of ${consumer} has been restored or replaced, and lacks the records of entries ${first} to ${last}, received ${when}. The journal has pruned them.`;
}

/** Returns whether it is news. */
export async function noteLack(sql: Sql, lack: Lack): Promise<boolean> {
  if ((await readNotes(sql, TOPIC)).has(keyOf(lack))) return false;
  await writeNote(sql, TOPIC, keyOf(lack), lack);
  return true;
}

export async function allLacks(sql: Sql): Promise<Lack[]> {
  return [...(await readNotes<Lack>(sql, TOPIC)).values()];
}

export async function forgetLacks(sql: Sql, before: string): Promise<void> {
  for (const lack of await allLacks(sql))
    if (lack.noticedAt < before) await writeNote(sql, TOPIC, keyOf(lack), undefined);
}
