import { cusip, date, decimal, filler } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";

export const COLOAN = dtcFunction({
  name: "COLOAN",
  title: "A pledgee bank's closing balances of collateral",
  guide: "16.6 Collateral Loan Closing Balances (COLOAN), July 1997",
  // Assumed: closing balances that are offered before dawn bear the day that closed.
  schedule: { opens: ["04:00"], closes: "17:00", dated: "previous business day" },
  records: [
    record("balance", 110, {
      ...filler(1, 4),
      participant: participant(5, 4, { about: "The pledgor" }),
      loanDate: date(9, "YYDDD"),
      ...filler(14, 2),
      cusip: cusip(16, 9),
      ...filler(25, 37),
      quantity: decimal(62, 13),
      price: decimal(75, 14, { scale: 7, about: "Of one share. DTC does not vouch for it" }),
      valuation: decimal(89, 18, { scale: 2 }),
      ...filler(107, 4),
    }),
  ],
});
