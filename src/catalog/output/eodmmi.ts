import { code, constant, cusip, date, decimal, filler, signed, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { icmHeader } from "../icm-header.js";

const MMI_TYPES = {
  BA: "Bankers' acceptance",
  BS: "Short-term bank note",
  BM: "Medium-term bank note",
  CD: "Institutional certificate of deposit",
  CP: "Corporate commercial paper",
  CV: "Corporate variable-rate demand obligation in commercial paper mode",
  DN: "Discount note",
  DP: "Deposit note",
  ME: "Medium-term note of any kind: MN, BM or DP",
  MN: "Medium-term note",
  MU: "Municipal commercial paper of either kind: MC or MT",
  MC: "Tax-exempt municipal commercial paper",
  MT: "Taxable municipal commercial paper",
  MY: "Municipal variable-rate demand obligation of either kind: MV or MX",
  MV: "Tax-exempt municipal variable-rate demand obligation in commercial paper mode",
  MX: "Taxable municipal variable-rate demand obligation in commercial paper mode",
  PC: "Preferred stock in a mode like commercial paper",
};

// The table for type 3 prints MAT as MA.
const PAYMENT_TYPES = {
  MAT: "Maturity",
  REO: "Reorganization",
  PIP: "Periodic income payment",
  PPP: "Periodic principal payment",
};

const ACTIVITIES = {
  "007": "Paying agent swing",
  "008": "Security swing",
  "022": "Withdrawal or exit",
  "038": "Issuance deposit",
};
const ISSUE_ACTIVITIES = { ...ACTIVITIES, "110": "Call without interest", "120": "Call with interest" };
const PAYMENT_ACTIVITIES = { ...ACTIVITIES, "028": "Payment made", "060": "Payment made", "061": "Payment made" };

const issue = {
  ...icmHeader("EODMMI"),
  mmiType: code(27, 2, MMI_TYPES),
  reportDate: date(29),
  ...filler(37, 2),
  cusip: cusip(39, 9),
  description: text(48, 20),
  ...filler(68, 1),
};

const payment = {
  actualDate: date(70, "YYYYMMDD", { about: "When it will pay, be redeemed or mature" }),
  targetDate: date(78),
  paymentType: code(86, 3, PAYMENT_TYPES),
};

export const EODMMI = dtcFunction({
  name: "EODMMI",
  title: "A paying agent's end-of-day money market balances",
  guide: "11.2 End-of-Day MMI Balances for Paying Agents (EODMMI), November 2023",
  schedule: { opens: ["01:00"], closes: "16:30", dated: "previous business day" },
  records: [
    record("summary", 220, {
      ...issue,
      detailType: constant(69, "1"),
      ...payment,
      openingIssueQuantity: signed(89, 13),
      issueQuantityDebits: decimal(102, 13),
      issueQuantityCredits: decimal(115, 13),
      closingIssueQuantity: signed(128, 13),
      openingPaymentQuantity: signed(141, 13),
      paymentQuantityDebits: decimal(154, 13),
      paymentQuantityCredits: decimal(167, 13),
      closingPaymentQuantity: signed(180, 13),
      openingPaymentObligation: signed(193, 14, { scale: 2 }),
      closingPaymentObligation: signed(207, 14, { scale: 2 }),
    }),
    record("issueQuantity", 220, {
      ...issue,
      detailType: constant(69, "2"),
      activity: code(70, 3, ISSUE_ACTIVITIES),
      issuingAgent: participant(73, 8, { about: "Zeros unless the activity is an issuance deposit" }),
      issueQuantityDebits: decimal(81, 13),
      issueQuantityCredits: decimal(94, 13),
      ...filler(107, 114),
    }),
    record("paymentQuantity", 220, {
      ...issue,
      detailType: constant(69, "3"),
      ...payment,
      activity: code(89, 3, PAYMENT_ACTIVITIES),
      paymentQuantityDebits: decimal(92, 13),
      paymentQuantityCredits: decimal(105, 13),
      ...filler(118, 103),
    }),
    record("paymentObligation", 220, {
      ...issue,
      detailType: constant(69, "4"),
      ...payment,
      // The guide misprints the pictures at 89 and 142. They are S9(7)V9(6) and S9(12)V99.
      paymentRate: signed(89, 13, { scale: 6 }),
      openingPaymentQuantity: signed(102, 13),
      closingPaymentQuantity: signed(115, 13),
      openingPaymentObligation: signed(128, 14, { scale: 2 }),
      closingPaymentObligation: signed(142, 14, { scale: 2 }),
      previousActualDate: date(156),
      previousTargetDate: date(164),
      previousPaymentRate: signed(172, 13, { scale: 6 }),
      ...filler(185, 36),
    }),
  ],
});
