/** The edits of an issuance's income. */
import type { Edit } from "../../edits.js";
import {
  absent,
  atMost,
  businessDay,
  digits,
  ifGiven,
  listed,
  oneOf,
  positive,
  required,
  when,
  whenIs,
} from "../../edits.js";
import { anySet, DAY_FIELDS, inLife, isVariablePeriodic, none, paymentDay, range } from "./terms.js";

const PERIODIC_FIELDS = [
  "incomeIntervalUnit",
  "incomeInterval",
  "incomeTargetDate",
  "incomeActualDate",
  "accrualMeasure",
  "accrualMethod",
];
const VARIABLE_FIELDS = [
  "resetIntervalUnit",
  "resetInterval",
  "incomeLondonCalendar",
  "incomeIndex1",
  "incomeIndex2",
  "incomeIndexUnit",
  "incomeIndexMaturity",
  "incomeSpread",
];

export const INCOME: Edit[] = [
  listed("incomeType", "GAAO9AAE"),
  digits("incomeFormula", "GAA39AAE"),
  ...whenIs("incomeType", ["P", "I"], oneOf("rateType", "FAAD9AAE", ["F", "V"])),
  ...whenIs("incomeType", ["Z"], none("GAAO9AAE", "rateType", "incomeAmount"), positive("incomeRate", "FAAF9AAH")),
  ...whenIs(
    "rateType",
    ["F"],
    positive("incomeRate", "FAAF9AAH"),
    atMost("incomeRate", "FAAF9AAE", "99.999"),
    oneOf("incomeFormula", "GAA39AAE", ["01", "02", "03", "04", "05", "06"]),
    whenIs("foreignCurrency", ["N"], positive("incomeAmount", "DAAY9AAH")),
  ),
  ...whenIs("rateType", ["V", ""], absent("incomeFormula", "GAAO9AAE")),
  ...whenIs(
    "incomeType",
    ["P"],
    atMost("incomeAmount", "DAAY9AAE", "999.999999"),
    listed("incomeIntervalUnit", "GAA49AAE"),
    positive("incomeInterval", "GAA59AAE"),
    whenIs("incomeIntervalUnit", ["D"], range("incomeInterval", "GAA59AAE", 7, 999)),
    inLife("incomeTargetDate", "BAA5"),
    inLife("incomeActualDate", "BAA6"),
    businessDay("incomeActualDate", "BAA69AAE"),
    listed("accrualMethod", "EAAZ9AAE"),
    whenIs("accrualMethod", ["P"], required("accrualMeasure", "GAA69AA5"), listed("accrualMeasure", "GAA69AAE")),
    whenIs("accrualMethod", ["R"], absent("accrualMeasure", "GAA69AAE")),
  ),
  ...whenIs("incomeType", ["I", "Z"], none("GAAO9AAE", ...PERIODIC_FIELDS)),
  ...whenIs(
    "rateType",
    ["V"],
    atMost("incomeRate", "FAAF9AAE", "99.99999"),
    whenIs("incomeType", ["I"], none("GAAO9AAE", "incomeRate", "incomeAmount")),
    listed("resetIntervalUnit", "GAA79AAE"),
    positive("resetInterval", "GAA89AAH"),
    listed("incomeLondonCalendar", "EAAK9AAE"),
    required("incomeIndex1", "HAAA9AA5"),
    when(
      "the index has a maturity or a spread",
      anySet("incomeIndexMaturity", "incomeSpread"),
      required("incomeIndexUnit", "GAA99AA5"),
    ),
    ifGiven(listed("incomeIndexUnit", "GAA99AAE")),
    atMost("incomeIndexMaturity", "GABA9AAE", "99"),
  ),
  ...whenIs("rateType", ["F", ""], none("GAAO9AAE", ...VARIABLE_FIELDS)),
  ...when(
    "income is variable and periodic",
    isVariablePeriodic,
    paymentDay("income", ["BAAL9AAE", "BAAM9AAE", "BAAN9AAE", "BAAO9AAE"]),
    whenIs(
      "incomeIntervalUnit",
      ["W", "D"],
      positive("incomeDayOfWeek", "BAAO9AA5"),
      range("incomeDayOfWeek", "BAAO9AAE", 1, 5),
    ),
  ),
  ...when(
    "income is not variable and periodic",
    (values, scope) => !isVariablePeriodic(values, scope),
    none("GAAO9AAE", ...DAY_FIELDS.map((each) => `income${each}`)),
  ),
];
