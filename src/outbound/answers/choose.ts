/** Which record an answer is about, when the same record has been submitted more than once. */
import type { SentRecord } from "../../recovery/outbox/sent-records.js";
import type { Answer, Verdict, Word } from "./answering.js";

export interface Candidate extends Verdict {
  readonly sent: SentRecord;
}

/** What DTC has said of the copy that an answer with this word would go to. */
export function earlierWord({ copies, accepted, rejected }: SentRecord, word: Word): "yes" | "no" | undefined {
  if (accepted + rejected < copies) return undefined;
  return rejected === 0 || (word === "yes" && accepted > 0) ? "yes" : "no";
}

/** From the least surprising reading to the most. */
const READINGS = ["awaited", "repeat", "unsent", "contradiction"] as const;

function readingOf({ sent, word }: Candidate): (typeof READINGS)[number] {
  const earlier = earlierWord(sent, word);
  if (earlier === undefined) return sent.state === "queued" || sent.state === "cancelled" ? "unsent" : "awaited";
  return word === earlier || (word !== "yes" && word !== "no") ? "repeat" : "contradiction";
}

/** The best candidates: more than one only if nothing tells them apart. The latest submission's comes first. */
export function likeliest<Each extends Candidate>(candidates: readonly Each[], answer: Answer): Each[] {
  if (candidates.length < 2) return [...candidates];
  const madeBy = answer.madeBy?.toISOString();
  const inTime = candidates.filter(({ sent }) => madeBy === undefined || sent.createdAt <= madeBy);
  const pool = (inTime.length > 0 ? inTime : candidates).toSorted((a, b) => b.sent.submission - a.sent.submission);
  const best = READINGS.find((reading) => pool.some((each) => readingOf(each) === reading));
  const found = pool.filter((each) => readingOf(each) === best);
  // A transaction's status may settle one command, and say nothing of another.
  const settled = found.filter(({ word }) => word !== "not yet");
  return settled.length > 0 ? settled : found;
}

/** Those that a further sign points to, if any. A sign is not enough to have a refusal passed over as a repeat. */
export function narrowed(candidates: Candidate[], isPointedTo: (sent: SentRecord) => boolean): Candidate[] {
  const kept = candidates.filter(({ sent }) => isPointedTo(sent));
  return kept.every((each) => each.word === "no" && readingOf(each) === "repeat") ? candidates : kept;
}
