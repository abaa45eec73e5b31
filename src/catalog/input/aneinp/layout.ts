import { code, date, filler, id } from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { dtcFunction, reasons, yesNo } from "../../function.js";
import { numericParticipant } from "../../holds.js";
import { icmHeader } from "../../icm-header.js";

export const ANEINP = dtcFunction({
  name: "ANEINP",
  title: "Authorizations and exceptions of institutional deliveries",
  guide: "3.08 Institutional Delivery Authorization and Exception System (ANE1/5), 1998",
  aliases: ["ANE", "ANE1", "ANE5", "ANE1/5"],
  slices: ["ANELUW"],
  records: [
    {
      function: "ANEINP",
      ...record("instruction", 80, {
        ...icmHeader("ANEINP"),
        settlementDate: date(27, "YYYYMMDD", { about: "The trade's original settlement date" }),
        deliverer: numericParticipant(35, 8),
        fundType: code(43, 1, { S: "Same-day funds", N: "Next-day funds" }),
        action: code(44, 1, { A: "Authorize", E: "Except" }),
        global: yesNo(45, "Applies to all the trades of that settlement date"),
        tradeControlNumber: id(46, 10, { about: "Blank when the instruction is global" }),
        ...filler(56, 25),
      }),
    },
    { function: "ANELUW", ...record("endOfUnit", 80, { ...icmHeader("ANELUW"), ...filler(27, 54) }) },
  ],
  errorCodes: {
    ...reasons("AAAB", "recordType", { "9AAA": "An end-of-unit record must be blank after its header" }),
    ...reasons("BAAA", "settlementDate", {
      "9AAF": "The settlement date is not valid",
      "9ABB": "DTC has no such settlement date",
    }),
    ...reasons("CAAM", "deliverer", {
      "9AAF": "The deliverer's number is not valid",
      "9ABB": "DTC has no such deliverer",
    }),
    ...reasons("EAA3", "global", {
      "9AAE": "The global indicator is neither Y nor N, or is not allowed for that settlement date",
      "9AAL": "The cutoff for global instructions on settlement day has passed",
    }),
    ...reasons("EAA4", "action", {
      "9AAE": "The action is neither A nor E, or is a global exception on settlement day",
    }),
    ...reasons("GAAD", "fundType", {
      "9AAE": "The fund type is neither N nor S",
      "9ABB": "The fund type is not that of the trade",
    }),
    ...reasons("GAAJ", "tradeControlNumber", {
      "9AAF": "The trade control number is not numeric",
      "9ABB": "DTC has no trade with that control number",
      "9ABT": "A global instruction must have no trade control number",
    }),
  },
});
