/** The edits of the issuance data record: the guide's section 4.2 and appendix A. */
import type { Values } from "../../../codec/layout.js";
import { addDays, daysBetween } from "../../calendar.js";
import type { Edit, Test } from "../edits.js";
import {
  absent,
  atMost,
  businessDay,
  capitalized,
  cusipEdit,
  digits,
  edit,
  ifGiven,
  ifSet,
  isSet,
  listed,
  needed,
  notAfter,
  notBefore,
  oneOf,
  positive,
  required,
  str,
  when,
  whenIs,
} from "../edits.js";
import { isCurrency } from "../places.js";

const none = (code: string, ...fields: string[]): Edit[] => fields.map((field) => absent(field, code));
const anySet =
  (...fields: string[]): Test =>
  (values) =>
    fields.some((field) => isSet(values[field]));
const noneSet =
  (...fields: string[]): Test =>
  (values, scope) =>
    !anySet(...fields)(values, scope);
const after = (field: string, code: string, other: string): Edit =>
  edit(
    `${field}.after${capitalized(other)}`,
    code,
    `must be after ${other}`,
    (values) => values[field] !== undefined && str(values[field]) <= str(values[other]),
  );
const range = (field: string, code: string, least: number, most: number): Edit =>
  needed(
    edit(
      `${field}.range`,
      code,
      `must be from ${least} to ${most}`,
      (values) => !(Number(values[field]) >= least && Number(values[field]) <= most),
    ),
  );
const inLife = (field: string, fieldCode: string): Edit[] => [
  required(field, `${fieldCode}9AAJ`),
  notBefore(field, `${fieldCode}9AAE`, "settlementDate"),
  notAfter(field, `${fieldCode}9AAE`, "maturityDate"),
];

function cusipEdits(field: string, fieldCode: string): Edit[] {
  return [
    needed(
      edit(
        `${field}.characters`,
        `${fieldCode}9AA0`,
        "must be digits and letters other than I and O, and end in a digit",
        (values) => !/^[\dA-HJ-NP-Z]{8}\d$/.test(str(values[field])),
      ),
    ),
    edit(`${field}.issuer`, `${fieldCode}9AAH`, "must not start with six zeros", (values) =>
      str(values[field]).startsWith("000000"),
    ),
    cusipEdit(field, `${fieldCode}9AA1`),
  ];
}

const DELIVERY: Edit[] = [
  ...none(
    "GAAX9AAE",
    "issuedOutsideDtc",
    "lastPayDate",
    "saleType",
    "salePrice",
    "commission",
    "incomeRecordDate",
    "incomeRecordDays",
    "incomeRecordCalendar",
    "incomeRecordRoll",
  ),
  digits("issuingAgent", "CAAJ9AAF"),
  positive("issuingAgent", "CAAJ9AAH"),
  digits("payingAgent", "CAAK9AAF"),
  positive("payingAgent", "CAAK9AAT"),
  digits("receiver", "CAAL9AAF"),
  positive("receiver", "CAAL9AAH"),
  edit(
    "receiver.notIssuingAgent",
    "CAALMAAO",
    "must not be the issuing agent",
    (values) => values.receiver === values.issuingAgent,
  ),
  ...cusipEdits("cusip", "GAAA"),
  required("settlementDate", "BAAA9AAJ"),
  edit(
    "settlementDate.past",
    "BAAA9AA8",
    "must not be before today",
    (values, { today }) => str(values.settlementDate) < today,
  ),
  // Assumed: these two hold for every issuance. The appendix may tie them to a record date, which an acceptance lacks.
  edit(
    "settlementDate.furthest",
    "BAAA9AAJ",
    "must be at most 15 days away",
    (values, { today }) => str(values.settlementDate) > addDays(today, 15),
  ),
  businessDay("settlementDate", "BAAA9AAJ"),
  notBefore("settlementDate", "BAAA9AAE", "datedDate"),
  required("datedDate", "BAAH9AAJ"),
  required("maturityDate", "BAAI9AAJ"),
  after("maturityDate", "BAAI9AAE", "datedDate"),
  after("maturityDate", "BAAI9AAZ", "settlementDate"),
  ...when(
    "it is within five years",
    (values) => daysBetween(str(values.datedDate), str(values.maturityDate)) < 5 * 365,
    businessDay("maturityDate", "BAAI9AAJ"),
  ),
  positive("principal", "DAAA9AAH"),
  ...when("the delivery is valued", anySet("settlementAmount"), atMost("principal", "DAAA9AA2", "50000000")),
  atMost("principal", "DAAA9AA3", "999999999"),
  required("settlementAmount", "DAAT9AAF"),
  atMost("settlementAmount", "DAAT9AA4", "9999999999.99"),
  positive("minimumDenomination", "DAAU9AAH"),
  positive("increment", "DAAV9AAH"),
];

