/** The keys of the MT messages that DTC sends, as a table. Those that it takes have layouts, in `mt530` and `deliver-order`. */
import type { Codes } from "../codec/fields.js";
import type { ConfirmationFields, ConfirmationName } from "./confirmation.js";
import { HYPOTHECATIONS, RELEASE_TYPES } from "./confirmation.js";
import type { IsoHeader } from "./header.js";
import type { Mt548Fields } from "./mt548.js";
import { ACTIONS, FUNDING_TYPES, THIRD_PARTY_STATUSES } from "./mt548.js";
import { COMMAND_REASONS, DTC_STATUSES } from "./statuses.js";
import type { Amounts, General, Parties } from "./transaction.js";

export interface Key {
  /** A decimal has as many places as the message gives it. */
  readonly kind: "text" | "date" | "time" | "decimal" | "list" | "group";
  /** The tag that it is read from, with its qualifier and issuer. A key with none is worked out from others. */
  readonly tag: string | undefined;
  readonly about: string;
  readonly sensitive?: boolean;
  readonly codes?: Codes;
  /** Those of a group, or of each entry of a list. */
  readonly keys?: Keys;
}

export type Keys<T = Record<string, unknown>> = { readonly [K in keyof T]: Key };

const maker =
  (kind: Key["kind"]) =>
  (tag: string | undefined, about: string, more: Partial<Key> = {}): Key => ({ kind, tag, about, ...more });
const [text, date, time, decimal] = [maker("text"), maker("date"), maker("time"), maker("decimal")];
const [list, group] = [maker("list"), maker("group")];
const meaningOf = (key: string): Key => text(undefined, `${key}, in words`);
const sensitive = { sensitive: true };

const HEADER: Keys<IsoHeader> = {
  direction: text("block 2", "input or output"),
  messageType: text("block 2", "Three digits, such as 548"),
  sender: text("block 1 or 2", "A participant number or a BIC"),
  receiver: text("block 1 or 2", "A participant number or a BIC"),
  sessionNumber: text("block 1", "The session's number"),
  sequenceNumber: text("block 1", "The message's number in its session"),
  receiptDate: date("block 2", "In output: the day that DTC received the input"),
  receiptTime: time("block 2", "In output: the time of that"),
  transmissionDate: date("block 2", "In output: the day that DTC sent the message"),
  transmissionTime: time("block 2", "In output: the time of that"),
  priority: text("block 2", "The message's priority"),
  version: text("{113:", "The version of the layout"),
  reference: text("{108:", "The submitter's key"),
  blocks: group(undefined, "The text of each block but the fourth, by its number"),
};

/** Every MT message has these, whatever its type. */
export const ENVELOPE: Keys = {
  header: group("blocks 1 to 3", "Who sent it to whom, and when", { keys: HEADER }),
  sequences: list("block 4", "All of the text in order, as {tag, value} and {sequence, items}", sensitive),
};

const GENERAL: Keys<General> = {
  trackingNumber: text(":20C::SEME", "DTC's number for the message"),
  messageFunction: text(":23G:", "NEWM for a new message, or INST for the status of an instruction"),
  updateDate: date(":98a::PREP", "The day on which DTC updated the transaction"),
  updateTime: time(":98a::PREP", "The time of that update"),
  imsTransactionId: text(":20C::RELA", "The transaction's id in IMS, DTC's Inventory Management System"),
  delivererReference: text(":20C::TRRF", "The deliverer's own reference"),
  idControlNumber: text(
    ":20C::COMM",
    "The number of an institutional delivery: any such reference but W or C and 15 digits",
  ),
  obligationWarehouseNumber: text(":20C::COMM", "Its number in DTCC's Obligation Warehouse: W and 15 digits"),
  claimId: text(":20C::COMM", "A claim's id: C and 15 digits"),
  reclaimedTransactionId: text(":20C::PREV", "The IMS id of a transaction that this one sends back"),
  references: list(":16R:LINK", "Every reference, those above included", {
    keys: { qualifier: text(":20C:", "Which kind it is"), reference: text(":20C:", "The reference") },
  }),
};

const amountsOf = (settles: string): Keys<Amounts> => ({
  amounts: list(":19A:", "Every amount of money", {
    keys: {
      qualifier: text(":19A:", "Which amount it is"),
      currency: text(":19A:", "Such as USD"),
      amount: decimal(":19A:", "Negative where N stands before the currency"),
    },
  }),
  settlementAmount: decimal(`:19A::${settles}`, "The money that settles"),
  currency: text(`:19A::${settles}`, "The currency of settlementAmount"),
});

