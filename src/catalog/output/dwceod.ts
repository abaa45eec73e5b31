import { code, cusip, date, decimal, filler, id, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { icmHeader } from "../icm-header.js";

const PHONE = { about: "Area code, number and a 5-digit extension", ...SENSITIVE };

export const DWCEOD = dtcFunction({
  name: "DWCEOD",
  title: "The day's confirmed and rejected DWAC instructions",
  guide: "07.21 DWAC/STS Participant Acknowledgment Data Transmission Facility (DWCEOD), 2012",
  // Assumed: the file bears its own day, and stays for 20 hours. The guide says only "6:30 P.M. the next business day".
  schedule: { opens: ["18:30"], closes: 20, needsExchange: true },
  headerless: { datedBy: "processDate" },
  records: [
    record("instruction", 526, {
      ...icmHeader("DWCEOD"),
      transferAgent: participant(27, 8),
      entryDate: date(35),
      processDate: date(43, "YYYYMMDD", { about: "When the agent confirmed or rejected it" }),
      status: code(51, 1, { C: "Confirmed", R: "Rejected" }),
      instructionType: code(52, 1, { D: "Deposit", W: "Withdrawal" }),
      cusip: cusip(53, 12),
      quantity: decimal(65, 9, { about: "Whole shares" }),
      // The guide gives the fraction no picture. It is V9(5), as in DWAP.
      fraction: decimal(74, 5, { scale: 5 }),
      referenceId: text(79, 26, { about: "The participant's own; it may hold a tax id", ...SENSITIVE }),
      participantContact: text(105, 20, SENSITIVE),
      participantComments: text(125, 78, SENSITIVE),
      participantPhone: id(203, 15, PHONE),
      agentContact: text(218, 20, { about: "Who cancelled it at the transfer agent", ...SENSITIVE }),
      agentComments: text(238, 78, SENSITIVE),
      agentPhone: id(316, 15, PHONE),
      transactionId: id(331, 26, { about: "DTC's own" }),
      ...filler(357, 170),
    }),
  ],
});
