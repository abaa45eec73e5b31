/** Retention. Records go first; what tells a repeat from new data stays for longer. */
import { allCursors } from "./cursors.js";
import type { Sql } from "./database.js";
import { one } from "./database.js";
import { isSound } from "./integrity/checksums.js";
import { clearDamage, entryAt } from "./integrity/damage.js";
import { pruneOutbox } from "./outbox/retention.js";

export interface Cutoffs {
  /** Entries received before this may go. */
  readonly records: string;
  readonly identities: string;
  /** These hold everything back until they have a cursor, like any that has one. */
  readonly consumers: readonly string[];
}

const ENTRIES_AT_ONCE = 500;

/** The bytes are only unsealed here, to be swept away in small steps. Returns how many entries went. */
export async function pruneEntries(sql: Sql, { records, consumers }: Cutoffs): Promise<number> {
  const cursors = await allCursors(sql);
  if (cursors.some((row) => !isSound("cursors", row))) return 0;
  if (consumers.some((name) => !cursors.some(({ consumer }) => consumer === name))) return 0;
  const oldest = await sql.query<{ position: number; received_at: string }>(
    `SELECT position, received_at FROM entries ORDER BY position LIMIT ${ENTRIES_AT_ONCE + 1}`,
  );
  const reached = Math.min(...cursors.map(({ entry }) => entry));
  // The newest entry always stays, since it carries the count and the next position.
  const count = oldest.findIndex(
    ({ position, received_at: at }, index) => position >= reached || at >= records || index === oldest.length - 1,
  );
  if (count <= 0) return 0;
  const [first, kept] = [oldest[0]!.position, oldest[count]!.position];
  await sql.query(
    "UPDATE contents SET sealed = 0 WHERE id IN (SELECT content FROM files WHERE entry >= ? AND entry < ?)",
    first,
    kept,
  );
  await sql.query("DELETE FROM messages WHERE entry < ?", kept);
  await sql.query("DELETE FROM entries WHERE position < ?", kept);
  for (const { position } of oldest.slice(0, count)) await clearDamage(sql, entryAt(position));
  return count;
}

export async function pruneIdentities(sql: Sql, { identities: before }: Cutoffs): Promise<void> {
  const oldest = await one<{ position: number; received_at: string }>(
    sql,
    "SELECT position, received_at FROM entries ORDER BY position LIMIT 1",
  );
  // No record outlives its identity.
  const limit = oldest && oldest.received_at < before ? oldest.received_at : before;
  await sql.query("DELETE FROM files WHERE admitted_at < ? AND entry < ?", limit, oldest?.position ?? 0);
  await sql.query("DELETE FROM identities WHERE received_at < ?", limit);
  await sql.query("DELETE FROM arrivals WHERE received_at < ?", before);
  // A remote file may lie on its server for longer than its identity is kept.
  await sql.query("DELETE FROM marks WHERE at < ? AND key NOT LIKE 'fetched %'", before);
  await sql.query("DELETE FROM gaps WHERE closed_at < ?", before);
  await sql.query(
    "UPDATE contents SET sealed = 0 WHERE id IN (SELECT content FROM quarantine WHERE closed_at < ?)",
    before,
  );
  await sql.query("DELETE FROM quarantine WHERE closed_at < ?", before);
  await pruneOutbox(sql, before);
  for (const [kind, table] of [
    ["quarantine", "quarantine"],
    ["submission", "submissions"],
  ])
    await sql.query(`DELETE FROM damage WHERE kind = '${kind}' AND key NOT IN (SELECT CAST(id AS TEXT) FROM ${table})`);
}
