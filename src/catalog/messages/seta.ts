import { code, constant, date, decimal, filler, id, meaning, text, time } from "../../codec/fields.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { BODY_POSITION, message } from "./message.js";

/** By the activity and the sub-activity together. */
const STATEMENT_LINES = {
  "019000": "ID deliver orders",
  "019001": "MMI night deliver orders",
  "026000": "Deliver orders",
  "026001": "MMI day deliver orders",
  "026003": "Repo deliver orders",
  "026004": "Issuances",
  "026005": "Stock loans",
  "026006": "Stock loan returns",
  "026007": "Reversals between depositories",
  "028000": "Maturity presentments",
  "028001": "Reorganization presentments",
  "047000": "Deliveries from IPO to IPO accounts",
  "048000": "Deliveries from IPO to free accounts",
  "049000": "Deliveries from free to IPO accounts",
  "052000": "Valued pledges from IPO accounts",
  "054000": "Valued pledges",
  "055000": "Valued releases",
  "060000": "Income presentments",
  "061000": "Principal presentments",
  "070000": "Billing and refunds",
  "070001": "Participants fund contributions",
  "070002": "Controller's adjustments",
  "078000": "Security payment orders",
  "078001": "MMI security payment orders",
  "082000": "Premium payment orders",
  "084000": "Reorganizations",
  "086000": "CMO refactoring",
  "087000": "Dividend allocations",
  "088000": "Redemptions",
  "089000": "Short position penalties",
  "094000": "Yesterday's suspense",
  "095000": "Manual funds transfers",
  "095001": "Funds transfers: SPP",
  "095002": "Funds transfers: SET",
  "095003": "Withdrawals of principal and income",
  "096000": "Cross-endorsement funds transfers",
  "140000": "Fund/SERV",
  "141000": "Networking dividends",
  "250000": "Late allocations of principal and income",
};

const LINES = Object.entries(STATEMENT_LINES);

/** An activity with several lines lists them, each behind its sub-activity. */
const ACTIVITIES = Object.fromEntries(
  LINES.map(([line, words]) => {
    const own = LINES.filter(([each]) => each.startsWith(line.slice(0, 3)));
    return [
      line.slice(0, 3),
      own.length > 1 ? own.map(([each, its]) => `${its} (${each.slice(3)})`).join("; ") : words,
    ];
  }),
);

// Assumed: the guide does not give the sign's values. It is - for minus, and + or a blank for plus.
const SIGNED = { scale: 2, blankIsPlus: true } as const;

export const SETA = dtcFunction({
  name: "SETA",
  title: "The preliminary settlement statement, a line for each activity",
  guide: "20.10 MDH User Guide for Preliminary Settlement Statement Records, May 2001",
  firstPosition: BODY_POSITION,
  records: [
    message(
      "detail",
      { forms: [{ end: 242, filledTo: 201 }], digits: ["participant", "activity"], figures: ["credits", "debits"] },
      {
        messageType: constant(95, "E"),
        functionName: constant(96, "SETA"),
        processDate: date(100),
        processTime: time(108),
        participant: participant(114, 8),
        recordType: constant(122, "DET"),
        activity: code(125, 3, ACTIVITIES),
        subActivity: id(128, 3),
        activityMeaning: meaning(code(125, 6, STATEMENT_LINES)),
        credits: decimal(131, 17, { scale: 2 }),
        debits: decimal(148, 17, { scale: 2 }),
        adjustments: decimal(165, 17, { ...SIGNED, signAt: 182, about: "At the preliminary cutoff" }),
        netObligation: decimal(183, 17, { ...SIGNED, signAt: 200, about: "At the preliminary cutoff" }),
        shortDescription: text(201, 10),
        description: text(211, 30),
        ...filler(241, 2),
      },
    ),
  ],
});
