import { code, cusip, date, decimal, filler, id, text } from "../../../codec/fields.js";
import { record } from "../../../codec/layout.js";
import { SENSITIVE, dtcFunction, reasons } from "../../function.js";
import { numericParticipant } from "../../holds.js";
import { icmHeader } from "../../icm-header.js";

const { feedback, mode, recordType, recordSuffix, version, addressee } = icmHeader("DRSDOI");

export const DRSDOI = dtcFunction({
  name: "DRSDOI",
  title: "Direct registration movements, from a transfer agent",
  guide: "6.08 DRS1-5, January 2019",
  aliases: ["DRS", "DRS1", "DRS5", "DRS1/5"],
  records: [
    record("movement", 200, {
      // The guide prints the version as A01". It is 01.
      ...{ feedback, mode, recordType, recordSuffix, version },
      ...filler(13, 6),
      addressee,
      participant: numericParticipant(27, 8, { about: "Who receives the position" }),
      cusip: cusip(35, 12),
      quantity: decimal(47, 9),
      transactionId: id(56, 13, { about: "The agent's own" }),
      customerAccount: text(69, 37, {
        about: "Its first 30 characters are the cost basis transfer control number",
        ...SENSITIVE,
      }),
      participantName: text(106, 40, { about: "The receiving participant's or its correspondent's" }),
      reason: code(146, 1, {
        R: "Reverses a request that was sent as an X",
        S: "The investor is selling",
        X: "Cancels a sale made in error",
      }),
      processDate: date(147),
      taxId: id(155, 9, SENSITIVE),
      registration: text(164, 35, SENSITIVE),
      ...filler(199, 2),
    }),
  ],
  errorCodes: {
    ...reasons("AAAB", "recordType", { "9AAA": "The record type is not valid" }),
    ...reasons("AAAC", "trailer", { "9AAA": "The transmission's trailer is not valid" }),
    ...reasons("AAAH", "participant", {
      "9AAN": "The participant is not eligible at DTC",
      "9AAT": "The participant number is not valid",
    }),
    ...reasons("GAAA", "cusip", { "9AAA": "The CUSIP is not valid" }),
    ...reasons("DABB", "quantity", { "9AAA": "The quantity is not valid" }),
    ...reasons("GACO", "transactionId", { "9AAA": "The transaction id is wrong" }),
    ...reasons("CACD", "customerAccount", { "9AAA": "The customer's account number is wrong" }),
    ...reasons("GACP", "reason", { "9AAA": "The reason code is not valid" }),
    ...reasons("BABI", "processDate", { "9AAJ": "The process date is not valid" }),
    ...reasons("HADO", "taxId", { "9AAF": "The tax id is not numeric" }),
    ...reasons("GAC3", "registration", { "9AAE": "The registration is not valid" }),
    ...reasons("AZZZ", "transactionId", { "9AA6": "This request has been processed before" }),
  },
});
