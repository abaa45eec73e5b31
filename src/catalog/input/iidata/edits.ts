import type { Values } from "../../../codec/layout.js";
import { addDays } from "../../calendar.js";
import { isCusip, isIsin, isSedol } from "../../check-digits.js";
import type { Edit, InputFunction, Row, Scope, Test } from "../edits.js";
import {
  absent,
  asInFirst,
  atMost,
  blank,
  businessDay,
  digits,
  edit,
  fill,
  fillIcmHeader,
  ifGiven,
  ifSet,
  isSet,
  listed,
  modeEdit,
  notBefore,
  oneOf,
  positive,
  required,
  str,
  sum,
  valuesOf,
  when,
  whenIs,
} from "../edits.js";
import { isCountry, isCurrency } from "../places.js";
import { LOCATIONS } from "./codes.js";
import { IIDATA } from "./layout.js";

const WITH_DETAILS = ["1", "4"];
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
const stepIn = (values: Values): string =>
  isSet(values.stepInBroker) ? str(values.stepInBroker) : str(values.nonIdStepInBroker);
const isRegularWay: Test = (_, scope) => common(scope).settlementType === "1";
const inSetOf =
  (type: string): Test =>
  (_, scope) =>
    common(scope).transactionType === type;
/** A CUSIP or SEDOL lies between the places of an ISIN's country and check digit. */
const national = (values: Values): string => /^ {2}(\S{9})$/.exec(str(values.securityId))?.[1] ?? "";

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

const SECURITY: Edit[] = [
  edit(
    "securityId",
    "GAAPIAA6",
    "is required unless there is a ticker symbol or a description",
    (values) => !(values.securityId ?? values.tickerSymbol ?? values.securityDescription),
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
        "securityId",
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
      "securityId",
      "GAAP9AAP",
      "must be a CUSIP with the right check digit",
      (values) => !isCusip(national(values)),
    ),
  ),
  ...whenIs(
    "numberingSystem",
    ["GB"],
    edit(
      "securityId",
      "GAAP9AAQ",
      "must be 00 and a SEDOL with the right check digit",
      (values) => !national(values).startsWith("00") || !isSedol(national(values).slice(2)),
    ),
  ),
  ...whenIs(
    "numberingSystem",
    ["IS"],
    edit("securityId", "GAAP9ABE", "must be an ISIN with a real country and the right check digits", (values) => {
      const country = str(values.securityId).slice(0, 2);
      return !isIsin(str(values.securityId)) || !(isCountry(country) || SUPRANATIONAL.includes(country));
    }),
    when(
      "it settles at DTC",
      settlesIn(AT_DTC),
      edit("securityId", "GAAP9ABE", "must start with US", (values) => !str(values.securityId).startsWith("US")),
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
    edit("tradeDate", "BAABIAAF", "must not be after today", (values, { today }) => str(values.tradeDate) > today),
  ),
  edit(
    "tradeDate",
    "BAABIAAG",
    "must not be after tomorrow",
    (values, { today }) => str(values.tradeDate) > addDays(today, 1),
  ),
  edit(
    "tradeDate",
    "BAABIAAH",
    "must be at most 250 business days ago",
    (values, { calendar, today }) =>
      str(values.tradeDate) < addDays(today, -300) && str(values.tradeDate) < calendar.addBusinessDays(today, -250),
  ),
  ...whenIs("settlementType", ["1"], required("settlementDate", "BAAA9AAJ")),
  ifGiven(
    edit(
      "settlementDate",
      "BAAA9AAJ",
      "must be within two years of today",
      (values, { today }) =>
        str(values.settlementDate) > addDays(today, 731) || str(values.settlementDate) < addDays(today, -731),
    ),
  ),
  ...when("it settles at DTC", settlesIn(AT_DTC), businessDay("settlementDate", "BAAA9AAJ")),
  notBefore("settlementDate", "BAAA9AAK", "tradeDate"),
];

