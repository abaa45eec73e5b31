/** The edits of a set's details and trailer. */
import type { Edit, InputFunction, Test } from "../edits.js";
import {
  absent,
  asInFirst,
  atMost,
  blank,
  digits,
  edit,
  ifGiven,
  ifSet,
  isSet,
  keepsZeros,
  listed,
  needed,
  oneOf,
  positive,
  required,
  str,
  when,
  whenIs,
} from "../edits.js";
import { isCountry } from "../places.js";
import { LOCATIONS } from "./codes.js";
import { AT_DTC, COMMON, HEADER, KEYS, NOT_ALLOCATED, common } from "./common-edits.js";
import { FILLED, WITH_DETAILS, complete, respellSecurityId, startsGroup, stepIn } from "./complete.js";
import { IIDATA } from "./layout.js";

const isRegularWay: Test = (_, scope) => common(scope).settlementType === "1";
const inSetOf =
  (type: string): Test =>
  (_, scope) =>
    common(scope).transactionType === type;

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
