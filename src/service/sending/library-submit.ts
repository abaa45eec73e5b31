/** `dtclink submit`, for a program. */
import { UsageError } from "../../errors.js";
import type { Report } from "../../outbound/batch.js";
import type { Context } from "../context.js";
import { checkedReason } from "../journal/audit.js";
import type { SubmitOptions as PlanOptions } from "./plan.js";
import { plan } from "./plan.js";
import { rowsOfFile, rowsOfRecords } from "./rows.js";
import type { SubmissionStatus } from "./status.js";
import { submissionStatus } from "./status.js";
import { carryOut } from "./submit.js";

export interface SubmitOptions extends PlanOptions {
  /** Why it is sent, for the audit log. */
  readonly reason?: string | undefined;
  /** Gets the count, total, dates, waivers and warnings before anything is queued. If it fails, nothing is. */
  readonly onChecked?: ((report: Report) => void | Promise<void>) | undefined;
}

/** JavaScript's callers have no compiler, and the text "false" for `again` would send the input twice. */
function check(input: unknown, options: SubmitOptions): void {
  if (!(Symbol.iterator in Object(input)))
    throw new UsageError("The input of `submit` must be a list of records, or the path of a file.");
  if (typeof options?.to !== "string") throw new UsageError("`submit` needs `to`, the name of the source that sends.");
  if ("dryRun" in options && options.dryRun)
    throw new UsageError("`submit` has no dryRun, and nothing was sent. `encode` checks records without sending them.");
  for (const key of ["again", "ignoreHours"] as const)
    if (typeof (options[key] ?? false) !== "boolean")
      throw new UsageError(`The \`${key}\` of \`submit\` must be true or false. Nothing was sent.`);
  checkedReason(options.reason);
}

export async function submitInput(
  given: Context,
  name: string,
  input: string | Iterable<unknown>,
  options: SubmitOptions,
): Promise<SubmissionStatus> {
  check(input, options);
  const context = { ...given, reason: options.reason };
  const planned = await plan(
    context,
    name,
    typeof input === "string" ? rowsOfFile(input) : rowsOfRecords(input),
    options,
  );
  const { summary, waived, warnings } = planned.checked;
  for (const warning of warnings) context.log.warn(warning);
  await options.onChecked?.({ summary, waived, warnings });
  return submissionStatus(await carryOut(context, planned));
}
