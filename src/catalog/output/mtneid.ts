import { code, constant, count, cusip, date, decimal, filler, id, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { SENSITIVE, dtcFunction, yesNo } from "../function.js";
import { participant } from "../holds.js";

const PERIODS = { A: "Yearly", S: "Half-yearly", Q: "Quarterly", M: "Monthly" };

const note = {
  ...filler(2, 2),
  cusip: cusip(4, 9),
  ...filler(13, 1),
};

const terms = {
  ...note,
  issuanceType: code(14, 1, { M: "Medium-term note" }),
  issuingAgent: participant(15, 8, { about: "The issuing agent's or deliverer's participant number" }),
  datedDate: date(23, "YYYYMMDD", { about: "Interest runs from this day" }),
  maturityDate: date(31),
  rate: decimal(39, 9, { scale: 6, about: "The discount or interest rate, in percent" }),
  ...filler(48, 9),
  maturityProceeds: decimal(57, 10, { scale: 6, about: "For each $1,000" }),
  depositTransactionNumber: id(67, 15, { about: "The agent's own" }),
  firstInterestDate: date(82),
  interestFrequency: code(90, 1, { ...PERIODS, Z: "Zero coupon", I: "At maturity only" }),
  rateType: code(91, 1, { F: "Fixed", V: "Variable" }),
  recordDateDays: count(92, 2, { about: "Days from the record date to the payment date" }),
  // The guide's 9(4)V9(6) does not fit nine bytes. Assumed to be 9(3)V9(6), like position 307.
  firstInterestPayment: decimal(94, 9, { scale: 6, about: "For each $1,000" }),
  ...filler(103, 6),
  contactName: text(109, 20, SENSITIVE),
  contactPhone: id(129, 10, SENSITIVE),
  rateResetFrequency: code(139, 1, { ...PERIODS, W: "Weekly", D: "Daily" }),
  indexMaturityUnit: code(140, 1, { Y: "Years", M: "Months", D: "Days" }),
  indexMaturity: count(141, 2, { about: "How many of that unit" }),
  spread: decimal(144, 4, { scale: 3, signAt: 143, about: "Added to the index, in percent" }),
  specialInstructions: text(148, 78, SENSITIVE),
  rateIndex: text(226, 15, { about: "The index that a variable rate follows" }),
  putOption: yesNo(241, "The holder may ask for early repayment"),
  firstTenderStart: date(242),
  firstTenderEnd: date(250),
  firstTenderPayDate: date(258),
  putFrequency: code(266, 1, { ...PERIODS, O: "Once", I: "Irregular" }),
  callable: yesNo(267, "The issuer may call the note"),
  firstCallDate: date(268),
  callPrice: decimal(276, 6, { scale: 3, about: "On the first call date, in percent of par" }),
  indexedPrincipal: yesNo(282, "An index sets the maturity proceeds"),
  settlementDate: date(283),
  amortizing: yesNo(291, "Each payment has both principal and interest"),
  lastTenderEnd: date(292),
  extendableMaturity: yesNo(300, "The maturity can be extended"),
  currency: text(301, 3, { about: "The ISO code of a foreign currency" }),
  accrualPeriod: code(304, 1, { R: "Record date to record date", P: "Payable date to payable date" }),
  rateReset: yesNo(305, "The issuer may reset the rate, spread or multiplier"),
  renewable: yesNo(306, "The note can be renewed"),
  interestAtMaturity: decimal(307, 9, { scale: 6, about: "For each $1,000" }),
  // The guide says ccyymmdd, which does not fit six bytes. Assumed to be six digits, and kept as text.
  recordDate: text(316, 6, { about: "Six digits, in an order that the guide does not give" }),
  foreignCurrency: yesNo(322, "Denominated in a foreign currency"),
  principal: decimal(323, 12),
  issuerName: text(335, 22),
  salesType: code(357, 1, { D: "Direct", S: "Through a sales agent" }),
  salesAgent: participant(358, 8),
  salesAgentName: text(366, 10),
  assetBacked: yesNo(376, "Backed by assets"),
  exchangeable: yesNo(377, "Can be exchanged"),
  initialMaturityDate: date(378),
  // The guide's table ends at 399, and its text says 400.
  ...filler(386, 15),
};

export const MTNEID = dtcFunction({
  name: "MTNEID",
  title: "Medium-term notes issued, cancelled and withdrawn",
  guide: "11.5 Medium Term Note Issuance, Cancellation and Withdrawal Activity (MTNEID), 2006",
  schedule: { opens: ["19:00"], closes: "15:00" },
  records: [
    record("issuance", 400, { activity: constant(1, "I"), ...terms }),
    record("cancellation", 400, { activity: constant(1, "C"), ...terms }),
    record("withdrawal", 400, {
      activity: constant(1, "W"),
      ...note,
      issuingAgent: participant(14, 8, { about: "The issuing agent's or deliverer's participant number" }),
      trustee: participant(22, 8),
      ...filler(30, 9),
      quantity: decimal(39, 12),
      ...filler(51, 350),
    }),
  ],
});
