/** What `status` says of the outbox. */
import type { State, Submission } from "../../recovery/outbox/submissions.js";
import { latestSubmissions } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";

export interface SubmissionStatus {
  readonly id: number;
  readonly function: string;
  readonly source: string;
  readonly mode: "test" | "production";
  readonly state: Exclude<State, "sending">;
  readonly note: string | null;
  readonly alarm: boolean;
  readonly day: string;
  readonly signon: string | null;
  readonly transmissionId: string | null;
  readonly records: number;
  readonly totalAmount: string | null;
  readonly file: string;
  readonly createdAt: string;
  readonly updatedAt: string;
}

export async function outboxStatus(
  { journal }: Context,
  count: number,
): Promise<{ submissions: SubmissionStatus[]; alarms: { kind: string; message: string }[] }> {
  const submissions = (await latestSubmissions(journal.database, count)).map(submissionStatus);
  const alarms = submissions
    .filter(({ alarm }) => alarm)
    .map(({ id, state, note }) => ({ kind: "submission", message: `Submission ${id} is ${state}. ${note ?? ""}` }));
  return { submissions, alarms };
}

export function submissionStatus(each: Submission): SubmissionStatus {
  const { id, source, day, signon, file, records, state, createdAt, updatedAt } = each;
  const isTransmission = each.transmissionId !== null;
  return {
    id,
    function: each.function,
    source,
    mode: each.mode === "T" ? "test" : "production",
    state: state === "sending" ? "in doubt" : state,
    note:
      state === "sending"
        ? "Sending has begun and is not confirmed. The next `submit` or `run` finds out, and never sends it twice."
        : each.note,
    alarm: each.alarm === 1,
    day,
    signon,
    transmissionId: isTransmission ? String(each.transmissionId).padStart(3, "0") : null,
    records,
    totalAmount: isTransmission ? each.amount : null,
    file,
    createdAt,
    updatedAt,
  };
}
