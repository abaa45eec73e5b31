/** Why MDH refuses, and what is to be done about it. */
import type { DtclinkError } from "../errors.js";
import { NotNowError, RefusedError, UnavailableError } from "../errors.js";

export type Remedy = "try again" | "not now" | "needs a person";
type Reason = readonly [Remedy, string];

const PTS_DOWN: Reason = ["try again", "PTS is down"];
const NOT_LOGGED_ON: Reason = ["try again", "this user is not logged on"];
const PAST_CUTOFF: Reason = ["not now", "it is past the cutoff"];

export const REASONS = {
  "02": {
    B: ["needs a person", "the block type is wrong"],
    C: ["needs a person", "the connection id is not known"],
    D: ["try again", "this user is already logged on"],
    H: ["try again", "PTS is halted"],
    P: PTS_DOWN,
    Q: ["try again", "recovery is down"],
    S: ["needs a person", "the signon id is wrong"],
    X: ["needs a person", "the password is wrong"],
  },
  "04": {
    A: NOT_LOGGED_ON,
    B: PAST_CUTOFF,
    C: ["needs a person", "there is no such function"],
    D: ["needs a person", "this user is not eligible for the function"],
    E: ["try again", "the function is quiescing"],
    F: ["needs a person", "the function is the wrong one for an input block"],
    G: ["needs a person", "it is not an MDH function"],
    H: ["try again", "the previous function is unfinished"],
    P: PTS_DOWN,
    Q: ["try again", "recovery is unavailable"],
  },
  "08": {
    A: NOT_LOGGED_ON,
    B: PAST_CUTOFF,
    C: ["try again", "the conversation is not in MDLS"],
    D: ["needs a person", "the range is not valid"],
    E: ["needs a person", "the function is wrong"],
    F: ["needs a person", "the request type is not valid"],
    G: ["needs a person", "the control number is wrong"],
    M: ["try again", "message delivery is down"],
    N: ["needs a person", "the control number does not fit the request type"],
    P: PTS_DOWN,
  },
  "91": {
    A: NOT_LOGGED_ON,
    B: ["needs a person", "the signon id is wrong"],
    P: PTS_DOWN,
  },
} as const satisfies Record<string, Record<string, Reason>>;

export interface Refusal {
  readonly block: keyof typeof REASONS | "99";
  readonly remedy: Remedy;
  readonly message: string;
}

const REQUESTS = { "02": "the logon", "04": "MDLS", "08": "the data request", "91": "the logoff" };

const ADVICE: Readonly<Record<string, string>> = {
  "02X": "It is not tried again, since that would lock the account. Correct the password before the next pickup.",
  "02S": "It is not tried again, since that would lock the account. Correct `user` before the next pickup.",
  "08G": "If DTC no longer holds the saved control number, run `dtclink pickup --restart` once.",
};

/** `text` is DTC's own. A code that the guide lacks needs a person, since trying a logon again could lock the account. */
export function refusalOf(block: Refusal["block"], code: string | null, text: string | null): Refusal {
  const said = text ? ` DTC says: "${text}".` : "";
  if (block === "99")
    return {
      block,
      remedy: "try again",
      message: `MDH reports a failure at DTC (Type 99, code ${code ?? "blank"}).${said}`,
    };
  const listed: Readonly<Record<string, Reason | undefined>> = REASONS[block];
  const [remedy, meaning] = listed[code ?? ""] ?? ["needs a person", "the guide does not list this reason"];
  const advice = ADVICE[block + (code ?? "")];
  return {
    block,
    remedy,
    message: `MDH refused ${REQUESTS[block]}: ${meaning} (Type ${block}, reason ${code ?? "blank"}).${said}${advice ? ` ${advice}` : ""}`,
  };
}

/** DTC's day is over, which is no fault. */
export class CutoffError extends NotNowError {}

export function errorOf({ remedy, message }: Refusal): DtclinkError {
  return new { "try again": UnavailableError, "not now": CutoffError, "needs a person": RefusedError }[remedy](message);
}
