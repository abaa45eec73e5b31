/** What the issuance's groups of edits have in common. */
import type { Edit, Test } from "../../edits.js";
import {
  absent,
  capitalized,
  edit,
  isSet,
  listed,
  needed,
  notAfter,
  notBefore,
  required,
  str,
  when,
  whenIs,
} from "../../edits.js";

export const none = (code: string, ...fields: string[]): Edit[] => fields.map((field) => absent(field, code));
export const anySet =
  (...fields: string[]): Test =>
  (values) =>
    fields.some((field) => isSet(values[field]));
export const noneSet =
  (...fields: string[]): Test =>
  (values, scope) =>
    !anySet(...fields)(values, scope);
export const after = (field: string, code: string, other: string): Edit =>
  edit(
    `${field}.after${capitalized(other)}`,
    code,
    `must be after ${other}`,
    (values) => values[field] !== undefined && str(values[field]) <= str(values[other]),
  );
export const range = (field: string, code: string, least: number, most: number): Edit =>
  needed(
    edit(
      `${field}.range`,
      code,
      `must be from ${least} to ${most}`,
      (values) => !(Number(values[field]) >= least && Number(values[field]) <= most),
    ),
  );
export const inLife = (field: string, fieldCode: string): Edit[] => [
  required(field, `${fieldCode}9AAJ`),
  notBefore(field, `${fieldCode}9AAE`, "settlementDate"),
  notAfter(field, `${fieldCode}9AAE`, "maturityDate"),
];

export const DAY_FIELDS = ["DayOfMonth", "DayCalendar", "WeekOfMonth", "DayOfWeek"];
export const isVariablePeriodic: Test = ({ rateType, incomeType }) => rateType === "V" && incomeType === "P";

/** A payment falls on a day of the month, or on a weekday of a week of the month. The codes are those four fields', in order. */
export function paymentDay(
  prefix: string,
  [day, calendar, week, weekday]: readonly [string, string, string, string],
): Edit[] {
  const [dayField, calendarField, weekField, weekdayField] = [
    `${prefix}DayOfMonth`,
    `${prefix}DayCalendar`,
    `${prefix}WeekOfMonth`,
    `${prefix}DayOfWeek`,
  ];
  const byWeek = anySet(weekField, weekdayField);
  return [
    ...whenIs(
      `${prefix}IntervalUnit`,
      ["Y", "M"],
      when(
        "no week or weekday is given",
        noneSet(weekField, weekdayField),
        range(dayField, day, 1, 31),
        listed(calendarField, calendar),
      ),
      when(
        "a week or weekday is given",
        byWeek,
        range(weekField, week, 1, 4),
        range(weekdayField, weekday, 1, 5),
        none(prefix === "income" ? weekday : "BAAS9AAE", dayField, calendarField),
      ),
    ),
    ...whenIs(
      `${prefix}IntervalUnit`,
      ["W", "D"],
      absent(dayField, `${day.slice(0, 4)}9AAE`),
      absent(calendarField, calendar),
      absent(weekField, week),
    ),
  ];
}
