/** MT544 to MT547, which say that a transaction has been made, after DTC's "Output Messaging" of July 2011. */
import type { Codes } from "../codec/fields.js";
import { meaningIn } from "./statuses.js";
import type { Amounts, General, Parties } from "./transaction.js";
import {
  partyIn,
  readAmounts,
  readFactor,
  readGeneral,
  readParties,
  readReasonCode,
  readSecurity,
} from "./transaction.js";
import type { View } from "./view.js";

type Text = string | null;

/** The side that each type goes to. The guide says of all four that they may be free or for value. */
export const CONFIRMATIONS = { MT544: "RECE", MT545: "RECE", MT546: "DELI", MT547: "DELI" } as const;

export type ConfirmationName = keyof typeof CONFIRMATIONS;

export const isConfirmation = (name: string): name is ConfirmationName => Object.hasOwn(CONFIRMATIONS, name);

export const RELEASE_TYPES: Codes = {
  "0001": "Delivery",
  "0002": "Substitution of collateral",
  "0003": "Decrease of collateral",
  "0004": "Release of excess collateral",
};

export const HYPOTHECATIONS: Codes = {
  "0001": "Each security is carried for one or more customers",
  "0002": "All the securities are carried for a single customer",
  "0003": "No security is carried for a customer",
  "0007": "Repo account",
  "0008": "Repo account",
  "0009": "Repo account",
};

export type ConfirmationFields = General &
  Amounts &
  Parties & {
    side: "DELI" | "RECE";
    /** Of a pledge or its release, the loan date. */
    settlementDate: Text;
    tradeDate: Text;
    actualSettlementDate: Text;
    isin: Text;
    cusip: Text;
    cmoFactor: Text;
    dueBill: Text;
    narrative: Text;
    quantityType: Text;
    quantity: Text;
    safekeepingAccount: Text;
    ipo: Text;
    protectedAccount: Text;
    activityCode: Text;
    sourceCode: Text;
    reasonCode: Text;
    reasonMeaning: Text;
    releaseType: Text;
    releaseTypeMeaning: Text;
    hypothecation: Text;
    hypothecationMeaning: Text;
    /** Where the deliverer or the receiver is a depository, the party that it acts for. */
    thirdParty: Text;
  };

export function readConfirmation(message: View, name: ConfirmationName): ConfirmationFields {
  const [trade, account, details] = [message.sequence("TRADDET"), message.sequence("FIAC"), message.sequence("SETDET")];
  const [quantityType, quantity] = account.quantity("quantity", "ESTT");
  const releaseType = details.text("22F", "SETS", "DTCY");
  const hypothecation = details.text("22F", "COLA", "DTCY");
  return {
    ...readGeneral(message),
    side: CONFIRMATIONS[name],
    settlementDate: trade.moment("settlementDate", "SETT")[0],
    tradeDate: trade.moment("tradeDate", "TRAD")[0],
    actualSettlementDate: trade.moment("actualSettlementDate", "ESET")[0],
    ...readSecurity(trade),
    cmoFactor: readFactor(trade),
    dueBill: trade.text("22F", "RPOR", "DTCY"),
    narrative: trade.text("70E", "SPRO"),
    quantityType,
    quantity,
    safekeepingAccount: account.text("97A", "SAFE"),
    ipo: details.condition("IPO"),
    protectedAccount: details.condition("PTA"),
    activityCode: details.text("22F", "STCO", "DTCYACTV"),
    sourceCode: details.text("22F", "STCO", "DTCYISRC"),
    ...readReasonCode(details),
    releaseType,
    releaseTypeMeaning: meaningIn(RELEASE_TYPES, releaseType),
    hypothecation,
    hypothecationMeaning: meaningIn(HYPOTHECATIONS, hypothecation),
    ...readParties(message),
    ...readAmounts(message, "ESTT"),
    thirdParty: partyIn(message.sequences("OTHRPRTY"), "TRAG", "DTCY"),
  };
}