const PARTIES: Keys<Parties> = {
  parties: list(":16R:SETPRTY", "Each party to the transaction. Of several in one SETPRTY sequence, only the first", {
    keys: {
      role: text(":95a:", "Such as DEAG, the deliverer"),
      issuer: text(":95a:", "Whose numbering the id follows"),
      id: text(":95a:", "A number, a BIC or a name", sensitive),
      account: text(":97A::SAFE", "The party's account", sensitive),
      serialNumber: text(":20C::PROC", "The deliverer's serial number, in an MT548 for accounting"),
    },
  }),
  deliverer: text(":95R::DEAG/DTCYPART", "The participant that delivers or pledges. In a payment order, the payee"),
  delivererAccount: text(":97A::SAFE", "The deliverer's own account number, or its participant number", sensitive),
  delivererIntermediary1: text(":95Q::DEI1", "An intermediary's name, of up to four lines", sensitive),
  delivererIntermediary2: text(
    ":95R::DEI2/OCCX",
    "An intermediary's id at the Options Clearing Corporation",
    sensitive,
  ),
  receiver: text(":95R::REAG/DTCYPART", "The participant that receives, or the pledgee. In a payment order, the payer"),
  receiverAccount: text(":97A::SAFE", "The receiver's own account number, or its participant number", sensitive),
  receiverIntermediary1: text(":95Q::REI1", "An intermediary's name, of up to four lines", sensitive),
  receiverIntermediary2: text(":95R::REI2/OCCX", "An intermediary's id at the Options Clearing Corporation", sensitive),
  placeOfSettlement: text(":95P::PSET", "DTC's BIC"),
};

const SIDES: Codes = { DELI: "You deliver", RECE: "You receive" };

/** Read in the same way from a confirmation and from a status. */
const TRADE = {
  settlementDate: date(":98a::SETT", "The day that it is to settle. Of a pledge, the loan date"),
  tradeDate: date(":98a::TRAD", "The day of the trade. Of a payment order, the contract date"),
  isin: text(":35B:", "The security's international number"),
  cusip: text(undefined, "The CUSIP inside a US ISIN"),
  narrative: text(":70E::SPRO", "Comments", sensitive),
  quantityType: text(":36B:", "UNIT for shares, FAMT for a face amount"),
  safekeepingAccount: text(":97A::SAFE", "The account in which the securities are held", sensitive),
  activityCode: text(":22F::STCO/DTCYACTV", "DTC's activity code"),
  sourceCode: text(":22F::STCO/DTCYISRC", "How the transaction reached DTC"),
  reasonCode: text(":22F::SETR/DTCYREAS", "Why the delivery or payment was made, such as 0010, a stock loan"),
  reasonMeaning: meaningOf("reasonCode"),
};

const CONFIRMATION: Keys<ConfirmationFields> = {
  ...GENERAL,
  side: text(undefined, "From the message's type", { codes: SIDES }),
  ...TRADE,
  actualSettlementDate: date(":98a::ESET", "The day that it settled"),
  quantity: decimal(":36B::ESTT", "How much settled"),
  cmoFactor: decimal(":92A::CUFC", "For a security that repays in parts, the factor that gives its present face value"),
  dueBill: text(":22F::RPOR/DTCY", "DBLY if due bills are carried, DBLN if not. Null means DBLY"),
  ipo: text(
    ":22F::STCO/DTCY",
    "IPOY if it is in the format for tracking initial public offerings. Null means IPON: it is not",
  ),
  protectedAccount: text(":22F::STCO/DTCY", "PTAY if it affects the protected account, PTAN if not. Null means PTAN"),
  releaseType: text(":22F::SETS/DTCY", "Why a pledge is released", { codes: RELEASE_TYPES }),
  releaseTypeMeaning: meaningOf("releaseType"),
  hypothecation: text(":22F::COLA/DTCY", "Whose the pledged securities are", { codes: HYPOTHECATIONS }),
  hypothecationMeaning: meaningOf("hypothecation"),
  ...PARTIES,
  ...amountsOf("ESTT"),
  thirdParty: text(":95R::TRAG/DTCY", "Where a side is a depository, the party that it acts for", sensitive),
};

