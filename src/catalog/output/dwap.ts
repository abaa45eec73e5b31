import { code, cusip, decimal, filler, id, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { halfHours } from "../schedule.js";

export const DWAP = dtcFunction({
  name: "DWAP",
  title: "DWAC instructions awaiting a transfer agent's approval",
  guide: "14.19 DWAC Transaction Approval File via CF2: DWAP01 thru DWAP24, August 2023",
  // Assumed: each slice has all that is still pending, and not only what is new. The guide does not say.
  schedule: {
    opens: [...halfHours(6, 17), "17:20"],
    closes: 20,
    lateAfterMinutes: 30,
    onKingDay: true,
    cumulative: true,
  },
  // prettier-ignore
  slices: [
    "DWAP01", "DWAP02", "DWAP03", "DWAP04", "DWAP05", "DWAP06", "DWAP07", "DWAP08",
    "DWAP09", "DWAP10", "DWAP11", "DWAP12", "DWAP13", "DWAP14", "DWAP15", "DWAP16",
    "DWAP17", "DWAP18", "DWAP19", "DWAP20", "DWAP21", "DWAP22", "DWAP23", "DWAP24",
  ],
  // The guide says 250, and its filler runs to 260.
  otherLengths: [260],
  records: [
    record("instruction", 250, {
      transferAgentSignon: id(1, 10, SENSITIVE),
      participant: participant(11, 8),
      participantName: text(19, 10),
      instructionType: code(29, 1, { D: "Deposit", W: "Withdrawal" }),
      cusip: cusip(30, 12),
      quantity: decimal(42, 9, { about: "Whole shares" }),
      fraction: decimal(51, 5, { scale: 5 }),
      referenceId: text(56, 26, { about: "The participant's own; the tax id for cost basis reporting", ...SENSITIVE }),
      comments: text(82, 78, SENSITIVE),
      transferAgent: participant(160, 8),
      contactName: text(168, 20, SENSITIVE),
      contactPhone: id(188, 10, SENSITIVE),
      contactExtension: id(198, 5, SENSITIVE),
      standardFee: decimal(203, 7, { scale: 2 }),
      alternateFee: decimal(210, 7, { scale: 2 }),
      defaultFeeType: code(217, 1, { S: "The standard fee", L: "The alternate fee", N: "No fee" }),
      ...filler(218, 33),
    }),
  ],
});
