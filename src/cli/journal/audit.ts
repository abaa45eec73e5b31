import { easternMinute } from "../../catalog/clock.js";
import type { AuditEntry } from "../../recovery/audit.js";
import { auditEntries } from "../../recovery/audit.js";
import type { Sql } from "../../recovery/database.js";
import { whoDid } from "../../service/audit.js";
import type { JournalFlags } from "../flags.js";
import { print, table, writeOutput } from "../output.js";
import { printable } from "../terminal.js";
import { glanceAtJournal } from "../with-journal.js";

/** JSON leaves some control characters as they are. Escaped, they mean the same, and steer no terminal. */
async function* jsonLines(sql: Sql): AsyncGenerator<Buffer> {
  for await (const entry of auditEntries(sql)) yield Buffer.from(`${printable(JSON.stringify(entry))}\n`);
}

function rowOf(entry: AuditEntry): (string | null)[] {
  const { time, host, act, subject, details, reason } = entry;
  const facts = Object.entries(details).map(([key, value]) => (value === true ? key : `${key}: ${String(value)}`));
  const what = facts.length > 0 ? `${subject} (${facts.join(", ")})` : subject;
  return [easternMinute(new Date(time)), whoDid(entry), host, act, what, reason];
}

export function audit(flags: JournalFlags): Promise<void> {
  return glanceAtJournal(flags, async ({ journal: { database }, log }) => {
    if (flags.json) return writeOutput(jsonLines(database));
    const rows: (string | null)[][] = [];
    for await (const entry of auditEntries(database)) rows.push(rowOf(entry));
    if (rows.length === 0) return log.info("The audit log is empty.");
    return print(table([["New York time", "User", "Host", "Act", "Subject", "Reason"], ...rows]));
  });
}
