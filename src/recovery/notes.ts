/** What a source remembers of the files that it can see, by topic and name. A note goes when its file does. */
import type { Sql } from "./database.js";

export async function readNotes<T>(sql: Sql, topic: string): Promise<Map<string, T>> {
  const rows = await sql.query<{ name: string; value: string }>("SELECT name, value FROM notes WHERE topic = ?", topic);
  return new Map(rows.map(({ name, value }) => [name, JSON.parse(value) as T]));
}

/** `undefined` removes the note. */
export async function writeNote(sql: Sql, topic: string, name: string, value: unknown): Promise<void> {
  await (value === undefined
    ? sql.query("DELETE FROM notes WHERE topic = ? AND name = ?", topic, name)
    : sql.query(
        "INSERT INTO notes VALUES (?, ?, ?) ON CONFLICT (topic, name) DO UPDATE SET value = excluded.value",
        ...[topic, name, JSON.stringify(value)],
      ));
}
