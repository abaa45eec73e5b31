import type { InputFunction, Row } from "../edits.js";
import {
  ICM_HEADER_EDITS,
  ICM_HEADER_FILLED,
  blank,
  businessDay,
  digits,
  edit,
  fillIcmHeader,
  listed,
  needed,
  required,
  str,
  when,
  whenIs,
} from "../edits.js";
import { ANEINP } from "./layout.js";

const OLDEST_SETTLEMENT_DAYS = 21;

export const ANEINP_INPUT: InputFunction = {
  dtc: ANEINP,
  types: ["instruction", "endOfUnit"],
  typeIsOptional: true,
  hours: { opens: "06:00", closes: "18:30" },
  zeros: false,
  identifiers: ["userReference"],
  filled: { instruction: ICM_HEADER_FILLED, endOfUnit: ICM_HEADER_FILLED },
  startsGroup: () => false,

  /** DTC acts on a unit when it ends, so each participant's records are brought together, in their own order, and ended once. */
  complete(rows, settings): Row[] {
    const units = new Map<string, Row[]>();
    let previous: string | undefined;
    for (const row of rows) {
      fillIcmHeader(row, { ...settings, addressee: undefined }, row.values.deliverer ?? previous);
      previous = str(row.values.addressee);
      if (!units.has(previous)) units.set(previous, []);
      units.get(previous)!.push(row);
    }
    return [...units.values()].flatMap((unit) => {
      const {
        type,
        values: { mode = null, recordSuffix = null, version = null, addressee = null },
        line,
      } = unit.at(-1)!;
      return type === "endOfUnit"
        ? unit
        : [...unit, { type: "endOfUnit", values: { mode, recordSuffix, version, addressee }, line }];
    });
  },

  edits: {
    instruction: [
      ...ICM_HEADER_EDITS,
      required("settlementDate", "BAAA9AAF"),
      businessDay("settlementDate", "BAAA9ABB"),
      edit(
        "settlementDate.oldest",
        "BAAA9ABB",
        `must be at most ${OLDEST_SETTLEMENT_DAYS} business days ago`,
        (values, { calendar, today }) =>
          str(values.settlementDate) < calendar.addBusinessDays(today, -OLDEST_SETTLEMENT_DAYS),
      ),
      // Section 2.3: instructions are taken from the day before settlement.
      edit(
        "settlementDate.furthest",
        "BAAA9ABB",
        "must be no later than the next business day",
        (values, { calendar, today }) => str(values.settlementDate) > calendar.addBusinessDays(today, 1),
      ),
      required("deliverer", "CAAM9AAF"),
      digits("deliverer", "CAAM9AAF"),
      listed("fundType", "GAAD9AAE"),
      listed("action", "EAA49AAE"),
      listed("global", "EAA39AAE"),
      ...whenIs(
        "global",
        ["Y"],
        blank("tradeControlNumber", "GAAJ9ABT"),
        edit(
          "global.pastDate",
          "EAA39AAE",
          "cannot be for a settlement date that has passed",
          (values, { today }) => str(values.settlementDate ?? today) < today,
        ),
        when(
          "the settlement date is today",
          (values, { today }) => values.settlementDate === today,
          edit("action.onSettlementDay", "EAA49AAE", "must be A", (values) => values.action === "E"),
        ),
      ),
      ...whenIs(
        "global",
        ["N"],
        needed(
          edit(
            "tradeControlNumber.form",
            "GAAJ9AAF",
            "must be 9 or 10 digits",
            (values) => !/^\d{9,10}$/.test(str(values.tradeControlNumber)),
          ),
        ),
      ),
    ],
    endOfUnit: ICM_HEADER_EDITS,
  },
};
