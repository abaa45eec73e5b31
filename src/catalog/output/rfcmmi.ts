import { cusip, date, decimal, id, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { holds, participant } from "../holds.js";
import { icmHeader } from "../icm-header.js";

export const RFCMMI = dtcFunction({
  name: "RFCMMI",
  title: "Instructions to pay a redemption in a foreign currency",
  guide: "11.6 Redemption Foreign Currency (RFCMMI) via CCF/CCF-II, 1997",
  schedule: { opens: ["19:30"], closes: "15:30" },
  records: [
    record("instruction", 482, {
      ...icmHeader("RFCMMI"),
      participant: participant(27, 8),
      cusip: cusip(35, 12),
      quantity: decimal(47, 11),
      contactName: text(58, 20, SENSITIVE),
      contactPhone: id(78, 10, SENSITIVE),
      activity: id(88, 3, { about: "The activity code in RIPS, DTC's reorganization inquiry system" }),
      sequenceNumber: id(91, 2, { about: "The sequence number in RIPS" }),
      wireBank: holds("neither", text(93, 30)),
      wireBankAddress: text(123, 30, SENSITIVE),
      wireBankCity: text(153, 30, SENSITIVE),
      wireBankCountry: text(183, 30),
      wireAttention: text(213, 30, { about: "The contact at the beneficiary's bank", ...SENSITIVE }),
      wireAccountNumber: text(243, 30, SENSITIVE),
      wireAccountName: text(273, 30, SENSITIVE),
      wireInFavorOf: text(303, 30, SENSITIVE),
      instructionNumber: id(333, 14),
      entryDate: date(347),
      payDate: date(355),
      wireComment: text(363, 120, SENSITIVE),
    }),
  ],
});