const INDICATORS = {
  indexedPrincipal: "EAAN",
  amortizing: "EAA0",
  foreignCurrency: "EAAP",
  putOption: "EAAR",
  callable: "EAAS",
  changeableFrequency: "EAAT",
  putOnDeath: "EAAU",
  extendableMaturity: "EAAV",
  rateReset: "EAAW",
  renewable: "EAAX",
  stepUp: "EAAY",
  fedEligible: "EAG1",
  assetBacked: "HAEF",
  exchangeable: "HAEG",
};

const FEATURES: Edit[] = [
  ...Object.entries(INDICATORS).map(([field, fieldCode]) => listed(field, `${fieldCode}9AAE`)),
  oneOf("ofac", "EAG29AAE", ["Y"]),
  ...whenIs("extendableMaturity", ["Y"], oneOf("renewable", "EAAX9AAE", ["N"])),
  ...whenIs(
    "foreignCurrency",
    ["Y"],
    listed("paidInCurrency", "EAAQ9AAE"),
    needed(
      edit(
        "currency.iso",
        "GAAI9AAE",
        "must be an ISO code other than USD",
        ({ currency }) => currency === "USD" || !isCurrency(str(currency)),
      ),
    ),
  ),
  // Assumed: either will do. The layout says to leave the currency blank, and the appendix to give USD.
  ...whenIs(
    "foreignCurrency",
    ["N"],
    absent("paidInCurrency", "EAAQ9AAE"),
    ifGiven(oneOf("currency", "GAAI9AAE", ["USD"])),
  ),
  ...whenIs("stepUp", ["Y"], positive("stepUpRate", "FAAE9AAH"), required("stepUpDate", "BAAC9AAJ")),
  ...whenIs("stepUp", ["N"], absent("stepUpRate", "FAAE9AAE"), absent("stepUpDate", "BAAC9AAE")),
  ...cusipEdits("exchangedCusip", "HAEH").map(ifGiven),
];

/** A payment falls on a day of the month, or on a weekday of a week of the month. The codes are those four fields', in order. */
function paymentDay(prefix: string, [day, calendar, week, weekday]: readonly [string, string, string, string]): Edit[] {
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
const DAY_FIELDS = ["DayOfMonth", "DayCalendar", "WeekOfMonth", "DayOfWeek"];
const isVariablePeriodic: Test = ({ rateType, incomeType }) => rateType === "V" && incomeType === "P";

const INCOME: Edit[] = [
  listed("incomeType", "GAAO9AAE"),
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

const PUT_AND_CALL: Edit[] = [
  ...whenIs(
    "putOption",
    ["Y"],
    listed("putFrequency", "GABB9AAE"),
    required("firstTenderStart", "BAAP9AAJ"),
    notBefore("firstTenderStart", "BAAP9AAZ", "settlementDate"),
    notAfter("firstTenderStart", "BAAP9AAE", "firstTenderEnd"),
    required("firstTenderEnd", "BAAQ9AAJ"),
    notAfter("firstTenderEnd", "BAAQ9AAE", "firstTenderPayDate"),
    notAfter("firstTenderEnd", "BAAQ9AAE", "lastTenderEnd"),
    required("firstTenderPayDate", "BAAR9AAJ"),
    notAfter("firstTenderPayDate", "BAAR9AAE", "maturityDate"),
    required("lastTenderEnd", "BAA39AAJ"),
    notAfter("lastTenderEnd", "BAA39AAE", "maturityDate"),
    whenIs("putFrequency", ["O"], notAfter("lastTenderEnd", "GABB9AAE", "firstTenderEnd")),
    whenIs("putFrequency", ["A", "S", "Q", "M", "I"], notBefore("lastTenderEnd", "GABB9AAE", "firstTenderPayDate")),
  ),
  ...whenIs(
    "putOption",
    ["N"],
    none("EAAR9AAE", "putFrequency", "firstTenderStart", "firstTenderEnd", "firstTenderPayDate", "lastTenderEnd"),
  ),
  ...whenIs("callable", ["Y"], inLife("firstCallDate", "BAA4"), positive("callPrice", "DAA09AAH")),
  ...whenIs("callable", ["N"], none("EAAS9AAE", "firstCallDate", "callPrice")),
];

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

const PRINCIPAL: Edit[] = [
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

export const ISSUANCE_EDITS: readonly Edit[] = [...DELIVERY, ...FEATURES, ...INCOME, ...PUT_AND_CALL, ...PRINCIPAL];
