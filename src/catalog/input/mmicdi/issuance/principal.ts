/** The edits of an issuance's principal, where it amortizes or is indexed. */
import type { Values } from "../../../../codec/layout.js";
import type { Edit } from "../../edits.js";
import {
  absent,
  atMost,
  businessDay,
  edit,
  ifGiven,
  ifSet,
  listed,
  oneOf,
  positive,
  required,
  str,
  when,
  whenIs,
} from "../../edits.js";
import { after, anySet, DAY_FIELDS, inLife, isVariablePeriodic, none, noneSet, paymentDay, range } from "./terms.js";

/** An interval in months or in days, and which. */
function interval(values: Values, prefix: string): [number, string] {
  const scales: Record<string, [number, string]> = {
    Y: [12, "months"],
    M: [1, "months"],
    W: [7, "days"],
    D: [1, "days"],
  };
  const [size, unit] = scales[str(values[`${prefix}IntervalUnit`])] ?? [0, ""];
  return [size * Number(values[`${prefix}Interval`]), unit];
}

const PRINCIPAL_DAY_CODES = ["BAAS", "BAAT", "BAAU", "BAAV"];

const AMORTIZING: Edit[] = [
  listed("principalIntervalUnit", "GABC9AAE"),
  ...whenIs("principalIntervalUnit", ["D"], range("principalInterval", "GABD9AAE", 7, 999)),
  positive("principalInterval", "GABD9AAH"),
  ...whenIs("principalIntervalUnit", ["W", "D"], absent("principalDayOfWeek", "BAAV9AAE")),
  ...paymentDay("principal", ["BAAS9AAJ", "BAAT9AAE", "BAAU9AAE", "BAAV9AAE"]),
  ...inLife("principalTargetDate", "BAA0"),
  ...inLife("principalActualDate", "BAA1"),
  businessDay("principalActualDate", "BAA19AAE"),
  after("principalRecordDate", "BAA29AAE", "settlementDate"),
  ifGiven(
    edit(
      "principalRecordDate.beforeTargetDate",
      "BAA29AAE",
      "must be before principalTargetDate",
      (values) => str(values.principalRecordDate) >= str(values.principalTargetDate),
    ),
  ),
  ...when("there is a principalRecordDate", anySet("principalRecordDate"), absent("principalRecordDays", "BAAW9AAE")),
  ...when(
    "there is no principalRecordDate",
    noneSet("principalRecordDate"),
    positive("principalRecordDays", "BAAW9AAH"),
  ),
  listed("principalRecordCalendar", "EAAH9AAE"),
  listed("principalRecordRoll", "EAAI9AAE"),
  ...whenIs("indexedPrincipal", ["N"], oneOf("principalLondonCalendar", "EAAJ9AAE", ["N"])),
  ...whenIs(
    "incomeType",
    ["P"],
    edit("principalInterval.inCycle", "GABD9AAE", "must be a whole number of income intervals", (values) => {
      const [[principal, unit], [income, incomeUnit]] = [interval(values, "principal"), interval(values, "income")];
      if (unit === incomeUnit) return principal % income > 0;
      // Months against days: only an interval that is shorter in every month is sure to be wrong.
      return unit === "days" ? principal < income * 28 : principal * 31 < income;
    }),
  ),
  ...when(
    "income is variable and periodic",
    isVariablePeriodic,
    DAY_FIELDS.map((each, index) =>
      ifSet(
        edit(
          `principal${each}.asIncome`,
          `${PRINCIPAL_DAY_CODES[index]}9AAE`,
          `must be as income${each}`,
          (values) => values[`principal${each}`] !== values[`income${each}`],
        ),
      ),
    ),
  ),
];

const AMORTIZING_FIELDS = [
  "IntervalUnit",
  "Interval",
  ...DAY_FIELDS,
  "TargetDate",
  "ActualDate",
  "RecordDate",
  "RecordDays",
  "RecordCalendar",
  "RecordRoll",
];
const INDEX_FIELDS = [
  "principalIndex1",
  "principalIndex2",
  "principalIndexUnit",
  "principalIndexMaturity",
  "principalSpread",
  "finalPrincipalDays",
  "finalPrincipalCalendar",
  "finalIncomeDays",
  "finalIncomeCalendar",
];

const finalDays = (what: string, code: string): Edit[] => [
  ...when(`there are final${what}Days`, anySet(`final${what}Days`), listed(`final${what}Calendar`, code)),
  ...when(`there are no final${what}Days`, noneSet(`final${what}Days`), absent(`final${what}Calendar`, code)),
];

export const PRINCIPAL: Edit[] = [
  ...whenIs("amortizing", ["Y"], AMORTIZING),
  ...whenIs("amortizing", ["N"], none("EAA09AAE", ...AMORTIZING_FIELDS.map((each) => `principal${each}`))),
  ...whenIs(
    "indexedPrincipal",
    ["Y"],
    listed("principalLondonCalendar", "EAAJ9AAE"),
    required("principalIndex1", "HAAC9AA5"),
    when(
      "the index has a maturity, a spread or a unit",
      anySet("principalIndexMaturity", "principalSpread", "principalIndexUnit"),
      listed("principalIndexUnit", "GABE9AAE"),
    ),
    atMost("principalIndexMaturity", "GABF9AAE", "99"),
    finalDays("Principal", "EAAE9AAE"),
    finalDays("Income", "EAAF9AAE"),
  ),
  ...whenIs(
    "indexedPrincipal",
    ["N"],
    none("EAAN9AAE", ...INDEX_FIELDS),
    whenIs("amortizing", ["N"], absent("principalLondonCalendar", "EAAN9AAE")),
  ),
];
