import { setTimeout as sleep } from "node:timers/promises";
import type { Layout } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import type { Database, Lock, Sql } from "./database.js";
import { one } from "./database.js";
import type { SourceFacts } from "./formats/step.js";
import { isCurrent, migrate } from "./schema.js";

/** An open journal. The other files in this folder hold its statements, a file for each kind of thing kept. */
export interface Journal {
  /** Tells this journal's output from another's. */
  readonly id: string;
  readonly database: Database;
  /** Layouts that outrank the stored ones in this process, and are not stored themselves. */
  readonly trialLayouts?: readonly Layout[];
}

export function isPostgres(state: string): boolean {
  return /^postgres(ql)?:\/\//.test(state);
}

export interface Opening {
  readonly takeoverMs?: number;
  readonly sources?: readonly SourceFacts[];
}

/** The driver is loaded only now, so that a program that keeps no journal needs none. */
async function connect(state: string, { takeoverMs = 15_000 }: Opening, create: boolean): Promise<Database> {
  if (state.includes("://") && !isPostgres(state))
    throw new UsageError("`state` must be a folder, or a postgres:// URL.");
  return isPostgres(state)
    ? new (await import("./postgres.js")).PostgresDatabase(state, Math.round(takeoverMs))
    : (await import("./sqlite.js")).SqliteDatabase.open(state, create);
}

async function journalIn(database: Database): Promise<Journal> {
  const id = await one<{ value: string }>(database, "SELECT value FROM settings WHERE name = 'id'");
  return { id: id!.value, database };
}

/** Makes the journal if there is none, and brings an older one to today's format. */
export async function openJournal(state: string, opening: Opening = {}): Promise<Journal> {
  const database = await connect(state, opening, true);
  try {
    if (!(await isCurrent(database)))
      await database.transaction((sql) => migrate(database, sql, opening.sources ?? []));
    return await journalIn(database);
  } catch (error) {
    await database.close();
    throw error;
  }
}

class Undo extends Error {}

/**
 * For work that only looks. A journal that is older, or not yet made, is brought to today's format in a transaction
 * that is then undone: an older dtclink may still be using it, and the config may be only a trial.
 */
export async function lookAt<T>(state: string, opening: Opening, work: (journal: Journal) => Promise<T>): Promise<T> {
  const database = await connect(state, opening, false);
  let result: T;
  try {
    if (await isCurrent(database)) return await work(await journalIn(database));
    await database.transaction(async (sql) => {
      await migrate(database, sql, opening.sources ?? []);
      result = await work(await journalIn(inside(database, sql)));
      throw new Undo();
    });
  } catch (error) {
    if (!(error instanceof Undo)) throw error;
  } finally {
    await database.close();
  }
  return result!;
}

/** A transaction under way, as a database of its own. It needs no locks, since it keeps every other writer out. */
function inside(outer: Database, sql: Sql): Database {
  const nothing = (): Promise<void> => Promise.resolve();
  const database: Database = {
    dialect: outer.dialect,
    query: (statement, ...values) => sql.query(statement, ...values),
    transaction: (work) => work(sql),
    tryLock: () => Promise.resolve({ release: nothing }),
    session: () => database,
    formatVersion: () => outer.formatVersion(sql),
    setFormatVersion: nothing,
    close: nothing,
  };
  return database;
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
