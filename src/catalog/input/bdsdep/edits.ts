/** The guide has no error codes. Its mandatory fields are required, but for those whose values it does not explain. */
import type { Values } from "../../../codec/layout.js";
import type { Edit, InputFunction } from "../edits.js";
import {
  ICM_HEADER_EDITS,
  absent,
  asInFirst,
  atMost,
  counts,
  cusipEdit,
  digits,
  edit,
  entries,
  firm,
  ifGiven,
  ifSet,
  keepsZeros,
  listed,
  needed,
  oneOf,
  positive,
  required,
  str,
  sum,
  units,
  valuesOf,
  whenIs,
} from "../edits.js";
import { DEPOSIT_KEY, FILLED, SEQUENCES, complete, depositOf, startsGroup } from "./complete.js";
import { BDSDEP } from "./layout.js";

const all = (rule: (field: string) => Edit, ...fields: string[]): Edit[] => fields.map((field) => rule(field));
const optional = (field: string): Edit => ifGiven(listed(field));
const threeLines = (name: string): Edit[] => all(required, `${name}1`, `${name}2`, `${name}3`);
const follows = (type: string): Edit =>
  edit("dataType.order", null, `must follow its ${type} record`, (_, { group }) => group[0]?.type !== type);

/** Not in the guide. It catches a two-digit year that has been put in the wrong century. */
const ISSUED = edit(
  "issueDate.future",
  null,
  "must not be after today",
  (values, { today }) => str(values.issueDate) > today,
);

const addsUp = (field: string, type: string): Edit =>
  edit(`${field}.sum`, null, "must be the sum of its certificates' denominations", (values, { group }) => {
    const certificates = valuesOf(group, type);
    return certificates.length > 0 && sum(certificates, "denomination") !== units(values[field]);
  });

/** The shares that some breakdowns make, each a number of certificates of one denomination. */
const sharesIn = (breakdowns: readonly Values[]): bigint =>
  breakdowns.reduce(
    (total, each) =>
      total + (units(each.certificates) * (units(each.denomination) + units(each.fraction))) / units("1"),
    0n,
  );

const BROKEN_DOWN = edit(
  "quantity.sum",
  null,
  "and fraction must be the sum of the breakdowns that follow",
  (values, { group, index }) => {
    const breakdowns: Values[] = [];
    for (let at = index + 1; group[at]?.type === "breakdown"; at++)
      breakdowns.push(...entries(group[at]!.values.breakdowns));
    return breakdowns.length > 0 && sharesIn(breakdowns) !== units(values.quantity) + units(values.fraction);
  },
);

/** A trailing document is a transaction of its own, and is numbered within the deposit that it names. */
function numbered(type: string): Edit[] {
  const [field] = SEQUENCES[type]!;
  const unique = edit(
    `${field}.unique`,
    null,
    "must not be that of another such record in its deposit or route",
    (values, { group, repeats }) =>
      repeats(`${type === "trailingDocument" ? depositOf(values) : group[0]!.line} ${str(values[field])}`),
  );
  return [digits(field), unique];
}

const TAX_ID = keepsZeros("taxId", 9);
const SENT_TIME = edit(
  "sentTime.form",
  null,
  "must have two digits for the hour and no AM or PM, which a spreadsheet may have changed",
  (values) => /^(\d:|0?[.,]\d+$|\d{5}$|\d{7}$)|[AP]M$/i.test(str(values.sentTime)),
);

const ANY = [...ICM_HEADER_EDITS, digits("participant"), positive("participant")];

const ROUTED = [
  ...ANY,
  required("transactionNumber"),
  firm(
    edit(
      "endOfRoute.last",
      null,
      "must be E on the route's last record, and blank on the others",
      (values, { group, index }) => str(values.endOfRoute) !== (index === group.length - 1 ? "E" : ""),
    ),
  ),
];
const IN_ROUTE = [follows("transaction"), ...ROUTED, ...all(asInFirst, "participant", "transactionNumber")];
const ITEM = [
  ...IN_ROUTE,
  ...all(required, "customerAccount", "cusip"),
  cusipEdit("cusip"),
  oneOf("cusipPrefix", null, ["00"]),
  oneOf("checkDigit", null, ["0"]),
];
const ZEROS = [digits("zeros"), absent("zeros")];

const DEPOSITED = [
  // Here the suffix may number the records of a transaction.
  ...ANY.filter(({ name }) => name !== "recordSuffix.choice"),
  ...all(required, "createDate", "branch", "branchSequence"),
  digits("branchSequence"),
  keepsZeros("branch", 4),
  atMost("participant", null, "999999"),
];
const IN_DEPOSIT = [follows("deposit"), ...DEPOSITED, ...all(asInFirst, ...DEPOSIT_KEY)];
const DOCUMENT = [required("documentType"), digits("documentType")];

