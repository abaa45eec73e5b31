/** The guide has no error codes. Its mandatory fields are required, but for those whose values it does not explain. */
import type { Values } from "../../../codec/layout.js";
import type { Edit, InputFunction, Row, Settings } from "../edits.js";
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
  fill,
  fillIcmHeader,
  fromUnits,
  ifGiven,
  listed,
  oneOf,
  positive,
  required,
  str,
  sum,
  valuesOf,
  whenIs,
} from "../edits.js";
import { BDSDEP } from "./layout.js";
import { BDS_MESSAGING } from "./messaging.js";

const isRouted = ({ type }: Row): boolean => BDS_MESSAGING.some((each) => each.type === type);
const all = (rule: (field: string) => Edit, ...fields: string[]): Edit[] => fields.map((field) => rule(field));
const optional = (field: string): Edit => ifGiven(listed(field));
const threeLines = (name: string): Edit[] => all(required, `${name}1`, `${name}2`, `${name}3`);
const follows = (type: string): Edit =>
  edit("dataType", null, `must follow its ${type} record`, (_, { group }) => group[0]?.type !== type);

/** Not in the guide. It catches a two-digit year that has been put in the wrong century. */
const ISSUED = edit("issueDate", null, "must not be after today", (values, { today }) => str(values.issueDate) > today);

const ANY = [...ICM_HEADER_EDITS, digits("participant"), positive("participant")];

const ROUTED = [
  ...ANY,
  required("transactionNumber"),
  edit(
    "endOfRoute",
    null,
    "must be E on the route's last record, and blank on the others",
    (values, { group, index }) => str(values.endOfRoute) !== (index === group.length - 1 ? "E" : ""),
  ),
];
const IN_ROUTE = [follows("transaction"), ...ROUTED, ...all(asInFirst, "participant", "transactionNumber")];
const ITEM = [
  ...IN_ROUTE,
  required("customerAccount"),
  cusipEdit("cusip"),
  oneOf("cusipPrefix", null, ["00"]),
  oneOf("checkDigit", null, ["0"]),
];
const ZEROS = absent("zeros");

const DEPOSIT_KEY = ["participant", "createDate", "branch", "branchSequence"];
const DEPOSITED = [
  // Here the suffix may number the records of a transaction.
  ...ANY.filter(({ field }) => field !== "recordSuffix"),
  digits("recordSuffix"),
  ...all(required, "createDate", "branch", "branchSequence"),
  digits("branchSequence"),
];
const IN_DEPOSIT = [follows("deposit"), ...DEPOSITED, ...all(asInFirst, ...DEPOSIT_KEY)];
const DOCUMENT = [required("documentType"), ...all(digits, "documentSequence", "documentType")];

