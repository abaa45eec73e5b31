import type { Sql } from "../database.js";

/**
 * Whatever has an alarm, or waits and so will have one, is kept. So is the newest submission, which carries the next id.
 * The bytes are only unsealed here, to be swept away in small steps.
 */
export async function pruneOutbox(sql: Sql, before: string): Promise<void> {
  const settled = `FROM submissions WHERE updated_at < ? AND alarm = 0 AND id < (SELECT MAX(id) FROM submissions)
    AND state NOT IN ('queued', 'sending', 'in doubt')
    AND NOT (state = 'sent' AND seen_waits = '' AND (transmission_id IS NOT NULL OR COALESCE(collection, '') = 'waiting'))`;
  for (const table of ["sent_records", "sent_aliases"])
    await sql.query(`DELETE FROM ${table} WHERE submission IN (SELECT id ${settled})`, before);
  await sql.query(`UPDATE contents SET sealed = 0 WHERE id IN (SELECT content ${settled})`, before);
  await sql.query(`DELETE ${settled}`, before);
  await sql.query("DELETE FROM answers WHERE received_at < ? AND alarm = 0", before);
}