const COMMON: Edit[] = [
  ...HEADER,
  listed("transactionType", "GABN9AAE"),
  digits("submittingInstitution"),
  positive("submittingInstitution"),
  required("blockReference"),
  digits("broker", "CAAB9AAF"),
  ...whenIs("transactionType", [...WITH_DETAILS, "5"], positive("broker", "CAAB9AAF")),
  edit(
    "blockReference",
    "GAATIAAN",
    "of an allocation must not be that of an earlier one, unless that is cancelled",
    isBlockInUse,
  ),
  ...whenIs(
    "transactionType",
    ["3"],
    edit(
      "reason",
      "GAAG9AAE",
      "must be a listed code other than 000",
      (values, scope) => !isSet(values.reason) || listed("reason").fails(values, scope),
    ),
  ),
  ...whenIs(
    "transactionType",
    ["5"],
    edit(
      "reason",
      "GABI9AAE",
      "must be a listed code other than 000",
      (values, scope) => !isSet(values.reason) || listed("reason").fails(values, scope),
    ),
  ),
  ...whenIs(
    "transactionType",
    WITH_DETAILS,
    edit("dataType", "GABOIAA8", "must be followed by detail records", (_, scope) => details(scope).length === 0),
    absent("reason", "GAAG9AAA"),
    listed("notifyBroker", "EAAB9AAE"),
    edit("currency", "GAAI9AAE", "must be an ISO currency code", (values) => !isCurrency(str(values.currency))),
    listed("side", "EAAA9AAE"),
    listed("settlementType", "GAAD9AAE"),
    whenIs("settlementType", ["1"], positive("totalQuantity", "DAA39AAH"), positive("price", "DAAD9AAH")),
    DATES,
    SECURITY,
    edit(
      "stepOut",
      null,
      "must be Y just when a detail is stepped out",
      (values, scope) => values.stepOut !== (details(scope).some(stepIn) ? "Y" : "N"),
    ),
  ),
  edit(
    "totalQuantity",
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

const IN_SET: Edit[] = [...HEADER, asInFirst("submittingInstitution"), asInFirst("blockReference", "GABOIAA7")];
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
    "dataType",
    "GABOIAA7",
    "must follow a common record, with no trailer between",
    (_, { group, index }) => group[0]?.type !== "common" || group[index - 1]?.type === "trailer",
  ),
  edit("dataType", "GABOIABC", "cannot be part of a cancellation or a rejection", (_, scope) =>
    ["3", "5"].includes(str(common(scope).transactionType)),
  ),
  ...IN_SET,
  listed("substitution", "GABP9AAE"),
  ...when("the set is an allocation", inSetOf("1"), oneOf("substitution", "GABPIAA9", ["O"])),
  ...when("the set is a substitution", inSetOf("4"), oneOf("substitution", "GABPIABA", ["C", "S", "R"])),
  edit(
    "substitution",
    null,
    "can be S only after the details that it replaces",
    (values, { group, index }) =>
      values.substitution === "S" && !["C", "S"].includes(str(group[index - 1]?.values.substitution)),
  ),
  digits("institution", "CAAA9AAF"),
  edit(
    "institution",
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
    "commissionType",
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
  edit("settlementLocation", "GAAS9AAE", "must be a listed code or a two-letter ISO country code", (values) => {
    const place = str(values.settlementLocation);
    return !Object.hasOwn(LOCATIONS, place) && !(place.length === 2 && isCountry(place));
  }),
  digits("agent", "CAAH9AAF"),
  listed("reason", "GAAG9AAE"),
  ...whenIs("substitution", ["C"], positive("reason", "GAAG9AAE")),
  ...whenIs("substitution", ["O", "S"], absent("reason", "GAAG9AAA")),
  required("detailReference", "CAGJ9AA5"),
  ...whenIs(
    "substitution",
    ["O", "S", "R"],
    edit("detailReference", "CAGJIAAN", "must be unique in its set", (values, { group, repeats }) =>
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
        "stepInBroker",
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

const TRAILER: Edit[] = [
  edit("dataType", "GABOIACF", "must follow a common record", (_, { group }) => group[0]?.type !== "common"),
  edit(
    "dataType",
    "GABOIACH",
    "must be the set's only trailer",
    (_, { group, index }) => group[index - 1]?.type === "trailer",
  ),
  ...IN_SET,
  oneOf("transactionType", "GABNIACG", WITH_DETAILS),
  asInFirst("transactionType"),
];

/** A number other than an ISIN starts at the field's third character, and a SEDOL behind two zeros. */
function placeSecurityId(values: Values): void {
  const given = str(values.securityId).trim();
  if (given === "" || given.length > 9 || values.numberingSystem === "IS") return;
  values.securityId = `  ${values.numberingSystem === "GB" && given.length === 7 ? "00" : ""}${given}`;
}

export const IIDATA_INPUT: InputFunction = {
  dtc: IIDATA,
  types: ["common", "detail", "trailer"],
  zeros: false,
  zeroed: ["settlementDate"],
  startsGroup: (row) => row.type === "common",
  complete(rows, settings): Row[] {
    const { transactionType, submittingInstitution, blockReference } = rows[0]!.values;
    const needsTrailer =
      rows[0]!.type === "common" && WITH_DETAILS.includes(str(transactionType)) && rows.at(-1)!.type !== "trailer";
    const set = needsTrailer ? [...rows, { type: "trailer", values: {}, line: rows[0]!.line }] : rows;
    for (const row of set) {
      const { type, values } = row;
      fillIcmHeader(row, settings, undefined, "02");
      fill(values, { submittingInstitution, blockReference });
      if (type === "trailer") fill(values, { transactionType });
      if (type === "detail") {
        const substitution = transactionType === "1" ? "O" : undefined;
        fill(values, {
          substitution,
          institution: submittingInstitution,
          quantity: "0",
          brokerOfCredit: "00000000",
          agent: "00000000",
          reason: "000",
        });
      }
      placeSecurityId(values);
      if (type !== "common" || !WITH_DETAILS.includes(str(transactionType))) continue;
      fill(values, {
        reason: "000",
        totalQuantity: "0",
        price: "0",
        stepOut: valuesOf(rows, "detail").some(stepIn) ? "Y" : "N",
      });
    }
    return set;
  },
  edits: { common: COMMON, detail: DETAIL, trailer: TRAILER },
};
