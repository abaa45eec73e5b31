import { code, cusip, date, decimal, filler, id, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { holds, participant } from "../holds.js";
import { icmHeader } from "../icm-header.js";

const MOVE_ALL_CODES = {
  A: "Move all whole shares and sell the fraction",
  T: "Move all whole shares, sell the fraction and close the account",
  P: "Move all whole shares and keep the fraction",
};

export const DRSPRO = dtcFunction({
  name: "DRSPRO",
  title: "New direct registration requests",
  guide: "14.16 Direct Registration System: DRSPRO Function Guide, January 2019",
  // Assumed: the guide says daily, at a time "to be determined".
  schedule: { opens: ["06:00"], closes: "06:00", lateAfterMinutes: 14 * 60 },
  // Its two dates are not yet in use, and are not those of the file.
  headerless: {},
  records: [
    record("request", 500, {
      ...icmHeader("DRSPRO"),
      limitedParticipant: participant(27, 8, { about: "The transfer agent's limited participant account (LPA)" }),
      participant: participant(35, 8),
      transactionId: id(43, 13),
      cusip: cusip(56, 9),
      customerAccount: text(65, 37, {
        about: "Its first 30 characters are the cost basis transfer control number",
        ...SENSITIVE,
      }),
      drsAccount: text(102, 25, SENSITIVE),
      taxId: id(127, 9, { about: "All nines for a non-resident alien; all ones where it is not known", ...SENSITIVE }),
      suretyNumber: id(136, 8, { about: "The Profile surety or insurance number" }),
      brokerDealer: holds("neither", text(144, 40, { about: "The participant's or its correspondent's name" })),
      quantity: decimal(184, 9, { about: "Zero when all shares are to move" }),
      registration: text(193, 210, { about: "As on the customer's statement", ...SENSITIVE }),
      nonResidentAlien: code(403, 1, { Y: "A foreign investor" }, SENSITIVE),
      secondTaxId: id(404, 9, SENSITIVE),
      moveAll: code(413, 1, MOVE_ALL_CODES),
      processDate: date(414, "YYYYMMDD", { about: "When the agent approved the request" }),
      returnDate: date(422, "YYYYMMDD", { about: "When the agent delivered the shares" }),
      ...filler(430, 71),
    }),
  ],
});
