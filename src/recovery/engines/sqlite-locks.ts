/** Each lock is an exclusive transaction on an empty database of its own, which the system ends with the process. */
import { mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import BetterSqlite from "better-sqlite3";
import type { Lock } from "../database.js";
import { connect, isAbsent, isBusy } from "./sqlite-file.js";

interface Holder {
  readonly connection: BetterSqlite.Database;
  readonly inode: bigint | undefined;
}

const inodeOf = (path: string): bigint | undefined => statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;

export class SqliteLocks {
  /** Kept open, since a consumer takes its lock for every message, and opening is most of the cost. */
  readonly #holders = new Map<string, Holder>();

  constructor(private readonly folder: string) {}

  take(name: string): Lock | undefined {
    const connection = this.#holderOf(name);
    if (connection.inTransaction) return undefined;
    try {
      connection.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    } catch (error) {
      if (isBusy(error)) return undefined;
      throw error;
    }
    let isHeld = true;
    return {
      release(): Promise<void> {
        if (isHeld && connection.open) connection.exec("ROLLBACK");
        isHeld = false;
        return Promise.resolve();
      },
    };
  }

  isHeld(name: string): boolean {
    const path = this.#pathOf(name);
    if (isAbsent(path)) return false;
    const reader = new BetterSqlite(path, { readonly: true, timeout: 0 });
    try {
      reader.exec("SELECT 1 FROM sqlite_master");
      return false;
    } catch (error) {
      if (isBusy(error)) return true;
      throw error;
    } finally {
      reader.close();
    }
  }

  close(): void {
    for (const { connection } of this.#holders.values()) connection.close();
    this.#holders.clear();
  }

  /** A lock on a file that has been removed would keep nobody out. */
  #holderOf(name: string): BetterSqlite.Database {
    const path = this.#pathOf(name);
    const kept = this.#holders.get(name);
    if (kept && (kept.connection.inTransaction || kept.inode === inodeOf(path))) return kept.connection;
    kept?.connection.close();
    this.#holders.delete(name);
    mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const connection = connect(path);
    this.#holders.set(name, { connection, inode: inodeOf(path) });
    return connection;
  }

  #pathOf(name: string): string {
    return join(this.folder, encodeURIComponent(name));
  }
}
