/** What each answer does to each state. */
import type { State } from "../../recovery/outbox/submissions.js";
import type { Word } from "./answering.js";

/** What an answer amounts to, given what DTC has said before. */
export type Finding =
  /** Every record has been accepted. */
  | "accepted"
  /** DTC has the input, and no more can be said. */
  | "received"
  | "refused"
  /** The only refused record has been accepted after all, and others still wait. */
  | "reprieved"
  | "contradicted"
  | "repeated"
  | "unknown";

export interface Before {
  /** What DTC had said of this record. */
  readonly word: "yes" | "no" | undefined;
  /** Of the submission's records, this one among them. */
  readonly unanswered: number;
  readonly refused: number;
}

export function findingOf(word: Word, { word: earlier, unanswered, refused }: Before): Finding {
  if (word === "unknown") return "unknown";
  if (earlier === undefined) {
    if (word === "no") return "refused";
    return word === "yes" && unanswered === 1 && refused === 0 ? "accepted" : "received";
  }
  if (word === earlier || word === "not yet") return "repeated";
  if (word === "no" || refused > 1) return "contradicted";
  return unanswered === 0 ? "accepted" : "reprieved";
}

export interface Effect {
  /** Left out if the state stays. */
  readonly state?: State;
  readonly alarm?: true;
  /** DTC has input that we took for unsent or refused, so the same input must not follow it. */
  readonly revives?: true;
}

const NOTHING: Effect = {};
const ALARM: Effect = { alarm: true };
const revived = (state: State): Effect => ({ state, alarm: true, revives: true });

/** These three change no state. */
const IN_ANY_STATE = { repeated: NOTHING, contradicted: ALARM, unknown: ALARM };

/** We took it for unsent. DTC's word outranks ours. */
const NOT_GONE: Record<Finding, Effect> = {
  accepted: revived("accepted"),
  received: revived("sent"),
  refused: revived("rejected"),
  reprieved: revived("sent"),
  ...IN_ANY_STATE,
  unknown: { alarm: true, revives: true },
};

const GONE: Record<Finding, Effect> = {
  accepted: { state: "accepted" },
  received: { state: "sent" },
  refused: { state: "rejected", alarm: true },
  reprieved: ALARM,
  ...IN_ANY_STATE,
};

/** Any answer shows that it went, so neither a person nor a transport may free its input afterwards. */
const PERHAPS_GONE: Record<Finding, Effect> = { ...GONE, unknown: NOT_GONE.unknown };

export const EFFECTS: Readonly<Record<State, Readonly<Record<Finding, Effect>>>> = {
  queued: NOT_GONE,
  cancelled: NOT_GONE,
  sending: PERHAPS_GONE,
  "in doubt": PERHAPS_GONE,
  sent: GONE,
  // Only format 1 accepted a submission that still had a record to be answered: the end of an ANE unit.
  accepted: { accepted: NOTHING, received: NOTHING, refused: GONE.refused, reprieved: ALARM, ...IN_ANY_STATE },
  rejected: {
    accepted: revived("accepted"),
    received: NOTHING,
    refused: ALARM,
    reprieved: revived("sent"),
    ...IN_ANY_STATE,
  },
};
