import BetterSqlite from "better-sqlite3";
import { migrate } from "../../../../src/recovery/schema.js";

/** The real tables and statements with no disk under them. A savepoint serves as a backup. For one caller at a time. */
export async function memoryJournal() {
  const connection = new BetterSqlite(":memory:");
  const statements = new Map();
  const run = (text: string, ...values) => {
    if (!statements.has(text)) statements.set(text, connection.prepare(text));
    const statement = statements.get(text);
    return statement.reader ? statement.all(...values) : (statement.run(...values), []);
  };
  const database = {
    dialect: { bytes: "BLOB", integer: "INTEGER", serial: "INTEGER PRIMARY KEY", clustered: "WITHOUT ROWID" },
    query: async (text: string, ...values) => run(text, ...values),
    async transaction(work) {
      run("SAVEPOINT work");
      try {
        return await work(database);
      } catch (error) {
        run("ROLLBACK TO work");
        throw error;
      } finally {
        run("RELEASE work");
      }
    },
    tryLock: async () => ({ release: async () => undefined }),
    formatVersion: async () => 0,
    setFormatVersion: async () => undefined,
  };
  await migrate(database, database, []);
  return { id: "model", database, run };
}
