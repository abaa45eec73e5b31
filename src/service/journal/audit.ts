/** Writes down what a person does, in the commit that does it. */
import { hostname, userInfo } from "node:os";
import { UsageError } from "../../errors.js";
import type { AuditEntry } from "../../recovery/audit.js";
import { addAuditEntry, auditEntries } from "../../recovery/audit.js";
import type { Sql } from "../../recovery/database.js";
import { readNotes, writeNote } from "../../recovery/notes.js";
import type { Context } from "../context.js";

export type Act = Pick<AuditEntry, "act" | "subject"> & Partial<Pick<AuditEntry, "details">>;
export type Note = (act: Act) => Promise<void>;

const LONGEST_REASON = 1000;

/** A blank reason is none. */
export function checkedReason(reason: string | undefined): string | null {
  if (reason !== undefined && (typeof reason !== "string" || reason.length > LONGEST_REASON))
    throw new UsageError(`The reason must be text of at most ${LONGEST_REASON} characters.`);
  return reason?.trim() ? reason : null;
}

/** The system's word, and not $USER, which anyone can set. A container may run as a number that has no name. */
export function account(): string {
  try {
    return userInfo().username;
  } catch {
    return `uid ${process.getuid?.() ?? "unknown"}`;
  }
}

/** A transaction in which `note` adds to the audit log, with the context's `reason`. Acts are logged once committed. */
export async function audited<T>(context: Context, work: (sql: Sql, note: Note) => Promise<T>): Promise<T> {
  const reason = checkedReason(context.reason);
  const entries: AuditEntry[] = [];
  const result = await context.journal.database.transaction((sql) =>
    work(sql, async ({ act, subject, details = {} }) => {
      const who = { user: account(), sudoUser: process.env.SUDO_USER || null, host: hostname() };
      const time = context.now().toISOString();
      entries.push(await addAuditEntry(sql, { time, ...who, act, subject, details, reason }));
    }),
  );
  for (const entry of entries) context.log.info(describeAct(entry), { audit: entry });
  return result;
}

/** For an act that is not one commit. Call it first, so that nothing is done that is not written down. */
export function announce(context: Context, act: Act): Promise<void> {
  return audited(context, (_, note) => note(act));
}

/** A command's log ends with its terminal, so the service repeats each act in its own, which is the one that is kept. */
export async function logActs({ journal: { database }, log }: Context): Promise<void> {
  let last: number | undefined;
  for await (const entry of auditEntries(database, (await readNotes<number>(database, "audit")).get("logged"))) {
    log.info(describeAct(entry), { audit: entry });
    last = entry.id;
  }
  if (last !== undefined) await database.transaction((sql) => writeNote(sql, "audit", "logged", last));
}

export function whoDid({ user, sudoUser }: AuditEntry): string {
  return sudoUser === null ? user : `${sudoUser} as ${user}`;
}

/** The reason is quoted, so that it cannot pass for another line in any logger. */
function describeAct(entry: AuditEntry): string {
  const { act, subject, host, reason } = entry;
  const why = reason === null ? "" : ` Reason: ${JSON.stringify(reason)}`;
  return `Audit: ${act} (${subject}), by ${whoDid(entry)} on ${host}.${why}${entry.damaged ? " This entry is damaged." : ""}`;
}
