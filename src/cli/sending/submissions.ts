import { endUnmatchedAlarms, latestUnmatched } from "../../recovery/outbox/answers.js";
import { audited } from "../../service/journal/audit.js";
import type { Resolution } from "../../service/sending/resolve.js";
import { resolveSubmission } from "../../service/sending/resolve.js";
import type { SubmissionStatus } from "../../service/sending/status.js";
import { outboxStatus } from "../../service/sending/status.js";
import type { JournalFlags } from "../flags.js";
import { submissionTable } from "../journal/status.js";
import { print, printJsonLines, table } from "../output.js";
import { glanceAtJournal, lacksJournal, tendJournal } from "../with-journal.js";

function withWaivers(each: SubmissionStatus): SubmissionStatus {
  if (each.waived.length === 0) return each;
  return { ...each, note: `${each.note ?? ""} Waived: ${each.waived.join(", ")}.`.trim() };
}

export function list(flags: JournalFlags & { limit: number }): Promise<void> {
  return glanceAtJournal(flags, async (context) => {
    const { submissions } = await outboxStatus(context, flags.limit);
    await (flags.json ? printJsonLines(submissions) : print(submissionTable(submissions.map(withWaivers)).trimStart()));
  });
}

export function resolve(id: number, flags: JournalFlags & { as: Resolution }): Promise<void> {
  return tendJournal(flags, async (context) => {
    const { state } = await resolveSubmission(context, id, flags.as);
    context.log.info(`Submission ${id} is ${state}.`, { submission: id, state });
  });
}

async function seeUnmatched(flags: JournalFlags): Promise<void> {
  if (await lacksJournal(flags)) return;
  return tendJournal(flags, async (context) => {
    const seen = await audited(context, async (sql, note) => {
      const count = await endUnmatchedAlarms(sql);
      if (count > 0) await note({ act: "acknowledge", subject: "unmatched answers", details: { count } });
      return count;
    });
    context.log.info(`${seen} unmatched answers are marked as seen.`);
  });
}

export function unmatched(flags: JournalFlags & { limit: number; seen?: boolean }): Promise<void> {
  if (flags.seen) return seeUnmatched(flags);
  return glanceAtJournal(flags, async ({ journal: { database } }) => {
    const all = (await latestUnmatched(database, flags.limit)).map(
      ({ record, function: name, region, receivedAt, description, alarm }) => ({
        record,
        function: name,
        region,
        receivedAt,
        description,
        alarm: alarm === 1,
      }),
    );
    if (flags.json) return printJsonLines(all);
    const rows = all.map((each) => [
      each.record,
      each.function,
      each.region,
      each.receivedAt,
      each.alarm ? "" : "yes",
      each.description,
    ]);
    if (rows.length > 0) await print(table([["Record", "Function", "Region", "Received", "Seen", "Answer"], ...rows]));
  });
}
