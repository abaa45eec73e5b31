/** Checking a deliver order. The guide gives no error codes for it. */
import { isIsin } from "../../catalog/check-digits.js";
import type { Edit, InputFunction, Row } from "../../catalog/input/edits.js";
import {
  absent,
  blank,
  businessDay,
  digits,
  edit,
  fill,
  firm,
  ifGiven,
  inCapitals,
  listed,
  participantOf,
  positive,
  required,
  str,
  when,
  whenIs,
} from "../../catalog/input/edits.js";
import { asReference, has, inXSet, matches } from "../input-rules.js";
import { WAREHOUSE_NUMBER } from "../transaction.js";
import { DELIVER_ORDERS } from "./layout.js";
import type { DeliverOrderName } from "./read.js";
import { ADR, FED, IPO, KINDS, LINE } from "./read.js";
import { deliverOrderText, inLines } from "./text.js";

const ACCOUNTS = [
  "safekeepingAccount",
  "delivererAccount",
  "receiverAccount",
  "correspondentAccount",
  "brokerAccount",
  "thirdParty",
];
const INDICATORS = ["dueBill", "settleTodayOnly", "protectedAccount", "certification", "preventPend", "buySell"];
const OF_AN_ADR = ["certification", "institutionAccount", "institutionBic", "institutionNote"];
const OF_AN_IPO = ["tradeDate", "buySell", "correspondentAccount", "brokerAccount"];
const OF_THE_FED = ["abaNumber", "abaSubAccount", "delivererDescription", "receiverDescription"];
const NOT_OF_THE_FED = [
  ...["imsTransactionId", "obligationWarehouseNumber", "idControlNumber", "cmoFactor", "dueBill", "settleTodayOnly"],
  ...["protectedAccount", "preventPend", "delivererAccount", "receiverAccount", "thirdParty"],
];

const form = (field: string, check: string, says: string, pattern: RegExp): Edit =>
  ifGiven(edit(`${field}.${check}`, null, says, (values) => !pattern.test(str(values[field]))));

const unique = (field: string): Edit =>
  firm(edit(`${field}.unique`, null, "must be unique", (values, { repeats }) => repeats(str(values[field]))));

/** A line that starts with a colon would be a field of its own, and one with a dash could end the message. */
const breaksSoundly = (field: string): Edit =>
  firm(
    edit(
      `${field}.lineBreak`,
      null,
      `must have no blank line, nor a colon or dash where it breaks, after each ${LINE} characters`,
      (values) => inLines(str(values[field])).some((line, index) => line === "" || (index > 0 && /^ *[:-]/.test(line))),
    ),
  );

const ofKinds = (kinds: readonly string[], ...rules: (Edit | Edit[])[]): Edit[] =>
  whenIs("businessTransaction", kinds, ...rules);

/** They are firm, since one tag holds different things in different kinds. */
const onlyIn = (kinds: readonly string[], fields: readonly string[]): Edit[] =>
  when(
    `businessTransaction is not ${kinds.join(" or ")}`,
    (values) => !kinds.includes(str(values.businessTransaction)),
    fields.map((field) => firm(blank(field))),
  );

const COMMON: Edit[] = [
  ...["sender", "senderReference", "settlementDate", "isin", "quantity", "reasonCode", "deliverer", "receiver"].map(
    (field) => firm(required(field)),
  ),
  ...["deliverer", "receiver"].map((field) => matches(field, "must be 0000 and four digits", /^0000\d{4}$/)),
  matches("sender", "must be 8 capital letters or digits", /^[A-Z0-9]{8}$/),
  matches("recipient", "must be INTDTC, or 8 capital letters or digits", /^(INTDTC|[A-Z0-9]{8})$/),
  ...["senderReference", "submitterKey", "imsTransactionId", "institutionAccount"].map(asReference),
  matches("submitterKey", "must have no small letters, like all of the header", /^[^a-z]*$/),
  ...["senderReference", "submitterKey"].map(unique),
  firm(listed("businessTransaction")),
  ...INDICATORS.map((field) => firm(ifGiven(listed(field)))),
  ...[...ACCOUNTS, "narrative", "institutionNote"].map(inXSet),
  breaksSoundly("narrative"),
  matches("obligationWarehouseNumber", "must be W and 15 digits", WAREHOUSE_NUMBER),
  form(
    "obligationWarehouseNumber",
    "day",
    "must have a day of the year, 001 to 366, after its W and year",
    /^.{5}(?!000)([0-2]\d\d|3[0-5]\d|36[0-6])/,
  ),
  matches("partnerReference", "must be 16 letters and digits", /^[A-Za-z0-9]{16}$/),
  ...has("obligationWarehouseNumber", firm(blank("partnerReference"))),
  matches("idControlNumber", "must be 9 letters and digits", /^[A-Za-z0-9]{9}$/),
  matches("isin", "must be 12 letters and digits", /^[A-Z0-9]{12}$/),
  ifGiven(edit("isin.checkDigit", null, "must have the right check digits", ({ isin }) => !isIsin(str(isin)))),
  ...has(
    "isin",
    ifGiven(
      edit("cusip.inIsin", null, "must be the one in the ISIN", ({ cusip, isin }) => str(isin).slice(2, 11) !== cusip),
    ),
  ),
  ifGiven(positive("quantity")),
  matches("reasonCode", "must be 4 letters or digits", /^[A-Z0-9]{4}$/),
  form("reasonCode", "threeDigits", "must be 0 and DTC's three digits", /^0\d{3}$/),
  matches("institutionBic", "must be a BIC of 8 or 11 letters and digits", /^[A-Z0-9]{8}([A-Z0-9]{3})?$/),
];

