import { code, constant, count, cusip, date, decimal, filler, id, signed, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { PREMIUM_PAYMENT_REASONS, SECURITY_PAYMENT_REASONS } from "./codes/reasons.js";

const opening = {
  side: code(1, 1, { "1": "This is the payee's copy", "2": "This is the payor's copy" }),
  ...filler(2, 1),
  payee: participant(3, 4, { about: "The participant that made the order, and is paid" }),
};

const payor = participant(20, 4);
const amount = signed(38, 12, { scale: 2 });

const closing = {
  comments: text(150, 60, { about: "It may give the reason for a reclaim, or name a third party", ...SENSITIVE }),
  settlementCode: code(210, 1, { S: "Same-day funds" }),
};

export const PARTPO = dtcFunction({
  name: "PARTPO",
  title: "The day's payment orders",
  guide: "5.13 PARTPO: Participant Account Return Payment Order, June 2022; ClaimConnect Settlement Quick Help, 2020",
  schedule: { opens: ["15:45"], closes: "11:45" },
  records: [
    // The guide's table for price differences, reason SE, is the same as this one.
    record("security", 240, {
      ...opening,
      ...filler(7, 3),
      cusip: cusip(10, 9),
      ...filler(19, 1),
      payor,
      ...filler(24, 14),
      amount,
      reason: code(50, 2, SECURITY_PAYMENT_REASONS),
      activity: constant(52, "78"),
      ...filler(54, 2),
      newPrice: signed(56, 7, { scale: 2 }),
      ...filler(63, 2),
      adjustments: signed(65, 10, { scale: 2, about: "To the amount" }),
      contractDate: date(75, "MMDDYY"),
      ...filler(81, 2),
      oldPrice: signed(83, 7, { scale: 2 }),
      description: text(90, 30),
      quantity: decimal(120, 9, { about: "The shares on loan" }),
      ...filler(129, 21),
      ...closing,
      claimId: id(211, 16, { about: "ClaimConnect's, with reason SC: a C and 15 digits" }),
      ...filler(227, 14),
    }),
    record("premium", 240, {
      ...opening,
      ...filler(7, 13),
      payor,
      ...filler(24, 5),
      contracts: count(29, 5),
      receiptOrRelease: code(34, 1, { "1": "Receipt", "2": "Release" }),
      putOrCall: code(35, 1, { "1": "Put", "2": "Call" }),
      ...filler(36, 2),
      amount,
      reason: code(50, 2, PREMIUM_PAYMENT_REASONS),
      activity: constant(52, "82"),
      ...filler(54, 9),
      openOrClose: code(63, 1, { "0": "Opening writing", "1": "Closing purchase" }),
      ...filler(64, 2),
      crossReferenceLine: id(66, 2, { about: "On the Options Clearing Corporation's receipt or release" }),
      ...filler(68, 7),
      crossReferenceDate: date(75, "MMDDYY"),
      serialNumber: id(81, 9, { about: "Of that receipt or release" }),
      bankCustomer: text(90, 30, { about: "Name and account", ...SENSITIVE }),
      occMember: text(120, 30, { about: "Name and account at the Options Clearing Corporation", ...SENSITIVE }),
      ...closing,
      ...filler(211, 3),
      optionSymbol: text(214, 6),
      expirationDate: date(220),
      exercisePrice: signed(228, 12, { scale: 6 }),
      ...filler(240, 1),
    }),
  ],
});
