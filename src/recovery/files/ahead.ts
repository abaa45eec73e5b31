import { findCursor } from "../cursors.js";
import type { Sql } from "../database.js";
import { one } from "../database.js";

/** Whether a consumer that is told of files' ends has yet to pass one, before any filter. */
export async function isFileAhead(sql: Sql, consumer: string): Promise<boolean> {
  const { entry, record } = (await findCursor(sql, consumer)) ?? { entry: 0, record: 0 };
  const found = await one(
    sql,
    `SELECT position FROM files JOIN entries ON position = entry
     WHERE entry >= ? AND (entry > ? OR record_count >= ?) LIMIT 1`,
    entry,
    entry,
    record,
  );
  return found !== undefined;
}
