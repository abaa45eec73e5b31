import { setTimeout as sleep } from "node:timers/promises";
import { UsageError } from "../errors.js";
import type { Database, Lock } from "./database.js";
import { one } from "./database.js";
import { migrate } from "./schema.js";

/** An open journal. The other files in this folder hold its statements, a file for each kind of thing kept. */
export interface Journal {
  /** Tells this journal's output from another's. */
  readonly id: string;
  readonly database: Database;
}

export function isPostgres(state: string): boolean {
  return /^postgres(ql)?:\/\//.test(state);
}

/** The driver is loaded only now, so that a program that keeps no journal needs none. */
export async function openJournal(state: string, takeoverMs: number = 15_000): Promise<Journal> {
  if (state.includes("://") && !isPostgres(state))
    throw new UsageError("`state` must be a folder, or a postgres:// URL.");
  const database = isPostgres(state)
    ? new (await import("./postgres.js")).PostgresDatabase(state, Math.round(takeoverMs))
    : await (await import("./sqlite.js")).SqliteDatabase.open(state);
  try {
    await migrate(database);
    const id = await one<{ value: string }>(database, "SELECT value FROM settings WHERE name = 'id'");
    return { id: id!.value, database };
  } catch (error) {
    await database.close();
    throw error;
  }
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
