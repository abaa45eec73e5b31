import { code, decimal, filler } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";
import { icmHeader } from "../icm-header.js";

export const FFSBST = dtcFunction({
  name: "FFSBST",
  title: "A settling bank's balances for each of its participants",
  guide: "5.23 Fed Funds Settlement / Settling Bank Balances (FFSBST), July 2014",
  // Assumed: it stays for 20 hours. The guide says only when it is made.
  schedule: { opens: ["16:00"], closes: 20, needsBanks: true },
  records: [
    record("balance", 158, {
      ...icmHeader("FFSBST"),
      settlingBank: participant(27, 8),
      legalEntity: participant(35, 8, { about: "The participant's account number at DTC or NSCC" }),
      grossDebit: decimal(43, 17, { scale: 2 }),
      grossCredit: decimal(60, 17, { scale: 2 }),
      netDebit: decimal(77, 17, { scale: 2, about: "The net balance, if it is a debit" }),
      netCredit: decimal(94, 17, { scale: 2, about: "The net balance, if it is a credit" }),
      balanceAt: code(111, 1, { D: "DTC", N: "The National Securities Clearing Corporation (NSCC)" }),
      ...filler(112, 47),
    }),
  ],
});
