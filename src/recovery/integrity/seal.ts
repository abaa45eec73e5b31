/** A SQLite journal that has been moved to PostgreSQL is closed to writes, so that no two can ever be live. */
import type { Database, Dialect, Sql } from "../database.js";
import { isSqlite } from "../database.js";

export const MOVED =
  "This journal has been moved to PostgreSQL, and takes no more writes. Point `state` in the config there.";

interface Table {
  readonly name: string;
  readonly key: readonly string[];
  /** Whether its `id` counts up. */
  readonly serial: boolean;
}

/** Every table of a SQLite journal. */
export async function tablesOf(sql: Sql): Promise<Table[]> {
  const rows = await sql.query<{ name: string; sql: string; key: string }>(
    `SELECT name, sql, (SELECT group_concat(name, ',' ORDER BY pk) FROM pragma_table_info(tables.name) WHERE pk > 0) AS key
     FROM sqlite_master AS tables WHERE type = 'table' AND name NOT LIKE 'sqlite%'`,
  );
  return rows.map(({ name, key, sql: text }) => ({
    name,
    key: key.split(","),
    serial: /\bid INTEGER PRIMARY KEY/.test(text),
  }));
}

export async function seal(sql: Sql): Promise<void> {
  for (const { name } of await tablesOf(sql)) {
    for (const verb of ["INSERT", "UPDATE", "DELETE"])
      await sql.query(
        `CREATE TRIGGER IF NOT EXISTS moved_${name}_${verb} BEFORE ${verb} ON ${name} BEGIN SELECT RAISE(ABORT, '${MOVED}'); END`,
      );
  }
}

async function triggersOf(sql: Sql, dialect: Dialect): Promise<{ name: string }[]> {
  return isSqlite(dialect)
    ? sql.query("SELECT name FROM sqlite_master WHERE type = 'trigger' AND name LIKE 'moved%'")
    : [];
}

export async function isSealed(database: Database): Promise<boolean> {
  return (await triggersOf(database, database.dialect)).length > 0;
}

/** A sealed journal can still be looked at, and its move run again, so it must be able to change its format. */
export async function whileUnsealed(sql: Sql, dialect: Dialect, work: () => Promise<void>): Promise<void> {
  const triggers = await triggersOf(sql, dialect);
  for (const { name } of triggers) await sql.query(`DROP TRIGGER ${name}`);
  await work();
  if (triggers.length > 0) await seal(sql);
}
