/** Things that are done once: an alarm raised, a remote file fetched. */
import type { Sql } from "./database.js";
import { one } from "./database.js";

export async function isMarked(sql: Sql, key: string): Promise<boolean> {
  return (await one(sql, "SELECT key FROM marks WHERE key = ?", key)) !== undefined;
}

/** Returns whether the mark is new. */
export async function mark(sql: Sql, key: string, at: Date): Promise<boolean> {
  return (
    (await one(sql, "INSERT INTO marks VALUES (?, ?) ON CONFLICT DO NOTHING RETURNING key", key, at.toISOString())) !==
    undefined
  );
}

export async function unmark(sql: Sql, key: string): Promise<void> {
  await sql.query("DELETE FROM marks WHERE key = ?", key);
}
