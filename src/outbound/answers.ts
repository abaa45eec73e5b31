/** Matches what DTC sends back to the submission that it answers. Taking the same answer twice changes nothing. */
import { hash } from "node:crypto";
import { entries, str, units } from "../catalog/input/edits.js";
import type { Rejection, Values } from "../codec/layout.js";
import { readBody } from "../messages/body.js";
import type { Sql } from "../recovery/database.js";
import { answerRecord } from "../recovery/outbox/sent-records.js";
import type { Change, Submission } from "../recovery/outbox/submissions.js";
import {
  findSubmission,
  moveSubmission,
  submissionAnsweredBy,
  transmissionsOf,
} from "../recovery/outbox/submissions.js";
import type { Built } from "./batch.js";
import { findInputFunction } from "./functions.js";

export interface Answer {
  readonly function: string;
  readonly type: string;
  readonly fields?: Values;
  readonly errors?: readonly Rejection[];
  readonly id: string;
  readonly receivedAt: string;
}

/** DTC sets these on the way back. */
const CHANGED = ["feedback", "recordSuffix", "version", "addressee"];
const REFUSED_STATUSES = ["RJCF", "RJCI", "RJCT", "UNPR"];

/** An ICM record is known by its input fields, and an MT530 by its reference. */
function keyOf({
  function: name,
  type,
  fields = {},
}: Pick<Answer, "function" | "type" | "fields">): string | undefined {
  if (name === "MT530") return `MT530 ${str(fields.senderReference ?? fields.submitterKey)}`;
  const layout = findInputFunction(name)?.dtc.records.find((each) => each.type === type);
  if (!layout || type === "endOfUnit") return undefined;
  const sent = Object.entries(fields).filter(
    ([key]) => !CHANGED.includes(key) && layout.fields[key]!.position <= (layout.inputLength ?? Infinity),
  );
  return hash("sha256", JSON.stringify([name, type, sent]), "base64").slice(0, 24);
}

export function keysOf({ records, page }: Built): (string | undefined)[] {
  return records.map((bytes) => {
    const body = readBody(bytes, page.name, []);
    const record = "record" in body ? body.record : body.decoder.decode(body.bytes);
    return record.function === null ? undefined : keyOf(record);
  });
}

/** Returns the submission if the answer changed it. */
export async function takeAnswer(sql: Sql, answer: Answer, now: Date): Promise<Submission | undefined> {
  const found = await (answer.function === "CF2DAR" ? acknowledge(sql, answer) : returnRecord(sql, answer));
  return found && moveSubmission(sql, found[0], found[1], now);
}

function describe({ errors = [] }: Answer): string {
  return errors.map(({ code, message }) => `${message} (${code})`).join("; ");
}

async function acknowledge(sql: Sql, answer: Answer): Promise<[Submission, Change] | undefined> {
  const { type, fields = {}, id } = answer;
  if (type === "audit") return checkAudit(sql, answer);
  if (type !== "control" && type !== "error") return undefined;
  const submission = (await transmissionsOf(sql, str(fields.signon), str(fields.processDate))).find(
    ({ transmissionId, mode, state }) =>
      transmissionId === Number(fields.transmissionId) &&
      mode === (fields.mode ?? mode) &&
      ["sending", "sent", "in doubt"].includes(state),
  );
  const accepted = fields.status === "000";
  return (
    submission && [
      submission,
      { state: accepted ? "accepted" : "rejected", note: accepted ? undefined : describe(answer), answer: id },
    ]
  );
}

/** An audit record has no date. After an acceptance it is the very next record. */
async function checkAudit(sql: Sql, { fields = {}, id }: Answer): Promise<[Submission, Change] | undefined> {
  const submission = await submissionAnsweredBy(
    sql,
    id.replace(/\d+$/, (number) => String(Number(number) - 1)),
  );
  if (submission?.state !== "accepted") return undefined;
  const { records, amount } = submission;
  if (fields.recordCount === records && units(fields.totalAmount) === units(amount)) return undefined;
  const note = `DTC's audit total differs: it counts ${Number(fields.recordCount)} payments of ${str(fields.totalAmount)}, and ${records} of ${amount} were sent.`;
  return [submission, { state: "accepted", note, alarm: true, answer: id }];
}

async function returnRecord(sql: Sql, answer: Answer): Promise<[Submission, Change] | undefined> {
  const { fields = {}, id } = answer;
  const isStatus = answer.function === "MT548";
  if (!isStatus && fields.feedback !== "?" && fields.feedback !== "*") return undefined;
  const rejected = isStatus ? REFUSED_STATUSES.includes(str(fields.status)) : fields.feedback === "?";
  const keys = isStatus
    ? entries(fields.references).map(({ reference }) => `MT530 ${str(reference)}`)
    : [keyOf(answer)];
  for (const key of keys) {
    const tally = key === undefined ? undefined : await answerRecord(sql, key, { ...answer, rejected });
    if (!tally) continue;
    const submission = (await findSubmission(sql, tally.submission))!;
    if (rejected) {
      const why = isStatus ? str(fields.statusMeaning) : describe(answer);
      const note = `DTC refused ${tally.rejected} of its ${submission.records} records, and the rest may stand. Record ${tally.number}: ${why}.`;
      return [submission, { state: "rejected", note, answer: id }];
    }
    const state = tally.unanswered > 0 ? "sent" : "accepted";
    return tally.rejected > 0 || state === submission.state ? undefined : [submission, { state, answer: id }];
  }
  return undefined;
}
