/** A SQLite journal as a whole: its backup, and its move to PostgreSQL. */
import { existsSync } from "node:fs";
import { mkdir, open, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { UsageError } from "../errors.js";
import type { Sql } from "./database.js";
import { JOURNAL_FILE, one } from "./database.js";
import { SqliteDatabase } from "./engines/sqlite.js";
import { seal, tablesOf } from "./integrity/seal.js";
import type { Journal } from "./journal.js";
import { copyRows } from "./rows.js";

export const DAMAGED_COPY = `${JOURNAL_FILE}.damaged`;

/**
 * One moment of a journal that may be in use, in the format that it has, as a folder that `state` can point at.
 * A copy that fails `isSound` is kept too, since it may be the best there is, but under a name that no `state` finds.
 */
export async function backUp(
  state: string,
  folder: string,
  isSound: (copy: string) => Promise<boolean>,
): Promise<boolean> {
  if (existsSync(join(folder, JOURNAL_FILE)))
    throw new UsageError(`${folder} holds a journal already. Back up into a new folder.`);
  const partFolder = join(folder, `.${process.pid}.part`);
  const part = join(partFolder, JOURNAL_FILE);
  await mkdir(partFolder, { recursive: true, mode: 0o700 });
  const file = await open(part, "w", 0o600);
  try {
    const database = await SqliteDatabase.open(state);
    await database.query("VACUUM INTO ?", part).finally(() => database.close());
    const sound = await isSound(partFolder);
    await file.sync();
    await rename(part, join(folder, sound ? JOURNAL_FILE : DAMAGED_COPY));
    return sound;
  } finally {
    await file.close();
    await rm(partFolder, { recursive: true, force: true });
  }
}

/** The old journal is closed to writes first. An interrupted move can be run again. */
export async function moveToPostgres(from: Journal, to: Journal): Promise<number> {
  await mustBeEmpty(to.database, from.id === to.id);
  await from.database.transaction(seal);
  return to.database.transaction(async (sql) => {
    await mustBeEmpty(sql, false);
    let rows = 0;
    for (const { name, key, serial } of await tablesOf(from.database)) {
      await sql.query(`DELETE FROM ${name}`);
      rows += await copyRows(from.database, sql, name, key);
      if (serial) await sql.query(`SELECT setval(pg_get_serial_sequence('${name}', 'id'), MAX(id)) FROM ${name}`);
    }
    await to.database.setFormatVersion(sql, await from.database.formatVersion(from.database));
    return rows;
  });
}

async function mustBeEmpty(sql: Sql, same: boolean): Promise<void> {
  const used = await one(
    sql,
    "SELECT 1 FROM entries UNION ALL SELECT 1 FROM contents UNION ALL SELECT 1 FROM held UNION ALL SELECT 1 FROM audit LIMIT 1",
  );
  if (used)
    throw new UsageError(
      same ? "This journal has been moved there already." : "That database holds another journal. Give an empty one.",
    );
}
