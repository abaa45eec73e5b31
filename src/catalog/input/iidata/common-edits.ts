/** The edits of a set's common record. */
import type { Values } from "../../../codec/layout.js";
import { addDays } from "../../calendar.js";
import { isCusip, isIsin, isSedol } from "../../check-digits.js";
import type { Edit, Scope, Test } from "../edits.js";
import {
  absent,
  businessDay,
  digits,
  edit,
  ifGiven,
  isSet,
  listed,
  modeEdit,
  needed,
  notBefore,
  oneOf,
  positive,
  required,
  str,
  sum,
  units,
  valuesOf,
  when,
  whenIs,
} from "../edits.js";
import { isCountry, isCurrency } from "../places.js";
import { WITH_DETAILS, stepIn } from "./complete.js";

export const AT_DTC = ["DTC", "BRC"];
const IN_THE_US = [...AT_DTC, "FED", "PTC", "US"];
/** ISINs also start with these, which are not countries. */
const SUPRANATIONAL = ["XS", "EU"];

export const common = ({ group }: Scope): Values => (group[0]?.type === "common" ? group[0].values : {});
const details = ({ group }: Scope): Values[] => valuesOf(group, "detail");
const settlesIn =
  (places: string[]): Test =>
  (_, scope) =>
    details(scope).some((each) => places.includes(str(each.settlementLocation)));
/** A CUSIP or SEDOL lies between the places of an ISIN's country and check digit. */
const national = (values: Values): string => /^ {2}(\S{9})$/.exec(str(values.securityId))?.[1] ?? "";

const yearsOn = (day: string, years: number): string => `${Number(day.slice(0, 4)) + years}${day.slice(4)}`;

function isBlockInUse(values: Values, { repeats, forget }: Scope): boolean {
  const block = `${str(values.submittingInstitution)} ${str(values.blockReference)}`;
  if (values.transactionType === "3") forget(block);
  return values.transactionType === "1" && repeats(block);
}

export const HEADER = [
  modeEdit("AAAIIAA3"),
  digits("recordSuffix", "AAAJIAB6"),
  oneOf("recordSuffix", "AAAJIAB6", ["01", "02"]),
  digits("version", "AAAK9AAE"),
  oneOf("version", "AAAK9AAE", ["01", "02"]),
];

export const KEYS = [digits("submittingInstitution"), positive("submittingInstitution"), required("blockReference")];

const SECURITY: Edit[] = [
  needed(
    edit(
      "securityId.required",
      "GAAPIAA6",
      "is required unless there is a ticker symbol or a description",
      (values) => !(values.securityId ?? values.tickerSymbol ?? values.securityDescription),
    ),
    "there is no tickerSymbol or securityDescription",
  ),
  ...when(
    "there is a securityId",
    (values) => values.securityId !== undefined,
    required("numberingSystem", "GAAP9AAE"),
  ),
  ifGiven(listed("numberingSystem", "GAAP9AAE")),
  ...when(
    "numberingSystem is not US, GB or IS",
    (values) => !["US", "GB", "IS"].includes(str(values.numberingSystem)),
    ifGiven(
      edit(
        "securityId.length",
        "GAAP9AAO",
        "must have at most 9 characters",
        (values) => str(values.securityId).trim().length > 9,
      ),
    ),
  ),
  ...whenIs(
    "numberingSystem",
    ["US"],
    edit(
      "securityId.cusip",
      "GAAP9AAP",
      "must be a CUSIP with the right check digit",
      (values) => !isCusip(national(values)),
    ),
  ),
  ...whenIs(
    "numberingSystem",
    ["GB"],
    edit(
      "securityId.sedol",
      "GAAP9AAQ",
      "must be 00 and a SEDOL with the right check digit",
      (values) => !national(values).startsWith("00") || !isSedol(national(values).slice(2)),
    ),
  ),
  ...whenIs(
    "numberingSystem",
    ["IS"],
    edit("securityId.isin", "GAAP9ABE", "must be an ISIN with a real country and the right check digits", (values) => {
      const country = str(values.securityId).slice(0, 2);
      return !isIsin(str(values.securityId)) || !(isCountry(country) || SUPRANATIONAL.includes(country));
    }),
    when(
      "it settles at DTC",
      settlesIn(AT_DTC),
      edit(
        "securityId.country",
        "GAAP9ABE",
        "must start with US",
        (values) => !str(values.securityId).startsWith("US"),
      ),
    ),
    required("securityType", "GAAE9ABE"),
  ),
  listed("securityType", "GAAE9AAE"),
];

