/** What an operator is told when an answer raises an alarm. */
import type { Submission } from "../../recovery/outbox/submissions.js";
import { ANSWERING } from "./functions.js";
import type { Finding } from "./table.js";

const LATER = " Later: ";

interface Circumstances {
  readonly before: Submission;
  readonly finding: Finding;
  /** Of the record that was answered. */
  readonly number: number;
  readonly says: string;
  readonly doubt: string | undefined;
  /** Given if it is revived: the other submissions that took the same input to DTC. */
  readonly twins: readonly Submission[] | undefined;
  /** Another submission that the answer fits as well. */
  readonly rival: number | undefined;
}

export function noteFor({ before, finding, number, says, doubt, twins, rival }: Circumstances): string {
  const isWhole = ANSWERING[before.function]!.unit === "submission";
  const answer = isWhole ? `${says}.` : `Record ${number}: ${says}.`;
  const found: Partial<Record<Finding, string>> = {
    refused: isWhole
      ? answer
      : `DTC refused ${before.refused + 1} of its ${before.records} records, and the rest may stand. ${answer}`,
    contradicted: `DTC has contradicted its earlier answer: ask it which holds, and send nothing again until you know. ${answer}`,
    unknown: `DTC gave a status that dtclink does not know: ask it what that means. ${answer}`,
  };
  const revival =
    before.state === "rejected"
      ? "It was rejected, and DTC has since accepted what it refused. Do not send it again."
      : `It was ${before.state} here, but DTC has answered it, so it did go.`;
  // A note about a refusal or a doubt must not be lost under a later one that says less.
  const isKept =
    before.state === "in doubt"
      ? finding === "unknown"
      : before.state === "rejected" && !twins && finding !== "refused";
  return [
    isKept && before.note?.split(LATER)[0]?.concat(LATER.trimEnd()),
    twins && revival,
    found[finding],
    doubt,
    twins?.length &&
      `The same input also went as submission ${twins.map(({ id }) => id).join(" and ")}: ask DTC whether it has acted on it twice.`,
    rival !== undefined &&
      `The answer fits submission ${rival} as well: find out which it is about before you send either again.`,
  ]
    .filter(Boolean)
    .join(" ");
}
