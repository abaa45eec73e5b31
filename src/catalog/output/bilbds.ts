import { count, cusip, date, decimal, filler, id, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { icmHeader } from "../icm-header.js";

export const BILBDS = dtcFunction({
  name: "BILBDS",
  title: "The month's branch deposit charges",
  guide: "7.12 Participant Branch Deposit Service Billing (BILBDS), April 2024",
  // Assumed: the bill is settled, and the file made, in the first 20 days of the month.
  schedule: { opens: ["05:00"], closes: "01:00", monthly: true, lateAfterMinutes: 20 * 24 * 60 },
  countsCards: true,
  records: [
    record("charge", 165, {
      ...icmHeader("BILBDS"),
      billingMonth: date(27, "MMYYYY"),
      category: id(33, 6),
      categoryDescription: text(39, 20),
      controlId: id(59, 16),
      branch: id(75, 8),
      cusip: cusip(83, 9),
      shares: decimal(92, 15, { signAt: 107 }),
      amount: decimal(108, 17, { scale: 2, signAt: 125 }),
      billDate: date(126, "YYYYMMDD", { about: "The day of the activity" }),
      itemCount: count(134, 7),
      ...filler(141, 25),
    }),
  ],
});
