/** Records checked input in the outbox, and sends it. */
import { withRetries } from "../../backoff.js";
import { batchOf } from "../../codec/batch.js";
import { DataError, UnavailableError, UsageError, codeOf, messageOf } from "../../errors.js";
import { ANSWERING, awaitedOf } from "../../outbound/answers/functions.js";
import type { Rows } from "../../outbound/build.js";
import { storeRecords } from "../../recovery/contents.js";
import type { Sql } from "../../recovery/database.js";
import { workerName } from "../../recovery/health.js";
import { withLock } from "../../recovery/journal.js";
import { expectAnswers } from "../../recovery/outbox/sent-records.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { addSubmission, findSubmission } from "../../recovery/outbox/submissions.js";
import { protectSubmission } from "../../recovery/submitted.js";
import type { Context } from "../context.js";
import type { Act } from "../journal/audit.js";
import { audited } from "../journal/audit.js";
import { requireAnswers } from "./answers.js";
import type { Admission, Plan, SubmitOptions } from "./plan.js";
import { admit, plan } from "./plan.js";
import { sendQueued, whyNever } from "./send.js";

export async function submit(context: Context, name: string, rows: Rows, options: SubmitOptions): Promise<Submission> {
  return carryOut(context, await plan(context, name, rows, options));
}

/** Every check of `carryOut` that needs no connection. */
export async function rehearse(context: Context, planned: Plan): Promise<Admission> {
  await requireAnswers(context);
  const admission = await admit(context, context.journal.database, planned);
  const { unfinished } = admission;
  const never = unfinished?.state === "queued" && whyNever(context, planned.source, unfinished);
  if (!never) return admission;
  throw new DataError(`this input is submission ${unfinished.id}, which would be cancelled. ${never}`, {
    file: planned.wanted.file,
  });
}

export function carryOut(context: Context, planned: Plan): Promise<Submission> {
  const { journal, log } = context;
  const { source, options } = planned;
  return withLock(journal, workerName("outbox", source.name), async () => {
    await requireAnswers(context);
    const { id } = await audited(context, async (sql, note) => {
      const { unfinished, transmissionId } = await admit(context, sql, planned);
      const submission = unfinished ?? (await queue(context, sql, planned, transmissionId));
      for (const act of actsOf(planned, submission, unfinished !== undefined)) await note(act);
      return submission;
    });
    try {
      const onRetry = (error: Error): void =>
        log.warn(`${source.name}: ${error.message} Trying again.`, { submission: id });
      await withRetries(() => sendQueued(context, source, { id, anyHour: options.ignoreHours === true }), {
        progress: () => 0,
        onRetry,
      });
    } catch (error) {
      throw stillQueued(error, id);
    }
    return (await findSubmission(journal.database, id))!;
  });
}

/** `finishing` is for input that an earlier `submit` left in the outbox. */
function actsOf({ wanted, checked, options }: Plan, { id }: Submission, finishing: boolean): Act[] {
  const subject = `submission ${id}`;
  const { function: name, source: to, mode, file, records } = wanted;
  const overrides = Object.entries({ again: options.again, ignoreHours: options.ignoreHours, finishing });
  const details = { function: name, to, mode, file, records, ...Object.fromEntries(overrides.filter(([, on]) => on)) };
  const waivers = checked.waived.length > 0 ? [{ act: "waive", subject, details: { rules: checked.waived } }] : [];
  return [{ act: "submit", subject, details }, ...waivers];
}

async function queue(context: Context, sql: Sql, planned: Plan, transmissionId: number | null): Promise<Submission> {
  const { wanted, checked } = planned;
  const content = await storeRecords(sql, batchOf(checked.built.records));
  const added = await addSubmission(sql, { ...wanted, transmissionId, content }, context.now());
  await protectSubmission(sql, added.id);
  // A transmission's key has its id, which was not known until now.
  const awaited = ANSWERING[added.function]!.unit === "submission" ? awaitedOf(added, []) : planned.awaited;
  await expectAnswers(sql, added.id, awaited);
  return added;
}

function stillQueued(error: unknown, id: number): unknown {
  const message = `${messageOf(error)} Submission ${id} stays in the outbox: the same command, or \`dtclink run\`, finishes it without sending it twice.`;
  if (error instanceof UsageError) return new UsageError(message);
  return error instanceof UnavailableError || codeOf(error) ? new UnavailableError(message) : error;
}
