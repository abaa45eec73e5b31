/** How many messages came when. */
import type { Sql } from "../database.js";
import { one } from "../database.js";

/** A message that was held keeps the time at which it came, so one entry alone does not date its place. */
const NEIGHBOURS = 64;

/** Entries have no index by time, but are in its order, and there may be millions. */
async function firstSince(sql: Sql, since: string): Promise<number> {
  const last = await one<{ position: number }>(sql, "SELECT position FROM entries ORDER BY position DESC LIMIT 1");
  let [low, high] = [0, last?.position ?? 0];
  while (high - low > NEIGHBOURS) {
    const middle = Math.floor((low + high) / 2);
    const statement = "SELECT 1 FROM entries WHERE position > ? AND position <= ? AND received_at >= ? LIMIT 1";
    if (await one(sql, statement, middle - NEIGHBOURS, middle, since)) high = middle;
    else low = middle;
  }
  return low;
}

/** By the ten minutes in which they came. `at` is the start of those. */
export async function messageFlow(sql: Sql, since: Date): Promise<{ at: Date; messages: number }[]> {
  const rows = await sql.query<{ tens: string; messages: number }>(
    `SELECT substr(received_at, 1, 15) AS tens, CAST(SUM(record_count) AS BIGINT) AS messages
     FROM entries LEFT JOIN files ON entry = position
     WHERE position >= ? AND received_at >= ? AND entry IS NULL GROUP BY 1 ORDER BY 1`,
    await firstSince(sql, since.toISOString()),
    since.toISOString(),
  );
  return rows.map(({ tens, messages }) => ({ at: new Date(`${tens}0:00Z`), messages }));
}