const EDITS: InputFunction["edits"] = {
  transaction: [
    ...ROUTED,
    ...all(
      required,
      "customerAccount",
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
    ...whenIs("changeStatus", ["S"], required("primaryTransactionNumber")),
  ],
  certificate: [
    ...ITEM,
    ...all(required, "certificateNumber", "issueDate"),
    positive("denomination"),
    ZEROS,
    ISSUED,
    digits("certificateSequence"),
    ...all(listed, "restricted", "registrationType", "form"),
    ...whenIs("restricted", ["1"], required("restrictionExpiry")),
    ...threeLines("registration"),
  ],
  document: [...ITEM, ...DOCUMENT, listed("attached")],
  transfer: [
    ...ITEM,
    digits("transferSequence"),
    listed("transferType"),
    ZEROS,
    ...all(required, "quantity", "taxId", "destinationBox"),
    ...threeLines("registration"),
    ...all(optional, "citizen", "charitable"),
  ],
  breakdown: [
    ...ITEM,
    ZEROS,
    edit(
      "dataType",
      null,
      "must follow a transfer record, or another breakdown",
      (_, { group, index }) => !["transfer", "breakdown"].includes(group[index - 1]?.type ?? ""),
    ),
    edit(
      "breakdownCount",
      null,
      "must be the number of breakdowns, and at least 1",
      (values) => Number(values.breakdownCount) !== (entries(values.breakdowns).length || -1),
    ),
  ],
  mail: [
    ...ITEM,
    required("letterType"),
    listed("reason"),
    optional("mailType"),
    ...threeLines("address"),
    required("signature"),
    digits("signature"),
  ],
  text: [...IN_ROUTE, ...all(required, "sentTime", "text"), digits("routeNumber")],
  deposit: [
    ...DEPOSITED,
    edit(
      "branchSequence",
      null,
      "must not be that of another deposit of the same branch and day",
      (values, { repeats }) => repeats(DEPOSIT_KEY.map((field) => str(values[field])).join()),
    ),
    cusipEdit("cusip"),
    positive("quantity"),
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
    ifGiven(cusipEdit("previousCusip")),
    digits("originalBranchSequence"),
  ],
  depositCertificate: [
    ...IN_DEPOSIT,
    ...all(required, "certificateNumber", "issueDate"),
    ...all(digits, "certificateSequence", "certificateNumber", "nextCouponNumber"),
    positive("denomination"),
    ISSUED,
    ...all(listed, "sicCheck", "registrationType"),
    optional("restricted"),
    ...whenIs("restricted", ["Y"], required("restrictionExpiry")),
    ...whenIs("restricted", ["N"], absent("restrictionExpiry")),
    ...threeLines("registration"),
  ],
  depositDocument: [...IN_DEPOSIT, ...DOCUMENT, listed("sent")],
  comment: [...IN_DEPOSIT, digits("commentSequence"), required("text")],
  trailingDocument: [...DEPOSITED, ...DOCUMENT, listed("sent"), ...whenIs("sent", ["N"], absent("airbill"))],
  custody: [
    ...IN_DEPOSIT,
    ...all(listed, "negotiable", "withholding", "communicationIssue"),
    ...all(required, "destination", "transferQuantity"),
    ...all(digits, "destination", "transferDestination"),
    ...threeLines("registration"),
  ],
};

/** The fields that number a transaction's records of one type, from 1. */
const SEQUENCES: Readonly<Record<string, readonly [string, number]>> = {
  document: ["documentSequence", 3],
  transfer: ["transferSequence", 3],
  depositCertificate: ["certificateSequence", 3],
  depositDocument: ["documentSequence", 3],
  trailingDocument: ["documentSequence", 3],
  comment: ["commentSequence", 1],
};

function rightJustify(values: Values, field: string, length: number, filler: string = " "): void {
  if (values[field] !== undefined) values[field] = str(values[field]).trim().padStart(length, filler);
}

function completeRoute(rows: Row[], { today }: Settings): void {
  const { values: head } = rows[0]!;
  const certificates = valuesOf(rows, "certificate");
  const count = (type: string): string => String(valuesOf(rows, type).length);
  if (rows[0]!.type === "transaction") {
    const totalQuantity = certificates.length > 0 ? fromUnits(sum(certificates, "denomination"), 0) : undefined;
    fill(head, {
      sentDate: today,
      secondCusip: head.cusip,
      totalQuantity,
      certificateCount: count("certificate"),
      documentCount: count("document"),
      registrationCount: count("transfer"),
    });
    rightJustify(head, "originationBox", 7);
    rightJustify(head, "destinationBox", 7);
    // Assumed: this is a participant number like the others, though the guide does not give its form.
    rightJustify(head, "toParticipant", 8, "0");
  }
  const { participant, transactionNumber, customerAccount, cusip, sentDate, sentTime, routeNumber } = head;
  for (const { type, values } of rows.filter((row) => row.type !== "transaction")) {
    fill(values, {
      participant,
      transactionNumber,
      ...(type === "text"
        ? { sentDate, sentTime, routeNumber }
        : { customerAccount, cusip, cusipPrefix: "00", checkDigit: "0" }),
    });
    if (type === "certificate") rightJustify(values, "certificateNumber", 12, "0");
    if (type === "transfer") rightJustify(values, "transferType", 3);
    if (type === "breakdown") fill(values, { breakdownCount: String(entries(values.breakdowns).length) });
  }
  fill(rows.at(-1)!.values, { endOfRoute: "E" });
}

function completeDeposit(rows: Row[]): void {
  const { type, values: head } = rows[0]!;
  const certificates = valuesOf(rows, "depositCertificate");
  const documentCount = String(valuesOf(rows, "depositDocument").length);
  if (type === "deposit")
    fill(head, {
      quantity: fromUnits(sum(certificates, "denomination"), 0),
      certificateCount: String(certificates.length),
      documentCount,
    });
  for (const { values } of rows) fill(values, Object.fromEntries(DEPOSIT_KEY.map((field) => [field, head[field]])));
}

export const BDSDEP_INPUT: InputFunction = {
  dtc: BDSDEP,
  types: Object.keys(EDITS),
  hours: { opens: "03:00", closes: "18:30", closesOnMq: "23:00" },
  zeros: true,
  startsGroup: (row, [first]) =>
    ["transaction", "deposit", "trailingDocument"].includes(row.type) || isRouted(row) !== isRouted(first!),
  complete(rows, settings): Row[] {
    if (isRouted(rows[0]!)) completeRoute(rows, settings);
    else completeDeposit(rows);
    const seen = new Map<string, number>();
    for (const row of rows) {
      const number = (seen.get(row.type) ?? 0) + 1;
      seen.set(row.type, number);
      const [field, length] = SEQUENCES[row.type] ?? [];
      if (field) fill(row.values, { [field]: String(number).padStart(length ?? 0, "0") });
      // Assumed: the suffix is 01 throughout. Two digits could not number a deposit's hundred certificates.
      fillIcmHeader(row, settings, row.values.participant);
    }
    return rows;
  },
  edits: EDITS,
};
