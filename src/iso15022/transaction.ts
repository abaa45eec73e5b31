/** What DTC's confirmations and statuses both say of a transaction, after its "Output Messaging" of July 2011. */
import {
  DELIVER_ORDER_REASONS,
  PREMIUM_PAYMENT_REASONS,
  SECURITY_PAYMENT_REASONS,
} from "../catalog/output/codes/reasons.js";
import { meaningIn } from "./statuses.js";
import type { View } from "./view.js";

type Text = string | null;

export const WAREHOUSE_NUMBER = /^W\d{15}$/;
const CLAIM_ID = /^C\d{15}$/;

export type General = {
  trackingNumber: Text;
  messageFunction: Text;
  updateDate: Text;
  updateTime: Text;
  imsTransactionId: Text;
  delivererReference: Text;
  /** These three share the qualifier COMM, and are told apart by their form. */
  idControlNumber: Text;
  obligationWarehouseNumber: Text;
  claimId: Text;
  /** The IMS id of the transaction that this one reclaims. */
  reclaimedTransactionId: Text;
  /** Every linkage, those above included. */
  references: { qualifier: Text; reference: Text }[];
};

export function readReferences(message: View): General["references"] {
  return message
    .sequences("LINK")
    .flatMap((link) => link.fields("20C"))
    .map(({ qualifier, data }) => ({ qualifier, reference: data.trim() || null }));
}

export function referenceIn(all: General["references"], wanted: string, fits?: (text: string) => boolean): Text {
  const found = all.find(
    ({ qualifier, reference }) => qualifier === wanted && reference && (fits?.(reference) ?? true),
  );
  return found?.reference ?? null;
}

export function readGeneral(message: View): General {
  const general = message.sequence("GENL");
  const references = readReferences(message);
  const [updateDate, updateTime] = general.moment("updateDate", "PREP");
  return {
    trackingNumber: general.text("20C", "SEME"),
    messageFunction: general.text("23G"),
    updateDate,
    updateTime,
    imsTransactionId: referenceIn(references, "RELA"),
    delivererReference: referenceIn(references, "TRRF"),
    idControlNumber: referenceIn(references, "COMM", (text) => !WAREHOUSE_NUMBER.test(text) && !CLAIM_ID.test(text)),
    obligationWarehouseNumber: referenceIn(references, "COMM", (text) => WAREHOUSE_NUMBER.test(text)),
    claimId: referenceIn(references, "COMM", (text) => CLAIM_ID.test(text)),
    reclaimedTransactionId: referenceIn(references, "PREV"),
    references,
  };
}

export function readSecurity(trade: View): { isin: Text; cusip: Text } {
  const isin = trade.isin();
  return { isin, cusip: isin?.startsWith("US") ? isin.slice(2, 11) : null };
}

export function readFactor(trade: View): Text {
  const found = trade.sequence("FIA").find("92A", "CUFC");
  return found ? trade.decimal("cmoFactor", found, found.data) : null;
}

export type Amounts = {
  amounts: { qualifier: Text; currency: Text; amount: Text }[];
  settlementAmount: Text;
  currency: Text;
};

/** `settles` is the qualifier of the amount that settles. */
export function readAmounts(message: View, settles: string): Amounts {
  const amounts = message.fields("19A", true).map((found, index) => {
    const [currency, amount] = message.money(`amounts[${index}].amount`, found);
    return { qualifier: found.qualifier, currency, amount };
  });
  const { amount = null, currency = null } = amounts.find(({ qualifier }) => qualifier === settles) ?? {};
  return { amounts, settlementAmount: amount, currency };
}

/** DTC's own records have a delivery's reason in three digits, and a payment order's in two characters. */
export function readReasonCode(details: View): { reasonCode: Text; reasonMeaning: Text } {
  const reasonCode = details.text("22F", "SETR", "DTCYREAS");
  const [, delivery = null, payment = null] = /^(?:0(\d{3})|00([A-Z]\w))$/.exec(reasonCode ?? "") ?? [];
  const reasonMeaning =
    meaningIn(DELIVER_ORDER_REASONS, delivery) ??
    meaningIn(SECURITY_PAYMENT_REASONS, payment) ??
    meaningIn(PREMIUM_PAYMENT_REASONS, payment);
  return { reasonCode, reasonMeaning };
}

export type Parties = {
  /** The first party of each sequence. */
  parties: { role: Text; issuer: Text; id: Text; account: Text; serialNumber: Text }[];
  deliverer: Text;
  delivererAccount: Text;
  /** A name, of up to four lines. */
  delivererIntermediary1: Text;
  /** As the Options Clearing Corporation knows it. */
  delivererIntermediary2: Text;
  receiver: Text;
  receiverAccount: Text;
  receiverIntermediary1: Text;
  receiverIntermediary2: Text;
  placeOfSettlement: Text;
};

/** The party that has this role under this issuer, in any of the sequences. */
export function partyIn(sequences: readonly View[], role: string, issuer?: string): Text {
  return sequences.find((each) => each.find("95", role, issuer))?.text("95", role, issuer) ?? null;
}

/** The sequence of the deliverer (DEAG) or of the receiver (REAG). */
export function sideOf(sequences: readonly View[], role: string): View | undefined {
  return sequences.find((each) => each.fields("95").some(({ qualifier }) => qualifier === role));
}

export function readParties(message: View): Parties {
  const all = message.sequences("SETPRTY");
  return {
    parties: all.map((party) => ({
      role: party.find("95")?.qualifier ?? null,
      issuer: party.find("95")?.issuer ?? null,
      id: party.text("95"),
      account: party.text("97A", "SAFE"),
      serialNumber: party.text("20C", "PROC"),
    })),
    deliverer: partyIn(all, "DEAG", "DTCYPART"),
    delivererAccount: sideOf(all, "DEAG")?.text("97A", "SAFE") ?? null,
    delivererIntermediary1: partyIn(all, "DEI1"),
    delivererIntermediary2: partyIn(all, "DEI2", "OCCX"),
    receiver: partyIn(all, "REAG", "DTCYPART"),
    receiverAccount: sideOf(all, "REAG")?.text("97A", "SAFE") ?? null,
    receiverIntermediary1: partyIn(all, "REI1"),
    receiverIntermediary2: partyIn(all, "REI2", "OCCX"),
    placeOfSettlement: partyIn(all, "PSET"),
  };
}
