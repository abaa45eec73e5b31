/** What people have done. Rows are only ever added: retention passes them by. */
import type { Sql } from "./database.js";
import type { Checked } from "./integrity/checksums.js";
import { insertChecked, isSound } from "./integrity/checksums.js";

export interface AuditEntry {
  readonly id: number;
  readonly time: string;
  /** The account that the process ran as. */
  readonly user: string;
  /** The account that called sudo, as sudo gives it. */
  readonly sudoUser: string | null;
  readonly host: string;
  /** A verb, such as `dismiss`. */
  readonly act: string;
  /** What it was done to, such as `quarantine item 3`. */
  readonly subject: string;
  /** Names, counts and choices. Never a secret, nor any of a record's data. */
  readonly details: Readonly<Record<string, string | number | boolean | readonly string[] | null | undefined>>;
  readonly reason: string | null;
  /** It does not match its checksum. Its `details` are then left out. */
  readonly damaged?: true;
}

type Row = Checked<"audit"> &
  Pick<AuditEntry, "id" | "host" | "act" | "subject" | "reason"> &
  Record<"done_at" | "done_by" | "details", string> & { sudo_by: string | null };

export async function addAuditEntry(sql: Sql, entry: Omit<AuditEntry, "id">): Promise<AuditEntry> {
  const { time, user, sudoUser, host, act, subject, reason } = entry;
  const details = JSON.stringify(entry.details);
  const row = { done_at: time, done_by: user, sudo_by: sudoUser, host, act, subject, details, reason };
  const [added] = await insertChecked<"audit", { id: number }>(sql, "audit", row, "RETURNING id");
  return { id: added!.id, ...entry };
}

/** Oldest first, from the one after `after`. */
export async function* auditEntries(sql: Sql, after: number = 0): AsyncGenerator<AuditEntry> {
  const next = "SELECT * FROM audit WHERE id > ? ORDER BY id LIMIT 500";
  for (let rows; (rows = await sql.query<Row>(next, after)).length > 0; after = rows.at(-1)!.id)
    yield* rows.map(entryOf);
}

function entryOf(row: Row): AuditEntry {
  const { id, done_at: time, done_by: user, sudo_by: sudoUser, host, act, subject, reason } = row;
  const entry = { id, time, user, sudoUser, host, act, subject, details: {}, reason };
  return isSound("audit", row)
    ? { ...entry, details: JSON.parse(row.details) as AuditEntry["details"] }
    : { ...entry, damaged: true };
}
