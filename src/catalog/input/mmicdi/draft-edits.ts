/** The edits of a draft. */
import { parseCalendar } from "../../../codec/calendar.js";
import { date } from "../../../codec/fields.js";
import type { Values } from "../../../codec/layout.js";
import { daysBetween } from "../../calendar.js";
import type { Edit, Scope } from "../edits.js";
import {
  digits,
  edit,
  ifGiven,
  isSet,
  listed,
  needed,
  notAfter,
  positive,
  required,
  str,
  sum,
  units,
  valuesOf,
  when,
  whenIs,
} from "../edits.js";
import { commoditiesOf } from "./complete.js";

/** Assumed: a tenor that ends on a closed day may run on over a long weekend. The guide does not say how DTC moves it. */
const TENOR_SLACK_DAYS = 4;
const TENOR_STARTS: Readonly<Record<string, string>> = {
  SIGHT: "sightDate",
  SHIPMENT: "shipmentDate",
  "DRAFT DRAWN": "drawnDate",
  "DRAFT ACCEPTED": "acceptedDate",
};

const issuanceOf = ({ group }: Scope): Values => valuesOf(group, "issuance")[0] ?? {};
export const follows = (...types: string[]): Edit =>
  edit(
    "dataType.order",
    null,
    `must follow a record of the type ${types.join(" or ")}`,
    (_, { group, index }) => !types.includes(group[index - 1]?.type ?? ""),
  );

function tenorStart(values: Values): string | null | undefined {
  const text = str(values.tenorText);
  return Object.hasOwn(TENOR_STARTS, text) ? str(values[TENOR_STARTS[text]!]) : parseCalendar(date(1), text);
}

const valued = (kind: string, scope: Scope): Values[] =>
  commoditiesOf(scope.row.values, scope.group).filter((each) => isSet(each[kind]));

export const DRAFT: Edit[] = [
  follows("issuance", "draft", "commodity"),
  digits("draftNumber", "CAGW9AAF"),
  positive("draftNumber", "CAGW9AAH"),
  edit("draftNumber.unique", "CAGW9AAE", "must be unique for its CUSIP", (values, { repeats }) =>
    repeats(`${str(values.cusip)} ${str(values.draftNumber)}`),
  ),
  required("faceValue", "DAGC9AAF"),
  positive("faceValue"),
  required("drawnDate", "BAAZ9AAJ"),
  // Assumed: the settlement date itself will do, as section 4.3.1 says. The appendix asks for an earlier day.
  edit(
    "drawnDate.notAfterSettlementDate",
    "BAAZ9ABA",
    "must not be after the issuance's settlementDate",
    (values, scope) => str(values.drawnDate) > str(issuanceOf(scope).settlementDate ?? values.drawnDate),
  ),
  required("acceptedDate", "BABV9AAJ"),
  notAfter("acceptedDate", "BABV9AAE", "drawnDate"),
  required("draftMaturityDate", "BABW9AAJ"),
  edit(
    "draftMaturityDate.afterDrawnDate",
    "BABW9AAE",
    "must be after drawnDate",
    (values) => str(values.draftMaturityDate) <= str(values.drawnDate),
  ),
  required("drawer", "HAAE9AA5"),
  required("drawnOn", "HAEB9AA5"),
  listed("draftType", "GADB9AAE"),
  ...whenIs(
    "draftType",
    ["1", "2", "6", "7"],
    needed(
      edit(
        "shipmentDate.required",
        "BABX9AAE",
        "or sightDate is required",
        (values) => !(values.shipmentDate ?? values.sightDate),
      ),
      "there is no sightDate",
    ),
  ),
  edit("sightDate.future", "BABY9AAE", "must not be after today", (values, { today }) => str(values.sightDate) > today),
  ...whenIs("draftType", ["3", "5"], required("warehouseDate", "BABZ9AAE")),
  ...when("there is a tenorText", (values) => values.tenorText !== undefined, positive("tenorDays", "DAGD9AAH")),
  ...when("there are tenorDays", (values) => isSet(values.tenorDays), required("tenorText", "HAEC9AA5")),
  ifGiven(
    edit(
      "tenorText.form",
      "HAEC9AAE",
      "must be a date, or name one that the draft has",
      (values) => !tenorStart(values),
    ),
  ),
  ifGiven(
    edit("tenorText.endsAtMaturity", "HAEC9AAE", "and tenorDays must end at draftMaturityDate", (values) => {
      const over = daysBetween(tenorStart(values) ?? "", str(values.draftMaturityDate)) - Number(values.tenorDays);
      return over < 0 || over > TENOR_SLACK_DAYS;
    }),
  ),
  ...when("there is a creditBank", (values) => values.creditBank !== undefined, required("creditNumber", "GABG9AA5")),
  ...when("there is a creditNumber", (values) => values.creditNumber !== undefined, required("creditBank", "HAAF9AA5")),
  listed("descriptions", "EAG09AAE"),
  listed("action", "EAG39AAE"),
  edit(
    "commodityCount.count",
    null,
    "must be the number of its commodities, where they are included",
    (values, { group }) => {
      const { length } = commoditiesOf(values, group);
      return values.descriptions === "2" ? length === 0 || Number(values.commodityCount) !== length : length > 0;
    },
  ),
  edit(
    "value.alike",
    "DAGE9AAE",
    "or percentage must be given for all of a draft's commodities alike, or for none",
    (values, scope) => {
      const [dollars, shares] = [valued("value", scope).length, valued("percentage", scope).length];
      return (
        dollars + shares > 0 && (dollars * shares > 0 || dollars + shares !== commoditiesOf(values, scope.group).length)
      );
    },
  ),
  edit(
    "value.sum",
    "DAGE9AAE",
    "of a draft's commodities must add up to its faceValue or more",
    (values, scope) =>
      valued("value", scope).length > 0 && sum(valued("value", scope), "value") < units(values.faceValue),
  ),
  edit("percentage.sum", "DAGF9AAE", "of a draft's commodities must add up to between 98 and 102", (_, scope) => {
    const total = sum(valued("percentage", scope), "percentage");
    return total > 0n && (total < units("98") || total > units("102"));
  }),
];
