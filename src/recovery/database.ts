/**
 * What the journal needs of an SQL engine. The journal's statements keep to what SQLite and PostgreSQL share,
 * with `?` for parameters.
 */

/** In the state folder, unless the journal is in PostgreSQL. */
export const JOURNAL_FILE = "journal.db";

export type SqlValue = string | number | Buffer | null;

export interface Sql {
  /** Runs any statement, and gives the rows that it returns. */
  query<Row>(statement: string, ...values: SqlValue[]): Promise<Row[]>;
  /** Only a transaction has it. Says that there is work for consumers: those who watch are told once it has committed. */
  announce?(): void;
}

export interface Lock {
  release(): Promise<void>;
}

/** The column types that the two engines spell differently. */
export interface Dialect {
  readonly bytes: string;
  readonly integer: string;
  /** A primary key that counts up. The highest may be given out again if its row is deleted. */
  readonly serial: string;
  /** Ends the definition of a table that is best stored in the order of its key. */
  readonly clustered: string;
}

export function isSqlite({ bytes }: Dialect): boolean {
  return bytes === "BLOB";
}

export interface Database extends Sql {
  readonly dialect: Dialect;
  /**
   * All of the work or none, and on disk before it returns. Transactions run one at a time across all processes,
   * so rows become visible in the order of their keys. The work must use only the `Sql` that it is given.
   */
  transaction<T>(work: (sql: Sql) => Promise<T>): Promise<T>;
  /** A lock across processes that ends with its holder, however that dies. Undefined if another has it. */
  tryLock(name: string): Promise<Lock | undefined>;
  /** Whether anyone holds a lock. It only looks: nothing is made, taken or ended. */
  isLocked(name: string): Promise<boolean>;
  /**
   * Tells of each announced commit, by any process, that the next statement will not already see. It may also call for
   * nothing, and a process that dies as it commits may tell nobody, so a watcher still looks now and then.
   * Gives the function that ends it.
   */
  watch(listener: () => void): () => void;
  /** For a worker of its own, which must close it unless it is this very one. */
  session(): Database;
  /** The version of the tables; 0 before there are any. */
  formatVersion(sql: Sql): Promise<number>;
  setFormatVersion(sql: Sql, version: number): Promise<void>;
  close(): Promise<void>;
}

export async function one<Row>(sql: Sql, statement: string, ...values: SqlValue[]): Promise<Row | undefined> {
  return (await sql.query<Row>(statement, ...values))[0];
}

/** Runs calls one after another. */
export class Turnstile {
  #last: Promise<unknown> = Promise.resolve();

  pass<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#last.then(work);
    this.#last = result.catch(() => undefined);
    return result;
  }
}
