import { parseHeader } from "../../ccfdtfdb/headers.js";
import { codePage } from "../../codec/code-page.js";
import type { Sql } from "../database.js";
import { one } from "../database.js";
import type { Entry } from "../entries.js";

/** The time in the header of the copy that was kept, or null if it had none. */
export async function loadTimeOf(sql: Sql, { position, encoding }: Entry): Promise<string | null> {
  const row = await one<{ header: Buffer | null }>(sql, "SELECT header FROM files WHERE entry = ?", position);
  return (row?.header && parseHeader(row.header, codePage(encoding))?.fields.loadTime) ?? null;
}
