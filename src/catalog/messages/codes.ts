/** Codes that several settlement messages share. */
import type { Codes } from "../../codec/fields.js";
import { PREMIUM_PAYMENT_REASONS, SECURITY_PAYMENT_REASONS } from "../output/codes/reasons.js";

export const ORIGINS: Codes = {
  0: "Other",
  2: "A file, by CF2 or CCF",
  3: "A terminal",
  4: "Institutional Delivery (ID)",
  5: "MQ",
};

export const COPIES: Codes = { " ": "Original", Q: "Duplicate" };
export const SIDES: Codes = { D: "The deliverer's copy", R: "The receiver's copy" };
export const ACTIONS: Codes = { 0: "None", 1: "Add to the account", 2: "Subtract from the account" };
export const ACCOUNT_TYPES: Codes = { "010": "General, unpledged", IPO: "IPO tracking" };
export const JOURNALS: Codes = { 0: "Not a journal entry", 1: "A journal entry" };
export const THROUGH_RAD: Codes = { " ": "Did not go through RAD", R: "Went through RAD" };
export const FOREIGN_ORDINARY: Codes = { 0: "Not eligible for foreign ordinary share processing", 1: "Eligible" };
export const BONDS: Codes = { " ": "Not a bond", B: "A bond, not municipal", M: "A municipal bond" };
export const FAST: Codes = { " ": "Not a FAST issue", F: "A FAST issue" };
export const DUE_BILLS: Codes = { " ": "No due bill", N: "No due bill", Y: "With a due bill" };
export const RESERVED: Codes = { " ": "No position is reserved", N: "No position is reserved", Y: "Reserved" };

export const SAME_DAY_FUNDS: Codes = {
  " ": "Not a same-day funds issue",
  S: "A same-day funds issue",
  C: "Commercial paper",
  M: "A medium-term note",
};

export const CONDITIONS: Codes = {
  C: "A conditional deliver order",
  R: "The return of a conditional deliver order",
  I: "An Institutional Delivery (ID) order",
};

export const IPO_ACTIVITIES: Codes = {
  "046": "From a participant's IPO account to its own free account",
  "047": "From the deliverer's IPO account to the receiver's",
  "048": "From the deliverer's IPO account to the receiver's free account",
  "049": "From the deliverer's free account to the receiver's IPO account",
};

export const DELIVER_ORDER_ACTIVITIES: Codes = {
  "026": "Deliver",
  "027": "Receive",
  "028": "Deliver or receive, for a maturity presentment of commercial paper",
  ...IPO_ACTIVITIES,
};

/** Why a transaction waits, or what it was waiting for when it was dropped. */
export const HOLDUPS: Codes = {
  A: "The deliverer lacks the position, in commercial paper",
  C: "The deliverer lacks collateral",
  D: "The receiver is at its debit cap",
  F: "Its turn, first in and first out",
  O: "The receiver lacks collateral",
  S: "The deliverer lacks the position",
  T: "An MMI funding decision",
  W: "MMI optimization",
};

/** One byte holds a reason of either of two lists, and three letters differ between them. */
export const PEND_OR_DROP_REASONS: Codes = {
  " ": "Neither pended nor dropped, unless dropCode says so",
  A: "The deliverer lacks the position",
  B: "The receiver lacks the position",
  C: "The deliverer lacks collateral",
  D: "Pended: the receiver's debit is too high. Dropped: over the adjustable debit cap",
  E: "The deliverer's debit is too high",
  F: "Pended for its turn, first in and first out",
  I: "Dropped: the receiver lacks collateral",
  J: "Dropped: the deliverer's settling bank is unavailable",
  L: "Dropped: the deliverer is at its debit cap",
  M: "Dropped: over the market value",
  N: "Pended: the receiver lacks collateral. Dropped: the receiver's settling bank is unavailable",
  O: "The receiver lacks collateral",
  0: "Dropped: the receiver lacks collateral (the letter O, as guide 20.01 prints it)",
  P: "The deliverer lacks the pledged position",
  R: "Dropped: the receiver is at its debit cap",
  S: "Shares are lacking",
  T: "Pended: for an MMI funding decision. Dropped: a permanent refusal to pay",
  V: "Dropped: over the collateral monitor",
  W: "Dropped from the MMI optimizer at its cutoff",
  X: "Dropped: rejected by an edit",
  Z: "Dropped at the other depository's recycle cutoff",
};

export const DROP_CODES: Codes = {
  " ": "Not dropped",
  A: "It may not pend for shares",
  C: "DTC's recycle cutoff was taken",
  D: "It may not pend for debit",
  S: "There is no short position for a CNS transaction",
  T: "It may not pend for collateral",
  X: "The reason is not known",
};

/** DTC's own orders have codes of their own, which mean the same as those from 0 up. */
function withDtcsOwn(reasons: Codes, letter: string, own: string): Codes {
  const twins = [...own].map((each, at) => [letter + each, `${reasons[letter + at]}, made by DTC`]);
  return { ...reasons, ...(Object.fromEntries(twins) as Codes) };
}

export const SECURITY_REASONS: Codes = {
  ...withDtcsOwn(SECURITY_PAYMENT_REASONS, "S", "ABCDEFGHIJ"),
  SC: "Due bill redemption, made by DTC; or a cash claim settled through ClaimConnect",
  SE: "Mark to market of a fail, made by DTC; or the price difference on a securities financing transaction (SFT)",
};

export const PREMIUM_REASONS: Codes = withDtcsOwn(PREMIUM_PAYMENT_REASONS, "P", "4567");

export const TRANSACTION_ID = { about: "The IMS id, which DTC gives to no other transaction" } as const;
export const RAD_KEY = { about: "What RAD knows the transaction by" } as const;
export const UNDATED = "Six characters, as they came: the guide does not give their order";