const EDITS: InputFunction["edits"] = {
  transaction: [
    ...ROUTED,
    ...all(
      required,
      "customerAccount",
      "cusip",
      "sentTime",
      "routeNumber",
      "accountStencil",
      "totalQuantity",
      "originationBox",
      "destinationBox",
    ),
    ...all(digits, "routeNumber", "plxDeposit", "toParticipant"),
    ...all(cusipEdit, "cusip", "secondCusip"),
    ...all(listed, "changeStatus", "negotiable", "restriction", "rush", "cancel", "ofac"),
    optional("deferredCredit"),
    counts("certificateCount", "certificate"),
    counts("documentCount", "document"),
    ifSet(counts("registrationCount", "transfer")),
    addsUp("totalQuantity", "certificate"),
    SENT_TIME,
    edit("timestamp.form", null, "must not be as a spreadsheet cuts one short, to minutes and seconds", (values) =>
      /^\d\d:\d\d[.,]\d$/.test(str(values.timestamp)),
    ),
    ...whenIs("changeStatus", ["S"], required("primaryTransactionNumber")),
  ],
  certificate: [
    ...ITEM,
    ...all(required, "certificateNumber", "issueDate"),
    positive("denomination"),
    ...ZEROS,
    ISSUED,
    digits("certificateSequence"),
    ...all(listed, "restricted", "registrationType", "form"),
    ...whenIs("restricted", ["1"], required("restrictionExpiry")),
    ...threeLines("registration"),
  ],
  document: [...ITEM, ...DOCUMENT, ...numbered("document"), listed("attached")],
  transfer: [
    ...ITEM,
    ...numbered("transfer"),
    listed("transferType"),
    ...ZEROS,
    ...all(required, "quantity", "taxId", "destinationBox"),
    TAX_ID,
    BROKEN_DOWN,
    ...threeLines("registration"),
    ...all(optional, "citizen", "charitable"),
  ],
  breakdown: [
    ...ITEM,
    ...ZEROS,
    needed(
      edit(
        "breakdowns.required",
        null,
        "must have at least one entry",
        (values) => entries(values.breakdowns).length === 0,
      ),
    ),
    edit(
      "dataType.afterTransfer",
      null,
      "must follow a transfer record, or another breakdown",
      (_, { group, index }) => !["transfer", "breakdown"].includes(group[index - 1]?.type ?? ""),
    ),
    edit(
      "breakdownCount.count",
      null,
      "must be the number of breakdowns",
      (values) => Number(values.breakdownCount) !== entries(values.breakdowns).length,
    ),
  ],
  mail: [
    ...ITEM,
    required("letterType"),
    keepsZeros("letterType", 2),
    listed("reason"),
    optional("mailType"),
    ...threeLines("address"),
    required("signature"),
    digits("signature"),
  ],
  text: [...IN_ROUTE, ...all(required, "sentTime", "text"), SENT_TIME, digits("routeNumber")],
  deposit: [
    ...DEPOSITED,
    edit(
      "branchSequence.unique",
      null,
      "must not be that of another deposit of the same branch and day",
      (values, { repeats }) => repeats(depositOf(values)),
    ),
    required("cusip"),
    cusipEdit("cusip"),
    positive("quantity"),
    addsUp("quantity", "depositCertificate"),
    ...all(
      listed,
      "courier",
      "depositType",
      "ofac",
      "secondName",
      "nameChange",
      "reorganization",
      "priority",
      "routing",
    ),
    counts("certificateCount", "depositCertificate"),
    atMost("certificateCount", null, "100"),
    counts("documentCount", "depositDocument"),
    ...whenIs("nameChange", ["Y"], required("previousCusip")),
    cusipEdit("previousCusip"),
    keepsZeros("originalBranch", 4),
    digits("originalBranchSequence"),
  ],
  depositCertificate: [
    ...IN_DEPOSIT,
    ...all(required, "certificateNumber", "issueDate"),
    ...numbered("depositCertificate"),
    ...all(digits, "certificateNumber", "nextCouponNumber"),
    positive("denomination"),
    ISSUED,
    ...all(listed, "sicCheck", "registrationType"),
    optional("restricted"),
    ...whenIs("restricted", ["Y"], required("restrictionExpiry")),
    ...whenIs("restricted", ["N"], absent("restrictionExpiry")),
    ...threeLines("registration"),
  ],
  depositDocument: [...IN_DEPOSIT, ...DOCUMENT, ...numbered("depositDocument"), listed("sent")],
  comment: [...IN_DEPOSIT, ...numbered("comment"), required("text")],
  trailingDocument: [
    ...DEPOSITED,
    ...DOCUMENT,
    ...numbered("trailingDocument"),
    listed("sent"),
    ...whenIs("sent", ["N"], absent("airbill")),
  ],
  custody: [
    ...IN_DEPOSIT,
    ...all(listed, "negotiable", "withholding", "communicationIssue"),
    ...all(required, "destination", "transferQuantity"),
    ...all(digits, "destination", "transferDestination"),
    TAX_ID,
    edit("transferQuantity.sum", null, "must be the sum of its breakdowns", (values) => {
      const shares = sharesIn(entries(values.breakdowns));
      return shares > 0n && shares !== units(values.transferQuantity);
    }),
    ...threeLines("registration"),
  ],
};

export const BDSDEP_INPUT: InputFunction = {
  dtc: BDSDEP,
  types: Object.keys(EDITS),
  hours: { opens: "03:00", closes: "18:30", closesOnMq: "23:00" },
  zeros: true,
  identifiers: ["customerAccount", "participantReference", "originationBox", "destinationBox", "userReference"],
  distantDates: ["issueDate", "restrictionExpiry", "expiryDate", "originalCreateDate"],
  summed: { transaction: "totalQuantity", deposit: "quantity" },
  startsGroup,
  complete,
  filled: FILLED,
  edits: EDITS,
};
