import { easternMinute } from "../../catalog/clock.js";
import type { AuditEntry } from "../../recovery/audit.js";
import { auditEntries } from "../../recovery/audit.js";
import { describeDamage, findDamage } from "../../recovery/integrity/damage.js";
import type { Context } from "../../service/context.js";
import { whoDid } from "../../service/journal/audit.js";
import type { JournalFlags } from "../flags.js";
import { print, table, writeOutput } from "../output.js";
import { printable } from "../terminal.js";
import { glanceAtJournal } from "../with-journal.js";

/** One that is damaged is listed as it stands, with an error until its loss is accepted. */
async function* entriesIn({ journal, log }: Context): AsyncGenerator<AuditEntry> {
  for await (const entry of auditEntries(journal.database)) {
    const damage = { kind: "audit", key: String(entry.id) } as const;
    if (entry.damaged && !(await findDamage(journal.database, damage))?.accepted) {
      log.error(describeDamage(damage));
      process.exitCode = 1;
    }
    yield entry;
  }
}

/** JSON leaves some control characters as they are. Escaped, they mean the same, and steer no terminal. */
async function* jsonLines(context: Context): AsyncGenerator<Buffer> {
  for await (const entry of entriesIn(context)) yield Buffer.from(`${printable(JSON.stringify(entry))}\n`);
}

function rowOf(entry: AuditEntry): (string | null)[] {
  const { time, host, act, subject, details, reason, damaged } = entry;
  const facts = Object.entries(details).map(([key, value]) => (value === true ? key : `${key}: ${String(value)}`));
  const what = facts.length > 0 ? `${subject} (${facts.join(", ")})` : subject;
  return [damaged ? `DAMAGED ${time}` : easternMinute(new Date(time)), whoDid(entry), host, act, what, reason];
}

export function audit(flags: JournalFlags): Promise<void> {
  return glanceAtJournal(flags, async (context) => {
    if (flags.json) return writeOutput(jsonLines(context));
    const rows: (string | null)[][] = [];
    for await (const entry of entriesIn(context)) rows.push(rowOf(entry));
    if (rows.length === 0) return context.log.info("The audit log is empty.");
    return print(table([["New York time", "User", "Host", "Act", "Subject", "Reason"], ...rows]));
  });
}
