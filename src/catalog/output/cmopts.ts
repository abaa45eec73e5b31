import { cusip, filler, signed } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";

export const CMOPTS = dtcFunction({
  name: "CMOPTS",
  title: "Summary of changes in mode of payment",
  guide: "14.09 Change in Mode of Payment Summary Information (CMOPTS), August 2023",
  schedule: { opens: ["18:00"], closes: 20 },
  countsCards: true,
  records: [
    record("summary", 60, {
      transferAgent: participant(1, 4),
      cusip: cusip(5, 9),
      ...filler(14, 11),
      quantityChange: signed(25, 13, { about: "Whole units" }),
      // The guide gives the fraction no picture. It is V9(5), as in DWAP.
      fractionChange: signed(38, 5, { scale: 5 }),
      expandedTransferAgent: participant(43, 8),
      ...filler(51, 10),
    }),
  ],
});
