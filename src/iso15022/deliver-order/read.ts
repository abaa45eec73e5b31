/** An MT542 or MT543, under the keys that `encode` takes, after DTC's "Deliver Order Input" of June 2022. */
import type { Codes } from "../../codec/fields.js";
import type { IsoHeader } from "../header.js";
import { meaningIn } from "../statuses.js";
import {
  WAREHOUSE_NUMBER,
  partyIn,
  readFactor,
  readReasonCode,
  readReferences,
  readSecurity,
  referenceIn,
  sideOf,
} from "../transaction.js";
import type { View } from "../view.js";

type Text = string | null;

export const LINE = 35;

/** The guide's kinds, by their business transaction ids. The first of each type is the plain one. */
export const KINDS = {
  MT542: { DO02: "Free", DO04: "Free ADR", DO06: "Free IPO", DO08: "Free, to a Federal Reserve member" },
  MT543: { DO01: "Valued", DO03: "Valued ADR", DO05: "Valued IPO" },
} satisfies Record<string, Codes>;

export type DeliverOrderName = keyof typeof KINDS;

export const isDeliverOrder = (name: string): name is DeliverOrderName => Object.hasOwn(KINDS, name);

export const ADR = ["DO03", "DO04"];
export const IPO = ["DO05", "DO06"];
export const FED = ["DO08"];

export type DeliverOrderFields = {
  /** These three are from the header blocks. */
  sender: Text;
  recipient: Text;
  submitterKey: Text;
  senderReference: Text;
  businessTransaction: Text;
  businessTransactionMeaning: Text;
  imsTransactionId: Text;
  obligationWarehouseNumber: Text;
  partnerReference: Text;
  idControlNumber: Text;
  settlementDate: Text;
  tradeDate: Text;
  isin: Text;
  cusip: Text;
  cmoFactor: Text;
  dueBill: Text;
  narrative: Text;
  quantity: Text;
  settlementAmount: Text;
  safekeepingAccount: Text;
  settleTodayOnly: Text;
  protectedAccount: Text;
  certification: Text;
  reasonCode: Text;
  reasonMeaning: Text;
  preventPend: Text;
  buySell: Text;
  deliverer: Text;
  delivererAccount: Text;
  receiver: Text;
  receiverAccount: Text;
  institutionAccount: Text;
  institutionBic: Text;
  institutionNote: Text;
  abaNumber: Text;
  abaSubAccount: Text;
  delivererDescription: Text;
  receiverDescription: Text;
  correspondentAccount: Text;
  brokerAccount: Text;
  thirdParty: Text;
};

/** Each line but the last is filled out, so that the text breaks in the same places when it is sent again. */
function asOneLine(text: Text | undefined): Text {
  return text?.replace(/(.*)\n/g, (_, line: string) => line.padEnd(LINE)) ?? null;
}

export function readDeliverOrder(message: View, name: DeliverOrderName, header: IsoHeader): DeliverOrderFields {
  const [trade, account, details] = [message.sequence("TRADDET"), message.sequence("FIAC"), message.sequence("SETDET")];
  const [parties, others] = [message.sequences("SETPRTY"), message.sequences("OTHRPRTY")];
  const [deliverer, receiver] = [sideOf(parties, "DEAG"), sideOf(parties, "REAG")];
  const references = readReferences(message);
  const kind = trade.text("22F", "PROC", "DTCY");
  // These two kinds put different things under the same tags.
  const [fed, adr] = FED.includes(kind ?? "") ? [receiver, undefined] : [undefined, receiver];
  const amount = details.fields("19A", true).find(({ qualifier }) => qualifier === "SETT");
  return {
    sender: header.sender,
    recipient: header.receiver,
    submitterKey: header.reference,
    senderReference: message.sequence("GENL").text("20C", "SEME"),
    businessTransaction: kind,
    businessTransactionMeaning: meaningIn(KINDS[name], kind),
    imsTransactionId: referenceIn(references, "RELA"),
    obligationWarehouseNumber: referenceIn(references, "COMM", (text) => WAREHOUSE_NUMBER.test(text)),
    partnerReference: referenceIn(references, "COMM", (text) => !WAREHOUSE_NUMBER.test(text)),
    idControlNumber: referenceIn(references, "PCTI"),
    settlementDate: trade.moment("settlementDate", "SETT")[0],
    tradeDate: trade.moment("tradeDate", "TRAD")[0],
    ...readSecurity(trade),
    cmoFactor: readFactor(trade),
    dueBill: trade.text("22F", "RPOR", "DTCY"),
    narrative: asOneLine(trade.text("70E", "SPRO")),
    quantity: account.quantity("quantity")[1],
    settlementAmount: amount ? details.money("settlementAmount", amount)[1] : null,
    safekeepingAccount: account.text("97A", "SAFE"),
    settleTodayOnly: details.condition("STO"),
    protectedAccount: details.condition("PTA"),
    certification: details.condition("CER"),
    ...readReasonCode(details),
    preventPend: details.text("22F", "SETS", "DTCY"),
    buySell: details.text("22F", "TRCA", "DTCY"),
    deliverer: partyIn(parties, "DEAG", "DTCYPART"),
    delivererAccount: deliverer?.text("97A", "SAFE") ?? null,
    receiver: partyIn(parties, "REAG", "DTCYPART"),
    receiverAccount: receiver?.text("97A", "SAFE") ?? null,
    institutionAccount: adr?.text("20C", "PROC") ?? null,
    institutionBic: adr?.text("70D", "REGI") ?? null,
    institutionNote: adr?.text("70C", "PACO") ?? null,
    abaNumber: fed?.text("20C", "PROC") ?? null,
    abaSubAccount: asOneLine(fed?.text("70D", "REGI")),
    delivererDescription: asOneLine(deliverer?.text("70C", "PACO")),
    receiverDescription: asOneLine(fed?.text("70C", "PACO")),
    correspondentAccount: partyIn(others, "MEOR", "DTCY"),
    brokerAccount: partyIn(others, "INVE", "DTCY"),
    thirdParty: partyIn(others, "TRAG", "DTCY"),
  };
}