const DATES: Edit[] = [
  required("tradeDate", "BAAB9AAJ"),
  ...when(
    "it settles in the United States",
    settlesIn(IN_THE_US),
    edit(
      "tradeDate.afterToday",
      "BAABIAAF",
      "must not be after today",
      (values, { today }) => str(values.tradeDate) > today,
    ),
  ),
  edit(
    "tradeDate.afterTomorrow",
    "BAABIAAG",
    "must not be after tomorrow",
    (values, { today }) => str(values.tradeDate) > addDays(today, 1),
  ),
  edit(
    "tradeDate.oldest",
    "BAABIAAH",
    "must be at most 250 business days ago",
    (values, { calendar, today }) =>
      str(values.tradeDate) < addDays(today, -300) && str(values.tradeDate) < calendar.addBusinessDays(today, -250),
  ),
  ...whenIs("settlementType", ["1"], required("settlementDate", "BAAA9AAJ")),
  ifGiven(
    edit(
      "settlementDate.range",
      "BAAA9AAJ",
      "must be within two years of today",
      (values, { today }) =>
        str(values.settlementDate) > yearsOn(today, 2) || str(values.settlementDate) < yearsOn(today, -2),
    ),
  ),
  ...when("it settles at DTC", settlesIn(AT_DTC), businessDay("settlementDate", "BAAA9AAJ")),
  notBefore("settlementDate", "BAAA9AAK", "tradeDate"),
];

export const COMMON: Edit[] = [
  ...HEADER,
  listed("transactionType", "GABN9AAE"),
  ...KEYS,
  digits("broker", "CAAB9AAF"),
  ...whenIs("transactionType", [...WITH_DETAILS, "5"], positive("broker", "CAAB9AAF")),
  edit(
    "blockReference.unique",
    "GAATIAAN",
    "of an allocation must not be that of an earlier one, unless that is cancelled",
    isBlockInUse,
  ),
  ...whenIs(
    "transactionType",
    ["3"],
    edit(
      "reason.code",
      "GAAG9AAE",
      "must be a listed code other than 000",
      (values, scope) => !isSet(values.reason) || listed("reason").fails(values, scope),
    ),
  ),
  ...whenIs(
    "transactionType",
    ["5"],
    edit(
      "reason.code",
      "GABI9AAE",
      "must be a listed code other than 000",
      (values, scope) => !isSet(values.reason) || listed("reason").fails(values, scope),
    ),
  ),
  ...whenIs(
    "transactionType",
    WITH_DETAILS,
    edit(
      "dataType.hasDetails",
      "GABOIAA8",
      "must be followed by detail records",
      (_, scope) => details(scope).length === 0,
    ),
    absent("reason", "GAAG9AAA"),
    listed("notifyBroker", "EAAB9AAE"),
    needed(
      edit("currency.iso", "GAAI9AAE", "must be an ISO currency code", (values) => !isCurrency(str(values.currency))),
    ),
    listed("side", "EAAA9AAE"),
    listed("settlementType", "GAAD9AAE"),
    whenIs("settlementType", ["1"], positive("totalQuantity", "DAA39AAH"), positive("price", "DAAD9AAH")),
    DATES,
    SECURITY,
    edit(
      "stepOut.asDetails",
      null,
      "must be Y just when a detail is stepped out",
      (values, scope) => values.stepOut !== (details(scope).some(stepIn) ? "Y" : "N"),
    ),
  ),
  edit(
    "totalQuantity.kept",
    null,
    "must be kept: a substitution's new details must add up to its cancelled ones",
    (_, scope) => {
      const [cancelled, substituted] = ["C", "S"].map((kind) =>
        sum(
          details(scope).filter(({ substitution }) => substitution === kind),
          "quantity",
        ),
      );
      return cancelled !== substituted;
    },
  ),
];

/** Section 1.2.ii: DTC processes such a set. */
export const NOT_ALLOCATED = edit(
  "totalQuantity.sum",
  null,
  "is not the sum of its details' quantities",
  (values, scope) => values.transactionType === "1" && sum(details(scope), "quantity") !== units(values.totalQuantity),
);
