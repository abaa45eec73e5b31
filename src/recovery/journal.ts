import { setTimeout as sleep } from "node:timers/promises";
import type { Layout } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import type { Database, Lock } from "./database.js";
import { one } from "./database.js";
import type { SourceFacts } from "./formats/step.js";
import { isSealed } from "./integrity/seal.js";
import { unplaced } from "./placing.js";
import { isCurrent, migrate } from "./schema.js";

/** An open journal. The other files in this folder hold its statements, a file for each kind of thing kept. */
export interface Journal {
  /** Tells this journal's output from another's. */
  readonly id: string;
  readonly database: Database;
  /** Layouts that outrank the stored ones in this process, and are not stored themselves. */
  readonly trialLayouts?: readonly Layout[];
  /** There is no journal, and this is an empty one that is kept nowhere. */
  readonly absent?: boolean;
  /** It has been moved to PostgreSQL, so this is how it stood then. Only `lookAt` says so. */
  readonly moved?: boolean;
}

export function isPostgres(state: string): boolean {
  return /^postgres(ql)?:\/\//.test(state);
}

export interface Opening {
  readonly takeoverMs?: number;
  readonly sources?: readonly SourceFacts[];
  /** The work reads no file's records and no message, so a snapshot can do without them. */
  readonly glance?: boolean;
}

/** The driver is loaded only now, so that a program that keeps no journal needs none. */
async function connect(state: string, { takeoverMs = 15_000 }: Opening, create: boolean): Promise<Database> {
  if (state.includes("://") && !isPostgres(state))
    throw new UsageError("`state` must be a folder, or a postgres:// URL.");
  return isPostgres(state)
    ? new (await import("./engines/postgres.js")).PostgresDatabase(state, Math.round(takeoverMs))
    : (await import("./engines/sqlite.js")).SqliteDatabase.open(state, create);
}

async function journalIn(database: Database): Promise<Journal> {
  const id = await one<{ value: string }>(database, "SELECT value FROM settings WHERE name = 'id'");
  if (!id) throw new UsageError("The journal is damaged: it has lost its id. Restore it from a backup.");
  return { id: id.value, database };
}

/** Makes the journal if there is none, and brings an older one to today's format. */
export async function openJournal(state: string, opening: Opening = {}): Promise<Journal> {
  const database = await connect(state, opening, true);
  const { sources = [] } = opening;
  try {
    if (!(await isCurrent(database)) || (await unplaced(database, sources)).length > 0)
      await database.transaction((sql) => migrate(database, sql, sources));
    return await journalIn(database);
  } catch (error) {
    await database.close();
    throw error;
  }
}

/**
 * For work that only looks. A journal that is older, or not yet made, is left as it is, and the work gets a snapshot in
 * today's format: an older dtclink may still be using it, and the config may be only a trial.
 */
export async function lookAt<T>(state: string, opening: Opening, work: (journal: Journal) => Promise<T>): Promise<T> {
  const stored = await connect(state, opening, false);
  let snapshot: Database | undefined;
  try {
    if (!(await isCurrent(stored)))
      snapshot = await (
        await import("./engines/snapshot.js")
      ).snapshotOf(stored, opening.sources ?? [], opening.glance);
    const absent = snapshot !== undefined && (await stored.formatVersion(stored)) === 0;
    return await work({ ...(await journalIn(snapshot ?? stored)), absent, moved: await isSealed(stored) });
  } finally {
    await snapshot?.close();
    await stored.close();
  }
}

/** It makes nothing. */
export async function hasJournal(state: string): Promise<boolean> {
  const database = await connect(state, {}, false);
  return (await database.formatVersion(database).finally(() => database.close())) > 0;
}

/** Waits for a lock, and holds it for the length of the work. `onWait` is called once if the wait is not brief. */
export async function withLock<T>(
  { database }: Journal,
  name: string,
  work: () => Promise<T>,
  onWait?: () => void,
): Promise<T> {
  let lock: Lock | undefined;
  for (let tries = 1; !(lock = await database.tryLock(name)); tries++) {
    if (tries === 40) onWait?.();
    await sleep(10 + Math.random() * 30);
  }
  try {
    return await work();
  } finally {
    await lock.release();
  }
}