const STATUS: Keys<Mt548Fields> = {
  form: text(undefined, "Worked out from what the message holds", {
    codes: {
      confirmation: "It answers an MT530",
      iprc: "It answers other input",
      short: "It has no details of the transaction",
      accounting: "It has an action code or a serial number",
      long: "It has other details",
    },
  }),
  ...GENERAL,
  senderReference: text(":20C::RELA", "In the iprc form, in place of imsTransactionId: the input's reference"),
  status: text(":25D:", "What has become of the transaction or command", { codes: DTC_STATUSES }),
  statusMeaning: meaningOf("status"),
  statusQualifier: text(":25D:", "IPRC in the iprc form, and otherwise SETT"),
  statusIssuer: text(":25D:", "DTCY for a transaction's status, and DTCYSTAT for a command's"),
  reasons: list(":16R:REAS", "Why it has that status", {
    keys: {
      qualifier: text(":24B:", "The kind of reason"),
      issuer: text(":24B:", "Whose code it is"),
      code: text(":24B:", "DTC lists only those that answer an MT530", { codes: COMMAND_REASONS }),
      meaning: text(undefined, "The first of narrative (unless it is redacted), codeMeaning and qualifierMeaning"),
      codeMeaning: meaningOf("code"),
      qualifierMeaning: meaningOf("qualifier"),
      narrative: text(":70D:", "DTC's own words for the reason", sensitive),
    },
  }),
  ...TRADE,
  actualSettlementDate: date(":98a::EXSE", "The day that it settled"),
  acronym: text(":35B:", "In the confirmation form, the four characters that name a money market issuer"),
  quantity: decimal(":36B::SETT", "How much is to settle"),
  ...amountsOf("SETT"),
  actionCode: text(":22F::SETR/DTCY", "What it does to your position", { codes: ACTIONS }),
  actionMeaning: meaningOf("actionCode"),
  fundingType: text(":22F::SETR/DTCYFUND", "A paying agent's decision", { codes: FUNDING_TYPES }),
  fundingTypeMeaning: meaningOf("fundingType"),
  fundingAmount: decimal(":36B::SETT", "In the confirmation form, the amount funded. It is the same as quantity"),
  side: text(":22H::REDE", "Your side of it", { codes: SIDES }),
  payment: text(":22H::PAYM", "APMT if against payment, FREE if not"),
  transactionType: text(":22F::STCO/DTCYTXNT", "DTC's type of transaction"),
  thirdPartyStatus: text(":22F::STCO/DTCY", "A third party's decision", { codes: THIRD_PARTY_STATUSES }),
  thirdPartyStatusMeaning: meaningOf("thirdPartyStatus"),
  cnsLevel: text(":22F::SETS/DTCY", "Its level in CNS, the Continuous Net Settlement system: LVL1 to LVL4, or LVLL"),
  ...PARTIES,
  delivererThirdParty: text(":95R::DEI1/DTCYPART", "Where the deliverer is a depository, whom it acts for", sensitive),
  receiverThirdParty: text(":95R::REI1/DTCYPART", "Where the receiver is a depository, whom it acts for", sensitive),
};

export interface MtOutput {
  readonly name: ConfirmationName | "MT548";
  readonly type: "message" | "status";
  readonly title: string;
  readonly guide: string;
  /** All the keys of `fields`. */
  readonly keys: Keys;
}

const OUTPUT_MESSAGING = "ISO 15022 Message Layouts: Output Messaging, July 2011";

const confirmation = (name: ConfirmationName, title: string): MtOutput => ({
  name,
  type: "message",
  title: `${title}, in ISO 15022`,
  guide: OUTPUT_MESSAGING,
  keys: { ...CONFIRMATION, ...ENVELOPE },
});

export const MT_OUTPUT: readonly MtOutput[] = [
  confirmation("MT544", "Confirmations of a receipt, as a rule free of payment"),
  confirmation("MT545", "Confirmations of a receipt, as a rule against payment"),
  confirmation("MT546", "Confirmations of a delivery or pledge, as a rule free of payment"),
  confirmation("MT547", "Confirmations of a delivery or pledge, as a rule against payment"),
  {
    name: "MT548",
    type: "status",
    title: "The status of a transaction or of a command, in ISO 15022",
    guide: `${OUTPUT_MESSAGING}; Settlement Status Accounting, June 2022; IPA Participant Confirmation, October 2022`,
    keys: { ...STATUS, ...ENVELOPE },
  },
];
