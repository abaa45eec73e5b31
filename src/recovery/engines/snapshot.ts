/** One moment of an older journal, of either engine, in today's format. The journal is only read, so no writer waits. */
import type { Database } from "../database.js";
import { isSqlite } from "../database.js";
import type { SourceFacts } from "../formats/step.js";
import { tablesOf } from "../integrity/seal.js";
import { copyRows } from "../rows.js";
import { migrate } from "../schema.js";
import { SqliteDatabase } from "./sqlite.js";

/** What a glance needs of the tables that are nearly all of a journal's size. */
const FOR_A_GLANCE: Readonly<Record<string, string>> = {
  chunks: "content IN (SELECT content FROM quarantine UNION SELECT content FROM submissions)",
  messages: "1 = 0",
  identities: "1 = 0",
};

export async function snapshotOf(
  stored: Database,
  sources: readonly SourceFacts[],
  glance: boolean = false,
): Promise<Database> {
  const snapshot = SqliteDatabase.temporary();
  try {
    await snapshot.transaction(async (sql) => {
      await stored.query(isSqlite(stored.dialect) ? "BEGIN" : "BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY");
      await migrate(snapshot, sql, [], await stored.formatVersion(stored));
      for (const { name, key } of await tablesOf(sql)) {
        await sql.query(`DELETE FROM ${name}`);
        await copyRows(stored, sql, name, key, glance ? FOR_A_GLANCE[name] : undefined);
      }
      await stored.query("COMMIT");
      await migrate(snapshot, sql, sources);
    });
    return snapshot;
  } catch (error) {
    await snapshot.close();
    throw error;
  }
}
