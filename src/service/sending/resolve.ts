/** What an operator says became of a submission. */
import { UsageError } from "../../errors.js";
import { workerName } from "../../recovery/health.js";
import { withLock } from "../../recovery/journal.js";
import type { Change, Submission } from "../../recovery/outbox/submissions.js";
import { barSameInput, findSubmission, moveSubmission, noteFact } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";
import { audited } from "../journal/audit.js";
import { matchAnswers } from "./answers.js";
import { overdueWaits, uncollected } from "./waits.js";

export type Resolution = "sent" | "unsent" | "seen";

function changeFor({ id, state, note }: Submission, resolution: Resolution): Change {
  const doubtful = state === "in doubt" || state === "sending";
  if (resolution === "sent" && (doubtful || state === "queued" || state === "cancelled"))
    return { state: "sent", note: "An operator says that it was sent." };
  if (resolution === "unsent" && (state === "in doubt" || state === "queued"))
    return { state: "cancelled", note: "An operator says that it was not sent.", alarm: false };
  if (resolution === "seen" && !doubtful) return { state, note, alarm: false };
  const advice = state === "sending" ? " Run the same `submit`, or `run`, to let dtclink find out." : "";
  throw new UsageError(`Submission ${id} is ${state}, so it cannot be resolved as ${resolution}.${advice}`);
}

export async function resolveSubmission(context: Context, id: number, resolution: Resolution): Promise<Submission> {
  const { journal, now } = context;
  const found = await findSubmission(journal.database, id);
  if (!found) throw new UsageError(`There is no submission ${id}.`);
  // DTC's word outranks the operator's. But nobody has seen an alarm that an unread answer will raise.
  if (resolution !== "seen") await matchAnswers(context);
  const isUncollected = (await uncollected(context)).some((each) => each.id === id);
  const waits = resolution === "seen" ? await overdueWaits(context, found, isUncollected) : [];
  return withLock(journal, workerName("outbox", found.source), () =>
    audited(context, async (sql, note) => {
      const current = (await findSubmission(sql, id))!;
      await noteFact(sql, id, "seenWaits", waits.map(({ kind }) => kind).join());
      const change = changeFor(current, resolution);
      if (current.state === "cancelled" && change.state === "sent") await barSameInput(sql, current);
      await note({ act: "resolve", subject: `submission ${id}`, details: { as: resolution, was: current.state } });
      return moveSubmission(sql, current, change, now());
    }),
  );
}
