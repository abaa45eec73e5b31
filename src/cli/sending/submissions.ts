import { UsageError } from "../../errors.js";
import { workerName } from "../../recovery/health.js";
import { withLock } from "../../recovery/journal.js";
import type { Change, Submission } from "../../recovery/outbox/submissions.js";
import { findSubmission, latestSubmissions, moveSubmission } from "../../recovery/outbox/submissions.js";
import { submissionStatus } from "../../service/sending/status.js";
import type { JournalFlags } from "../flags.js";
import { submissionTable } from "../journal/status.js";
import { print, printJsonLines } from "../output.js";
import { withJournal } from "../with-journal.js";

type Verdict = "sent" | "unsent" | "seen";

export function list(flags: JournalFlags & { limit: number }): Promise<void> {
  return withJournal(flags, async ({ journal }) => {
    const all = (await latestSubmissions(journal.database, flags.limit)).map(submissionStatus);
    await (flags.json ? printJsonLines(all) : print(submissionTable(all).trimStart()));
  });
}

function changeFor({ id, state, note }: Submission, verdict: Verdict): Change {
  const doubtful = state === "in doubt" || state === "sending";
  if (verdict === "sent" && doubtful) return { state: "sent", note: "An operator says that it was sent." };
  if (verdict === "unsent" && (state === "in doubt" || state === "queued"))
    return { state: "cancelled", note: "An operator says that it was not sent.", alarm: false };
  if (verdict === "seen" && !doubtful) return { state, note: note ?? undefined, alarm: false };
  const advice = state === "sending" ? " Run the same `submit`, or `run`, to let dtclink find out." : "";
  throw new UsageError(`Submission ${id} is ${state}, so it cannot be resolved as ${verdict}.${advice}`);
}

export function resolve(id: number, flags: JournalFlags & { as: Verdict }): Promise<void> {
  return withJournal(flags, async ({ journal, log, now }) => {
    const found = await findSubmission(journal.database, id);
    if (!found) throw new UsageError(`There is no submission ${id}.`);
    const { state } = await withLock(journal, workerName("outbox", found.source), () =>
      journal.database.transaction(async (sql) => {
        const current = (await findSubmission(sql, id))!;
        return moveSubmission(sql, current, changeFor(current, flags.as), now());
      }),
    );
    log.info(`Submission ${id} is ${state}.`, { submission: id, state });
  });
}
