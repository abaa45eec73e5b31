/** A SQLite journal as a whole: its backup, and its move to PostgreSQL. */
import { existsSync } from "node:fs";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { UsageError } from "../errors.js";
import type { Sql, SqlValue } from "./database.js";
import { one } from "./database.js";
import type { Journal } from "./journal.js";
import { tables } from "./schema.js";
import { JOURNAL_FILE } from "./sqlite.js";

const ROWS_AT_ONCE = 32;
const MOVED = "This journal has been moved to PostgreSQL, and takes no more writes. Point `state` in the config there.";

/** One moment of a journal that may be in use, as a folder that `state` can point at. */
export async function backUp({ database }: Journal, folder: string): Promise<void> {
  const [target, part] = [join(folder, JOURNAL_FILE), join(folder, `.${JOURNAL_FILE}.${process.pid}.part`)];
  if (existsSync(target)) throw new UsageError(`${folder} holds a journal already. Back up into a new folder.`);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const file = await open(part, "w", 0o600);
  try {
    await database.query("VACUUM INTO ?", part);
    await file.sync();
    await rename(part, target);
  } finally {
    await file.close();
    await rm(part, { force: true });
  }
}

/** The old journal is closed to writes first, so that no two can ever be live. An interrupted move can be run again. */
export async function moveToPostgres(from: Journal, to: Journal): Promise<number> {
  await mustBeEmpty(to.database, from.id === to.id);
  await from.database.transaction(async (sql) => {
    for (const { name } of tables()) {
      for (const verb of ["INSERT", "UPDATE", "DELETE"])
        await sql.query(
          `CREATE TRIGGER IF NOT EXISTS moved_${name}_${verb} BEFORE ${verb} ON ${name} BEGIN SELECT RAISE(ABORT, '${MOVED}'); END`,
        );
    }
  });
  return to.database.transaction(async (sql) => {
    await mustBeEmpty(sql, false);
    let rows = 0;
    for (const { name, serial } of tables()) {
      await sql.query(`DELETE FROM ${name}`);
      rows += await copyTable(from.database, sql, name);
      if (serial) await sql.query(`SELECT setval(pg_get_serial_sequence('${name}', 'id'), MAX(id)) FROM ${name}`);
    }
    await to.database.setFormatVersion(sql, await from.database.formatVersion(from.database));
    return rows;
  });
}

async function mustBeEmpty(sql: Sql, same: boolean): Promise<void> {
  const used = await one(
    sql,
    "SELECT 1 FROM entries UNION ALL SELECT 1 FROM contents UNION ALL SELECT 1 FROM held LIMIT 1",
  );
  if (used)
    throw new UsageError(
      same ? "This journal has been moved there already." : "That database holds another journal. Give an empty one.",
    );
}

async function copyTable(from: Sql, to: Sql, table: string): Promise<number> {
  const key = (
    await from.query<{ name: string }>("SELECT name FROM pragma_table_info(?) WHERE pk > 0 ORDER BY pk", table)
  ).map(({ name }) => name);
  const marks = (values: readonly unknown[]): string => `(${values.map(() => "?").join(", ")})`;
  let after: SqlValue[] = [];
  for (let count = 0; ;) {
    const where = count > 0 ? `WHERE (${key.join()}) > ${marks(key)}` : "";
    const rows = await from.query<Record<string, SqlValue>>(
      `SELECT * FROM ${table} ${where} ORDER BY ${key.join()} LIMIT ${ROWS_AT_ONCE}`,
      ...after,
    );
    const last = rows.at(-1);
    if (!last) return count;
    const columns = Object.keys(last);
    await to.query(
      `INSERT INTO ${table} (${columns.join()}) VALUES ${rows.map(() => marks(columns)).join()}`,
      ...rows.flatMap((row) => Object.values(row)),
    );
    after = key.map((name) => last[name]!);
    count += rows.length;
  }
}
