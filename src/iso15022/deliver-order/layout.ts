/** The fields of a deliver order, in all seven of the guide's kinds. */
import type { DtcFunction } from "../../catalog/function.js";
import { SENSITIVE, dtcFunction } from "../../catalog/function.js";
import type { Fields } from "../../codec/fields.js";
import { code, cusip, date, decimal, id, numericId, text } from "../../codec/fields.js";
import { record } from "../../codec/layout.js";
import { endToEnd } from "../input-rules.js";
import type { DeliverOrderName } from "./read.js";
import { KINDS, LINE } from "./read.js";

const FOR_THE_FED: Fields = {
  abaNumber: id(1, 9, { about: "Fed: the receiving bank's" }),
  abaSubAccount: text(1, 34, { ...SENSITIVE, about: "Fed" }),
  delivererDescription: text(1, 40, { ...SENSITIVE, about: "Fed: the account of the deliverer's third party" }),
  receiverDescription: text(1, 40, { ...SENSITIVE, about: "Fed: the account of the receiver's third party" }),
};

function fieldsOf(name: DeliverOrderName): Fields {
  const isFree = name === "MT542";
  return {
    sender: numericId(1, 8, { about: "A participant number or BIC; --addressee gives it for all" }),
    recipient: numericId(1, 8, { about: "In the header; the receiver unless given" }),
    submitterKey: id(1, 16, { about: "The sender's reference unless given" }),
    senderReference: id(1, 16, { about: "Your own reference, by which DTC's answers are matched" }),
    businessTransaction: code(1, 4, KINDS[name], { about: "The kind of order; the plain one unless given" }),
    imsTransactionId: id(1, 16),
    obligationWarehouseNumber: id(1, 16),
    partnerReference: id(1, 16),
    idControlNumber: id(1, 9, { about: "Of an institutional delivery" }),
    settlementDate: date(1),
    tradeDate: date(1, "YYYYMMDD", { about: "IPO" }),
    isin: id(1, 12),
    cusip: cusip(1, 9, { about: "Not sent; checked against the ISIN" }),
    cmoFactor: decimal(1, 14, { scale: 12 }),
    dueBill: code(1, 4, { DBLY: "Due bills are carried, as when blank", DBLN: "They are not" }),
    narrative: text(1, 6 * LINE, { ...SENSITIVE, about: `Comments, sent in lines of ${LINE}` }),
    quantity: decimal(1, 9),
    settlementAmount: decimal(1, 13, { scale: 3, about: isFree ? "Blank or zero" : "In dollars" }),
    safekeepingAccount: text(1, 35, { ...SENSITIVE, about: "The deliverer's number unless given" }),
    settleTodayOnly: code(1, 4, {
      STOY: "Only on the settlement date",
      STON: "On the next day if it misses the cutoff, whatever the profile for drops says",
    }),
    protectedAccount: code(1, 4, {
      PTAY: "Affects the protected transaction account",
      PTAN: "Does not, as when blank",
    }),
    certification: code(1, 4, { CERY: "The broker has the papers", CERN: "It has not" }, { about: "ADR" }),
    reasonCode: numericId(1, 4, { about: "DTC's reason code for the delivery" }),
    preventPend: code(1, 4, { PNDY: "May not recycle", PNDN: "May recycle" }),
    buySell: code(1, 4, { BUYX: "The prime broker buys", SELL: "It sells" }, { about: "IPO" }),
    deliverer: numericId(1, 8, { about: "The sender unless given" }),
    delivererAccount: text(1, 35, SENSITIVE),
    receiver: numericId(1, 8),
    receiverAccount: text(1, 35, SENSITIVE),
    institutionAccount: id(1, 16, { ...SENSITIVE, about: "ADR: at the institution that gets the shares" }),
    institutionBic: id(1, 11, { about: "ADR" }),
    institutionNote: text(1, 22, { ...SENSITIVE, about: "ADR" }),
    ...(isFree && FOR_THE_FED),
    correspondentAccount: text(1, 8, { ...SENSITIVE, about: "IPO" }),
    brokerAccount: text(1, 34, { ...SENSITIVE, about: "IPO" }),
    thirdParty: text(1, 34, { ...SENSITIVE, about: "Where a side is a depository, the party that it acts for" }),
  };
}

function deliverOrder(name: DeliverOrderName, title: string): DtcFunction {
  return dtcFunction({
    name,
    title: `${title}, in ISO 15022`,
    guide: "ISO 15022 Message Layouts: Deliver Order Input, June 2022",
    records: [record("message", ...endToEnd(fieldsOf(name)))],
    errorCodes: {},
  });
}

export const DELIVER_ORDERS: Readonly<Record<DeliverOrderName, DtcFunction>> = {
  MT542: deliverOrder("MT542", "Free deliver orders"),
  MT543: deliverOrder("MT543", "Deliver orders against payment"),
};
