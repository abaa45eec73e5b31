import type { Values } from "../../../codec/layout.js";
import { addDays } from "../../calendar.js";
import { isCusip, isIsin, isSedol } from "../../check-digits.js";
import type { Edit, InputFunction, Scope, Test } from "../edits.js";
import {
  absent,
  asInFirst,
  atMost,
  blank,
  businessDay,
  digits,
  edit,
  ifGiven,
  ifSet,
  isSet,
  keepsZeros,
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
import { LOCATIONS } from "./codes.js";
import { FILLED, WITH_DETAILS, complete, respellSecurityId, startsGroup, stepIn } from "./complete.js";
import { IIDATA } from "./layout.js";

const AT_DTC = ["DTC", "BRC"];
const IN_THE_US = [...AT_DTC, "FED", "PTC", "US"];
/** ISINs also start with these, which are not countries. */
const SUPRANATIONAL = ["XS", "EU"];

const common = ({ group }: Scope): Values => (group[0]?.type === "common" ? group[0].values : {});
const details = ({ group }: Scope): Values[] => valuesOf(group, "detail");
const settlesIn =
  (places: string[]): Test =>
  (_, scope) =>
    details(scope).some((each) => places.includes(str(each.settlementLocation)));
const isRegularWay: Test = (_, scope) => common(scope).settlementType === "1";
const inSetOf =
  (type: string): Test =>
  (_, scope) =>
    common(scope).transactionType === type;
/** A CUSIP or SEDOL lies between the places of an ISIN's country and check digit. */
const national = (values: Values): string => /^ {2}(\S{9})$/.exec(str(values.securityId))?.[1] ?? "";

const yearsOn = (day: string, years: number): string => `${Number(day.slice(0, 4)) + years}${day.slice(4)}`;

function isBlockInUse(values: Values, { repeats, forget }: Scope): boolean {
  const block = `${str(values.submittingInstitution)} ${str(values.blockReference)}`;
  if (values.transactionType === "3") forget(block);
  return values.transactionType === "1" && repeats(block);
}

const HEADER = [
  modeEdit("AAAIIAA3"),
  oneOf("recordSuffix", "AAAJIAB6", ["01", "02"]),
  oneOf("version", "AAAK9AAE", ["01", "02"]),
];

const KEYS = [digits("submittingInstitution"), positive("submittingInstitution"), required("blockReference")];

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

const COMMON: Edit[] = [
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

const IN_SET: Edit[] = [
  ...HEADER,
  ...KEYS,
  asInFirst("submittingInstitution"),
  asInFirst("blockReference", "GABOIAA7"),
];
const STEP_OUT_FIELDS = [
  "stepInBroker",
  "stepInAccount",
  "notifyStepInBroker",
  "stepOutReason1",
  "stepOutReason2",
  "stepOutReason3",
  "stepOutText",
];

const DETAIL: Edit[] = [
  edit(
    "dataType.order",
    "GABOIAA7",
    "must follow a common record, with no trailer between",
    (_, { group, index, row }) =>
      (group[0]?.type !== "common" && !row.returned) || group[index - 1]?.type === "trailer",
  ),
  edit("dataType.inCancellation", "GABOIABC", "cannot be part of a cancellation or a rejection", (_, scope) =>
    ["3", "5"].includes(str(common(scope).transactionType)),
  ),
  ...IN_SET,
  listed("substitution", "GABP9AAE"),
  ...when("the set is an allocation", inSetOf("1"), oneOf("substitution", "GABPIAA9", ["O"])),
  ...when("the set is a substitution", inSetOf("4"), oneOf("substitution", "GABPIABA", ["C", "S", "R"])),
  edit(
    "substitution.order",
    null,
    "can be S only after the details that it replaces",
    (values, { group, index }) =>
      values.substitution === "S" && !["C", "S"].includes(str(group[index - 1]?.values.substitution)),
  ),
  keepsZeros("dtcControlNumber", 9),
  digits("institution", "CAAA9AAF"),
  edit(
    "institution.asSubmitter",
    "CAAA9AAE",
    "must be the submitting institution",
    (values) => values.institution !== values.submittingInstitution,
  ),
  required("institutionAccount", "GABQ9AAE"),
  ...when(
    "the trade is regular way",
    isRegularWay,
    positive("quantity", "DAAA9AAH"),
    ifGiven(positive("netAmount", "DAAE9AAH")),
  ),
  // Assumed: DTC's limits hold for every detail. Only DTC knows which are for matching, and so bound by them.
  ...whenIs(
    "settlementLocation",
    AT_DTC,
    atMost("quantity", "DAAAIAAJ", "999999999"),
    atMost("netAmount", "DAAE9AAK", "9999999999.99"),
  ),
  listed("commissionType", "GABL9AAE"),
  // Assumed: either commission needs a type. The guide may mean only a detail that has both.
  edit(
    "commissionType.known",
    "GABL9AAA",
    "cannot be U when there is a commission",
    (values) => values.commissionType === "U" && (isSet(values.commission) || isSet(values.brokerOfCreditCommission)),
  ),
  ...whenIs(
    "commissionType",
    ["D"],
    atMost("commission", "DAAJ9AAE", "100"),
    atMost("brokerOfCreditCommission", "DAAJ9AAE", "100"),
  ),
  digits("brokerOfCredit", "CAAN9AAF"),
  ...when(
    "there is a nonIdBrokerOfCredit",
    (values) => values.nonIdBrokerOfCredit !== undefined,
    absent("brokerOfCredit", "CAAN9AA6"),
  ),
  listed("splitCurrency", "EAAC9AAF"),
  needed(
    edit("settlementLocation.code", "GAAS9AAE", "must be a listed code or a two-letter ISO country code", (values) => {
      const place = str(values.settlementLocation);
      return !Object.hasOwn(LOCATIONS, place) && !(place.length === 2 && isCountry(place));
    }),
  ),
  digits("agent", "CAAH9AAF"),
  listed("reason", "GAAG9AAE"),
  ...whenIs("substitution", ["C"], positive("reason", "GAAG9AAE")),
  ...whenIs("substitution", ["O", "S"], absent("reason", "GAAG9AAA")),
  required("detailReference", "CAGJ9AA5"),
  ...whenIs(
    "substitution",
    ["O", "S", "R"],
    edit("detailReference.unique", "CAGJIAAN", "must be unique in its set", (values, { group, repeats }) =>
      repeats(`${group[0]?.line} detail ${str(values.detailReference)}`),
    ),
  ),
  ifGiven(listed("allocationReason", "GAC39AAE")),
  digits("stepInBroker", "CAAF9AAF"),
  ...when("there is a stepInBroker", (values) => isSet(values.stepInBroker), blank("nonIdStepInBroker", "CAAS9AAE")),
  ...when(
    "it is stepped out",
    (values) => stepIn(values) !== "",
    listed("notifyStepInBroker", "EAA69AAE"),
    ifSet(listed("stepOutReason1", "GABW9AAE")),
    ifSet(listed("stepOutReason2", "GABX9AAE")),
    ifSet(listed("stepOutReason3", "GABV9AAE")),
    whenIs(
      "substitution",
      ["O"],
      edit(
        "stepInBroker.together",
        null,
        "must have its details next to one another",
        (values, { group, index, repeats }) =>
          stepIn(group[index - 1]?.values ?? {}) !== stepIn(values) &&
          repeats(`${group[0]?.line} step-in ${stepIn(values)}`),
      ),
    ),
  ),
  ...when(
    "it is not stepped out",
    (values) => stepIn(values) === "",
    STEP_OUT_FIELDS.map((field) => blank(field)),
  ),
];

/** A trailer may come alone: DTC's warning asks for the one that a set was sent without (section 1.2.i). */
const TRAILER: Edit[] = [
  edit(
    "dataType.namesSet",
    "GABOIACF",
    "must follow a common record, or have the set's blockReference",
    (values, { group }) => group[0]?.type !== "common" && values.blockReference === undefined,
  ),
  edit(
    "dataType.oneTrailer",
    "GABOIACH",
    "must be the set's only trailer",
    (_, { group, index }) => group[index - 1]?.type === "trailer",
  ),
  ...IN_SET,
  oneOf("transactionType", "GABNIACG", WITH_DETAILS),
  ...when("it follows a common record", (_, { group }) => group[0]?.type === "common", asInFirst("transactionType")),
];

/** Section 1.2.ii: DTC processes such a set. */
const NOT_ALLOCATED = edit(
  "totalQuantity.sum",
  null,
  "is not the sum of its details' quantities",
  (values, scope) => values.transactionType === "1" && sum(details(scope), "quantity") !== units(values.totalQuantity),
);

const ALONE = edit(
  "dataType.alone",
  null,
  "is that of a returned detail with no common record. If DTC has the set's trailer, it wants an error replacement: a common record with transactionType 4, then this detail with substitution R",
  (_, { group }) => group[0]?.type !== "common",
);

export const IIDATA_INPUT: InputFunction = {
  dtc: IIDATA,
  types: ["common", "detail", "trailer"],
  zeros: false,
  zeroed: ["settlementDate"],
  identifiers: [
    "userReference",
    "blockReference",
    "securityId",
    "noeReference",
    "orderRoutingNumber",
    "institutionAccount",
    "agentAccount",
    "detailReference",
    "brokerAccount",
    "stepInAccount",
  ],
  capitals: ["currency"],
  respell: respellSecurityId,
  // The codes of a cancellation or a rejection are not edited, so journals hold digests of them in small letters.
  digestsAsGiven: ({ type, values }) => type === "common" && !WITH_DETAILS.includes(str(values.transactionType)),
  answers: { warning: null },
  summed: { detail: "quantity" },
  startsGroup,
  complete,
  filled: FILLED,
  cautions: { common: [NOT_ALLOCATED], detail: [ALONE] },
  edits: { common: COMMON, detail: DETAIL, trailer: TRAILER },
};
