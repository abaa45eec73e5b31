import { chmodSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import BetterSqlite from "better-sqlite3";
import { DtclinkError, NotNowError, UsageError, codeOf, messageOf } from "../../errors.js";
import type { Database, Dialect, Lock, Sql, SqlValue } from "../database.js";
import { JOURNAL_FILE, Turnstile, one } from "../database.js";
import { Bell } from "./bell.js";
import { connect, isAbsent, isBusy } from "./sqlite-file.js";
import { SqliteLocks } from "./sqlite-locks.js";

const BUSY_LIMIT_MS = 120_000;

export class SqliteDatabase implements Database {
  readonly dialect: Dialect = {
    bytes: "BLOB",
    integer: "INTEGER",
    serial: "INTEGER PRIMARY KEY",
    clustered: "WITHOUT ROWID",
  };
  readonly #statements = new Map<string, BetterSqlite.Statement<SqlValue[]>>();
  readonly #turnstile = new Turnstile();
  readonly #inTransaction: Sql = {
    query: <Row>(statement: string, ...values: SqlValue[]) => Promise.resolve(this.#run<Row>(statement, values)),
    announce: () => void (this.#announced = true),
  };
  /** A temporary database has neither, since no other process can reach it. */
  readonly #locks: SqliteLocks | undefined;
  readonly #bell: Bell | undefined;
  #announced = false;

  private constructor(
    private readonly folder: string,
    private readonly connection: BetterSqlite.Database,
  ) {
    if (connection.memory) return;
    this.#locks = new SqliteLocks(join(folder, "locks"));
    this.#bell = new Bell(join(folder, "bell"));
  }

  /** One that no other process can reach. SQLite spills it to a file with no name, so even a kill leaves nothing. */
  static temporary(): SqliteDatabase {
    return new SqliteDatabase("the temporary folder", new BetterSqlite(""));
  }

  /** Without `create` the file is left as it is, and a journal that does not exist is an empty, temporary one. */
  static async open(folder: string, create: boolean = true): Promise<SqliteDatabase> {
    if (!create && isAbsent(join(folder, JOURNAL_FILE))) return SqliteDatabase.temporary();
    let database: SqliteDatabase | undefined;
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      // A folder made for the journal beforehand is closed too. One that holds other things is not ours to change.
      if (readdirSync(folder).length === 0) chmodSync(folder, 0o700);
      database = new SqliteDatabase(folder, connect(join(folder, JOURNAL_FILE)));
      if (create) await database.query("PRAGMA journal_mode = WAL");
      await database.query("PRAGMA synchronous = FULL");
      await database.query("PRAGMA journal_size_limit = 67108864");
      return database;
    } catch (error) {
      await database?.close();
      throw explain(error, folder);
    }
  }

  query<Row>(statement: string, ...values: SqlValue[]): Promise<Row[]> {
    return this.#turnstile.pass(() => this.#whenFree<Row>(statement, values));
  }

  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.#turnstile.pass(async () => {
      await this.#whenFree("BEGIN IMMEDIATE", []);
      try {
        const result = await work(this.#inTransaction);
        this.#run("COMMIT", []);
        if (this.#announced) this.#bell?.ring();
        return result;
      } catch (error) {
        if (this.connection.inTransaction) this.#run("ROLLBACK", []);
        throw explain(error, this.folder);
      } finally {
        this.#announced = false;
      }
    });
  }

  watch(listener: () => void): () => void {
    return this.#bell?.listen(listener) ?? ((): void => undefined);
  }

  tryLock(name: string): Promise<Lock | undefined> {
    return this.#explained(() => (this.#locks ? this.#locks.take(name) : { release: () => Promise.resolve() }));
  }

  isLocked(name: string): Promise<boolean> {
    return this.#explained(() => this.#locks?.isHeld(name) ?? false);
  }

  /** The system keeps a paused process's locks, so there is nothing to fence, and one connection serves all. */
  session(): Database {
    return this;
  }

  async formatVersion(sql: Sql): Promise<number> {
    return (await one<{ user_version: number }>(sql, "PRAGMA user_version"))!.user_version;
  }

  async setFormatVersion(sql: Sql, version: number): Promise<void> {
    await sql.query(`PRAGMA user_version = ${version}`);
  }

  close(): Promise<void> {
    return this.#turnstile.pass(() => {
      for (const each of [this.#bell, this.#locks, this.connection]) each?.close();
      return Promise.resolve();
    });
  }

  #explained<T>(work: () => T): Promise<T> {
    try {
      return Promise.resolve(work());
    } catch (error) {
      return Promise.reject(explain(error, this.folder) as Error);
    }
  }

  #run<Row>(text: string, values: SqlValue[]): Row[] {
    let statement = this.#statements.get(text);
    if (!statement) {
      statement = this.connection.prepare<SqlValue[]>(text);
      // A pragma takes effect, and may take its answer, when it is prepared.
      if (!text.startsWith("PRAGMA")) this.#statements.set(text, statement);
    }
    if (statement.reader) return statement.all(...values) as Row[];
    statement.run(...values);
    return [];
  }

  /** SQLite's own busy timeout would stop the event loop, so the waiting is done here. */
  async #whenFree<Row>(text: string, values: SqlValue[]): Promise<Row[]> {
    for (let waited = 0; ; waited += 3) {
      try {
        return this.#run<Row>(text, values);
      } catch (error) {
        if (!isBusy(error) || waited > BUSY_LIMIT_MS) throw explain(error, this.folder);
      }
      await sleep(1 + Math.random() * 4);
    }
  }
}

function explain(error: unknown, folder: string): unknown {
  const code = codeOf(error) ?? "";
  const cause = `The journal in ${folder} cannot be used: ${messageOf(error)}.`;
  if (error instanceof DtclinkError) return error;
  if (/^(SQLITE_(FULL|IOERR|BUSY)|ENOSPC|EDQUOT)/.test(code)) {
    return new NotNowError(`${cause} Nothing is lost: make room, or wait, and try again.`);
  }
  if (code === "SQLITE_CONSTRAINT_TRIGGER") return new UsageError(messageOf(error));
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return new UsageError(`${cause} Restore it from a backup.`);
  if (/^(SQLITE_(CANTOPEN|READONLY|PERM)|EACCES|EPERM|EEXIST|ENOTDIR|EROFS)/.test(code)) {
    return new UsageError(`${cause} Check \`state\` in the config, and who owns the folder.`);
  }
  return error;
}
