/** The memo accounts in which DTC tracks stock loans and repos: their balances, and what changed them. */
import { code, constant, cusip, date, id, signed, text, time } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { icmHeader } from "../icm-header.js";
import type { Schedule } from "../schedule.js";
import { DELIVER_ORDER_REASONS } from "./codes/reasons.js";
import { ISSUE_TYPES, SUB_ISSUE_TYPES } from "./codes/securities.js";
import { orHighValues } from "./packed.js";

const schedule: Schedule = { opens: ["22:00"], closes: "17:00", closesOnBusinessDay: true };

const POSITION = { about: "Null where there is no position, which is not the same as one that nets to zero" };

export const SLRBLC = dtcFunction({
  name: "SLRBLC",
  title: "Closing balances of stock loans and repos",
  guide: "5.15 SLRBLC, July 2014",
  schedule,
  records: [
    record("balance", 65, {
      ...icmHeader("SLRBLC"),
      cusip: cusip(27, 9),
      issueType: code(36, 1, ISSUE_TYPES),
      subIssueType: code(37, 3, SUB_ISSUE_TYPES),
      stockLoanPosition: orHighValues(signed(40, 13, POSITION)),
      repoPosition: orHighValues(signed(53, 13, POSITION)),
    }),
  ],
});

const TRANSACTION_TYPES = {
  "007": "Swing between participants",
  "008": "Swing between securities",
  "026": "Deliver order for a stock loan or repo",
  "031": "Stock split",
  "131": "The security's exit from DTC",
  "210": "Stock loan adjustment",
  "211": "Repo adjustment",
};

const REASONS = Object.fromEntries(
  Object.entries(DELIVER_ORDER_REASONS).filter(([reason]) => /^0(00|[12]\d|81)$/.test(reason)),
);

export const SLRADJ = dtcFunction({
  name: "SLRADJ",
  title: "The day's adjustments to stock loans and repos",
  guide: "5.14 SLRADJ, July 2014",
  schedule,
  records: [
    record("adjustment", 207, {
      ...icmHeader("SLRADJ"),
      version: constant(11, "02", { about: "Version 01 has its fields 6 bytes sooner, and is not decoded" }),
      transactionType: code(27, 3, TRANSACTION_TYPES),
      reason: code(30, 3, REASONS),
      source: text(33, 4, { about: "Where the transaction began; for reference only" }),
      journalCode: code(37, 1, {
        "0": "Original transaction",
        S: "Journal adjustment on the same day",
        N: "Journal adjustment on the next day",
      }),
      accountType: code(38, 3, { SLN: "Stock loan", RPO: "Repo" }),
      status: code(41, 1, { M: "Made", E: "Refused by the edits", D: "Dropped", R: "Conditionally rejected" }),
      action: code(42, 1, { " ": "No change", "+": "Added", "-": "Subtracted" }, { about: "Not the quantity's sign" }),
      cusip: cusip(43, 9),
      settlementCode: code(52, 1, { N: "Next-day funds", S: "Same-day funds" }),
      issueType: code(53, 1, ISSUE_TYPES),
      subIssueType: code(54, 3, SUB_ISSUE_TYPES),
      quantity: signed(57, 13),
      contraParticipant: participant(70, 8),
      contraCusip: cusip(78, 9, { about: "Only in a swing between securities" }),
      description: text(87, 20, { about: "Only for a money market instrument" }),
      transactionId: id(107, 9, { about: "DTC's own record number" }),
      processDate: date(116),
      processTime: time(124),
      comments: text(130, 78, SENSITIVE),
    }),
  ],
});
