import type { InputFunction, Row } from "../edits.js";
import {
  ICM_HEADER_EDITS,
  ICM_HEADER_FILLED,
  cusipEdit,
  digits,
  edit,
  fillIcmHeader,
  listed,
  participantOf,
  positive,
  required,
  whenIs,
} from "../edits.js";
import { DRSDOI } from "./layout.js";

export const DRSDOI_INPUT: InputFunction = {
  dtc: DRSDOI,
  types: ["movement"],
  hours: { opens: "08:00", closes: "16:45", closesOnMq: "17:00" },
  zeros: false,
  identifiers: ["customerAccount"],
  summed: { movement: "quantity" },
  filled: { movement: ICM_HEADER_FILLED },
  complete(rows, settings): Row[] {
    for (const row of rows) fillIcmHeader(row, settings, participantOf(settings.signon));
    return rows;
  },
  edits: {
    movement: [
      ...ICM_HEADER_EDITS,
      digits("participant", "AAAH9AAT"),
      positive("participant", "AAAH9AAT"),
      required("cusip", "GAAA9AAA"),
      cusipEdit("cusip", "GAAA9AAA"),
      positive("quantity", "DABB9AAA"),
      required("transactionId", "GACO9AAA"),
      edit(
        "transactionId.unique",
        "AZZZ9AA6",
        "must not be in two records that are alike in every field",
        (values, { fields, repeats }) => repeats(JSON.stringify(Object.keys(fields).map((name) => values[name]))),
      ),
      required("customerAccount", "CACD9AAA"),
      listed("reason", "GACP9AAA"),
      required("processDate", "BABI9AAJ"),
      ...whenIs(
        "reason",
        ["R", "S"],
        edit("processDate.today", "BABI9AAJ", "must be today", (values, { today }) => values.processDate !== today),
      ),
      required("taxId", "HADO9AAF"),
      digits("taxId", "HADO9AAF"),
    ],
  },
};