/** Assumed: what the free IPO order's table asks for, the valued one needs too. Its table is the same without the notes. */
function ofEachKind(name: DeliverOrderName): Edit[] {
  const own = (kinds: readonly string[]): string[] => kinds.filter((kind) => kind in KINDS[name]);
  return [
    ...onlyIn([plainKind(name)], ["partnerReference"]),
    ...onlyIn(own(ADR), OF_AN_ADR),
    ...ofKinds(own(ADR), required("institutionAccount"), required("institutionBic")),
    ...onlyIn(own(IPO), OF_AN_IPO),
    ...ofKinds(
      own(IPO),
      required("buySell"),
      whenIs("reasonCode", ["0030"], whenIs("buySell", ["SELL"], required("delivererAccount"))),
      whenIs("reasonCode", ["0050", "0530", "0540", "0550", "0560"], required("receiverAccount")),
      whenIs("reasonCode", ["0050", "0530", "0550"], required("brokerAccount")),
      whenIs("reasonCode", ["0570"], required("correspondentAccount")),
    ),
  ];
}

const OF_EACH_TYPE: Record<DeliverOrderName, Edit[]> = {
  MT542: [
    firm(absent("settlementAmount")),
    ...onlyIn(FED, OF_THE_FED),
    digits("abaNumber"),
    ...["abaSubAccount", "delivererDescription", "receiverDescription"].map(inXSet),
    ...["delivererDescription", "receiverDescription"].map(breaksSoundly),
    ...ofKinds(
      FED,
      required("abaNumber"),
      required("abaSubAccount"),
      NOT_OF_THE_FED.map((field) => firm(blank(field))),
      edit(
        "settlementDate.notFuture",
        null,
        "must not be after today",
        ({ settlementDate }, { today }) => str(settlementDate) > today,
      ),
    ),
  ],
  MT543: [firm(required("settlementAmount")), ifGiven(positive("settlementAmount"))],
};

/** Only DTC knows which participants are banks. */
const ifABank = (field: string, side: string, reason: string): Edit =>
  edit(
    `${field}.bank`,
    null,
    `is blank, and an IPO order with the reason ${reason} needs it if the ${side} is a bank`,
    (values) =>
      IPO.includes(str(values.businessTransaction)) && values.reasonCode === reason && values[field] === undefined,
  );

const CAUTIONS: Edit[] = [
  { ...businessDay("settlementDate", null), says: "is not a DTC business day" },
  ifABank("delivererAccount", "deliverer", "0030"),
  ifABank("receiverAccount", "receiver", "0030"),
  ifABank("correspondentAccount", "deliverer", "0050"),
];

function plainKind(name: DeliverOrderName): string {
  return Object.keys(KINDS[name])[0]!;
}

function inputOf(name: DeliverOrderName): InputFunction {
  return {
    dtc: DELIVER_ORDERS[name],
    types: ["message"],
    zeros: false,
    capitals: ["sender", "recipient", "isin", "obligationWarehouseNumber", "institutionBic"],
    identifiers: [...ACCOUNTS, "abaSubAccount"],
    summed: { message: name === "MT543" ? "settlementAmount" : "quantity" },
    filled: {
      message: ["sender", "recipient", "submitterKey", "businessTransaction", "deliverer", "safekeepingAccount"],
    },
    ignored: ["businessTransactionMeaning", "reasonMeaning", "header", "sequences"],
    complete(rows, { addressee, signon }): Row[] {
      for (const { values } of rows) {
        fill(values, {
          sender: addressee ?? participantOf(signon),
          // Assumed: the guide keeps INTDTC for a transaction with one party, and a delivery has two.
          recipient: values.receiver,
          submitterKey: inCapitals(str(values.senderReference)) || undefined,
          businessTransaction: plainKind(name),
        });
        fill(values, { deliverer: participantOf(str(values.sender)) });
        fill(values, { safekeepingAccount: values.deliverer });
      }
      return rows;
    },
    edits: { message: [...COMMON, ...ofEachKind(name), ...OF_EACH_TYPE[name]] },
    cautions: { message: CAUTIONS },
    text: (values) => deliverOrderText(name, values),
  };
}

export const MT542_INPUT = inputOf("MT542");
export const MT543_INPUT = inputOf("MT543");
