import type { Codes } from "../../../codec/fields.js";

export const SLICE_LETTERS = {
  A: "DTFPDQ",
  C: "DTFMTM",
  H: "DTFMTH",
  I: "DTFMTI",
  G: "DTFMTD",
  D: "DTFMTA",
  F: "DTFMTE",
  K: "All slices, DTFPDQ to DTFMTE",
};

export const SYSTEMS: Codes = {
  "0": "Batch input",
  "1": "API tape",
  "2": "CF2 file",
  "3": "Terminal (PTS)",
  "4": "Institutional Delivery (ID)",
  "5": "Automated withdrawal by transfer",
  "6": "STS",
  "7": "Interface to another depository",
  "8": "CF2 file",
  "9": "Mainframe Dual Host (MDH)",
  A: "Reserved",
  B: "Reserved",
  C: "RDP",
  D: "Settlement",
  E: "Commercial paper issuance",
  F: "Commercial paper turnaround delivery",
  G: "Receiver Authorized Delivery (RAD): cancelled or not approved",
};

export const STATUSES: Codes = {
  M: "Made",
  E: "Refused by the edits",
  D: "Dropped",
  P: "Pending",
  R: "Conditionally rejected",
  C: "Cancelled",
  U: "Not approved in Receiver Authorized Delivery (RAD)",
  T: "Dropped in the staging area",
  W: "Dropped by the optimizer",
};

export const CNS_SUB_ACCOUNTS: Codes = {
  " ": "Not a CNS item",
  A: "Trading",
  C: "Stock loan",
  E: "Fully paid",
  G: "Reorganization",
  H: "Reorganization, for competing offers and election mergers",
  R: "CNS longs",
};

export const ACCOUNT_TYPES = {
  "10": "General, not pledged",
  "14": "General, pledged",
  "18": "General investment",
  "22": "Segregated",
  "26": "Called, without accrued interest",
  "28": "Called, with accrued interest",
  "40": "Withdrawal by transfer",
};

/** The same codes with three digits. */
export function widened(codes: Codes): Codes {
  return Object.fromEntries(Object.entries(codes).map(([code, meaning]) => [code.padStart(3, "0"), meaning]));
}

export const EXPANDED_ACCOUNT_TYPES: Codes = {
  ...widened(ACCOUNT_TYPES),
  RRG: "Segregated for a reorganization",
  IPO: "Tracked after an initial public offering",
};

export const ACTIONS: Codes = { "0": "No change, as when it recycles", "1": "Added", "2": "Subtracted" };

export const JOURNAL_CODES: Codes = { "0": "Original transaction", "1": "Journal adjustment" };

const COMMON_TRANSACTIONS = {
  "07": "Swing between participants",
  "08": "Swing between securities",
  "17": "Pledge to DTC",
  "20": "Certificate on demand",
  "26": "Deliver order",
  "27": "Receive balance order",
  "30": "Deposit",
  "31": "Stock split",
  "32": "Stock dividend",
  "33": "Reorganization deposit",
  "34": "Investment identification",
  "44": "Investment reversal",
  "51": "Pledge",
  "56": "Release",
  "80": "Withdrawal by transfer: the participant's account",
  "81": "Withdrawal by transfer: long in the transfer account",
  "82": "Withdrawal by transfer: delivered to the participant",
  "93": "Dividend distribution (spin-off)",
  "95": "Reorganization distribution",
  "97": "Reorganization redemption",
  "110": "Call lottery",
  "120": "Call lottery, with accrued interest",
};

export const TRANSACTION_TYPES: Codes = {
  ...COMMON_TRANSACTIONS,
  "18": "Syndicate deliver order",
  "41": "Pending multicurrency segregation, cancelled",
};

export const EXPANDED_TRANSACTION_TYPES: Codes = {
  ...widened(COMMON_TRANSACTIONS),
  "021": "Direct withdrawal",
  "022": "Withdrawal or exit",
  "025": "CNS deliver order for a stock borrow",
  "027": "Receive balance order, pending in the night cycle",
  "028": "Maturity presentment",
  "035": "Deposit segregation",
  "036": "Segregation",
  "037": "Direct deposit",
  "038": "Deposit of a commercial paper issuance",
  "039": "IPO deposit",
  "040": "Deliver order for a multicurrency segregation",
  "041": "Multicurrency segregation",
  "045": "Release from segregation",
  "046": "IPO release",
  "047": "IPO delivery, between IPO accounts",
  "048": "IPO delivery, from an IPO account to a free one",
  "049": "IPO delivery, from a free account to an IPO one",
  "050": "IPO pledge",
  "052": "Valued IPO pledge",
  "054": "Valued pledge",
  "055": "Valued release",
  "059": "Release of matured commercial paper",
  "089": "Rush withdrawal by transfer",
  "122": "Money market withdrawal",
  "126": "Reorganization currency submission",
  "220": "Redemption",
  "226": "Reorganization currency reversal",
  "231": "Settlement exit of a reorganization deposit",
  "240": "Conversion",
  "900": "Pending multicurrency segregation, cancelled",
};

export const WITHDRAWAL_ERRORS: Codes = {
  A: "The transaction code is wrong",
  B: "The security is not eligible, or is chilled",
  C: "The participant is not eligible, or settles in same-day funds",
  D: "The participant is frozen",
  E: "The total quantity is not a number",
  F: "The pieces and denominations do not add up to the total",
  G: "The date is not a number",
  H: "The sequence number is not a number",
  I: "The pieces or a denomination is not a number",
  J: "The TEFRA code is wrong",
  K: "The type of tax id is wrong",
  L: "The tax id is wrong",
  M: "This type of municipal bond is not eligible",
  N: "The assignment type is wrong",
  O: "The deletion date is wrong",
  P: "The tax waiver code is not 3",
  Q: "A record date item, pended or dropped",
  R: "Out of sequence",
  S: "The sequence number of a deletion is not a number",
  T: "The quantity of a bond is not a multiple of 1,000",
  U: "The assignment lines are blank",
  V: "A government or communication issue cannot be entered this way",
  W: "The unit investment trust code is wrong",
  X: "The direct mail code is wrong, or the participant cannot use direct mail",
  Y: "The reinvestment CUSIP is wrong",
  Z: "The input mode is wrong, or the transfer agent takes no withdrawals by transfer",
};

export const WITHDRAWAL_OUTCOMES: Codes = {
  "012": "Pended: the participant's position is too small",
  "013": "Adjustment pended: DTC's position is too small",
  "015": "Pended: a record date item",
  "016": "Pended: too little collateral",
  "022": "Dropped: the participant's position is too small",
  "023": "Adjustment dropped: DTC's position is too small",
  "025": "Dropped: a record date item",
  "026": "Dropped: too little collateral",
  "032": "Still pending: the participant's position is too small",
  "033": "Adjustment still pending: DTC's position is too small",
  "035": "Still pending: a record date item",
  "036": "Still pending: too little collateral",
  "037": "Dropped or deleted after pending for a month",
  "045": "Dropped, as a deletion asked",
  "046": "Deletion dropped: no pending transaction matches it",
};

export const OCC_ACCOUNT_TYPES: Codes = { C: "Customer", F: "Firm", M: "Market maker", Z: "Clearing fund" };

export const OCC_COLLATERAL_TYPES: Codes = {
  GE: "Debt of a government-sponsored enterprise",
  GS: "Government security",
  MM: "Money market fund",
  SD: "Specific deposit",
  VS: "Valued security",
};
