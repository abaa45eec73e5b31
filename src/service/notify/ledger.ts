/** What each notifier has been told, and what it has yet to send. It is in the journal, so any node can go on from it. */
import type { Notice } from "../../notify/notice.js";
import type { Database, Sql } from "../../recovery/database.js";
import { readNotes, writeNote } from "../../recovery/notes.js";
import type { Finding } from "../alarms/alarm.js";

export interface Told extends Omit<Finding, "message"> {
  readonly at: string;
  /** How often it has been sent again for having grown. */
  readonly repeats: number;
  readonly acknowledged: boolean;
}

export interface Ledger {
  /** The alarms that stand, as the last notice in the queue leaves them. */
  readonly told: readonly Told[];
  /** Written before it is sent, so that a retry on any node has the same id and words. */
  readonly queue: readonly Notice[];
  readonly lastSent: string | null;
  /** Set if the last notice reached only some of those it was for. */
  readonly shortfall: string | null;
}

const TOPIC = "notifiers";

export const notifierWorker = (name: string): string => `notifier ${name}`;

export async function readLedger(sql: Sql, name: string): Promise<Ledger> {
  return (await readNotes<Ledger>(sql, TOPIC)).get(name) ?? { told: [], queue: [], lastSent: null, shortfall: null };
}

export async function saveLedger(database: Database, name: string, ledger: Ledger): Promise<Ledger> {
  await database.transaction((sql) => writeNote(sql, TOPIC, name, ledger));
  return ledger;
}
