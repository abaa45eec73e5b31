import { cusip, decimal, signed } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { dtcFunction } from "../function.js";
import { participant } from "../holds.js";

export const OCMOPA = dtcFunction({
  name: "OCMOPA",
  title: "Changes in mode of payment",
  guide: "14.01 OCMOPA: Function User's Guide, April 1997",
  schedule: { opens: ["18:00"], closes: "14:00" },
  aliases: ["CMOPTA"],
  records: [
    record("movement", 70, {
      transferAgent: participant(1, 4),
      decreasedCusip: cusip(5, 9),
      decrease: signed(14, 13, { about: "Whole units; negative" }),
      increasedCusip: cusip(27, 9),
      increase: signed(36, 13, { about: "Whole units; positive" }),
      participant: participant(49, 4),
      expandedTransferAgent: participant(53, 8),
      // The guide gives the fractions no picture. They are V9(5), as in DWAP.
      fractionDecreased: decimal(61, 5, {
        scale: 5,
        about: "It has no sign, though decrease has: -100 and 0.25 are a fall of 100.25",
      }),
      fractionIncreased: decimal(66, 5, { scale: 5 }),
    }),
  ],
});
