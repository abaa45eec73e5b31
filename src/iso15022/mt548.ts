/**
 * MT548, after DTC's "Settlement Status Accounting (Long Version)" of June 2022, its "IPA Participant Confirmation" of
 * October 2022, and the long, short and IPRC forms in its "Output Messaging" of July 2011.
 */
import type { Codes } from "../codec/fields.js";
import { COMMAND_ISSUER, meaningIn, outcomeMeaning, reasonMeaning, statusMeaning } from "./statuses.js";
import type { Amounts, General, Parties } from "./transaction.js";
import { partyIn, readAmounts, readGeneral, readParties, readReasonCode, readSecurity } from "./transaction.js";
import type { View } from "./view.js";

type Text = string | null;

export const ACTIONS: Codes = {
  ADDS: "Add to the shares",
  SUBS: "Subtract from the shares",
  OVRL: "Replace the shares",
};

export const THIRD_PARTY_STATUSES: Codes = { TRDP: "Waiting for approval", TRDA: "Approved", TRDD: "Disapproved" };

export const FUNDING_TYPES: Codes = {
  FULL: "Funded in full",
  PART: "Funded in part",
  RTPY: "Refusal to pay",
  TRTP: "Refusal to pay, for now",
  PNCL: "Cancel a transaction in the staging area",
};

type Reason = {
  qualifier: Text;
  issuer: Text;
  code: Text;
  /** The narrative, or else the meaning of the code, or else that of the qualifier. */
  meaning: Text;
  codeMeaning: Text;
  qualifierMeaning: Text;
  narrative: Text;
};

export type Mt548Form = "long" | "accounting" | "short" | "iprc" | "confirmation";

export type Mt548Fields = General &
  Amounts &
  Parties & {
    form: Mt548Form;
    /** In the IPRC form, which has no IMS id: the reference of the input that it answers. */
    senderReference: Text;
    /** The first status, which is the only one that DTC's guide has. */
    status: Text;
    statusMeaning: Text;
    /** SETT or IPRC. */
    statusQualifier: Text;
    /** DTCY for the status of a transaction, and DTCYSTAT for that of a command. */
    statusIssuer: Text;
    reasons: Reason[];
    isin: Text;
    cusip: Text;
    /** Of an MMI issuer. */
    acronym: Text;
    quantityType: Text;
    quantity: Text;
    safekeepingAccount: Text;
    actionCode: Text;
    actionMeaning: Text;
    reasonCode: Text;
    reasonMeaning: Text;
    fundingType: Text;
    fundingTypeMeaning: Text;
    /** In the confirmation form, `quantity` under the name that the guide gives it. */
    fundingAmount: Text;
    side: Text;
    payment: Text;
    sourceCode: Text;
    transactionType: Text;
    activityCode: Text;
    thirdPartyStatus: Text;
    thirdPartyStatusMeaning: Text;
    cnsLevel: Text;
    actualSettlementDate: Text;
    settlementDate: Text;
    tradeDate: Text;
    narrative: Text;
    /** Where that side is a depository, the party that it acts for. */
    delivererThirdParty: Text;
    receiverThirdParty: Text;
  };

function readReason(reason: View): Reason {
  const { qualifier = null, issuer = null } = reason.find("24B") ?? {};
  const code = reason.text("24B");
  const [codeMeaning, qualifierMeaning] = [reasonMeaning(issuer, code), outcomeMeaning(qualifier)];
  const narrative = reason.text("70D");
  const meaning = narrative?.replaceAll("\n", " ") ?? codeMeaning ?? qualifierMeaning;
  return { qualifier, issuer, code, meaning, codeMeaning, qualifierMeaning, narrative };
}

/** No field names the form. Of the two long ones, only that for accounting has an action or a serial number. */
function formOf(message: View, qualifier: Text, issuer: Text): Mt548Form {
  if (issuer === COMMAND_ISSUER) return "confirmation";
  if (qualifier === "IPRC") return "iprc";
  const [trade] = message.sequences("SETTRAN");
  if (!trade) return "short";
  const isAccounting =
    trade.find("22F", "SETR", "DTCY") ?? trade.sequences("SETPRTY").find((party) => party.find("20C", "PROC"));
  return isAccounting ? "accounting" : "long";
}

export function readMt548(message: View): Mt548Fields {
  const general = readGeneral(message);
  const [statuses, trade] = [message.sequence("STAT"), message.sequence("SETTRAN")];
  const status = statuses.text("25D");
  const { qualifier: statusQualifier = null, issuer: statusIssuer = null } = statuses.find("25D") ?? {};
  const form = formOf(message, statusQualifier, statusIssuer);
  const [quantityType, quantity] = trade.quantity("quantity");
  const actionCode = trade.text("22F", "SETR", "DTCY");
  const fundingType = trade.text("22F", "SETR", "DTCYFUND");
  const thirdPartyStatus = trade.condition("TRD");
  const parties = message.sequences("SETPRTY");
  return {
    form,
    ...general,
    imsTransactionId: form === "iprc" ? null : general.imsTransactionId,
    senderReference: form === "iprc" ? general.imsTransactionId : null,
    status,
    statusMeaning: statusMeaning(statusIssuer, status),
    statusQualifier,
    statusIssuer,
    reasons: message.sequences("REAS").map(readReason),
    ...readSecurity(trade),
    // An MT530 puts ACRM before the acronym, and the confirmation's guide does not.
    acronym: /^\/XX\/(?:ACRM +)?(.+)/.exec(trade.text("35B") ?? "")?.[1] ?? null,
    quantityType,
    quantity,
    ...readAmounts(message, "SETT"),
    safekeepingAccount: trade.text("97A", "SAFE"),
    actionCode,
    actionMeaning: meaningIn(ACTIONS, actionCode),
    ...readReasonCode(trade),
    fundingType,
    fundingTypeMeaning: meaningIn(FUNDING_TYPES, fundingType),
    fundingAmount: form === "confirmation" ? quantity : null,
    side: trade.text("22H", "REDE"),
    payment: trade.text("22H", "PAYM"),
    sourceCode: trade.text("22F", "STCO", "DTCYISRC"),
    transactionType: trade.text("22F", "STCO", "DTCYTXNT"),
    activityCode: trade.text("22F", "STCO", "DTCYACTV"),
    thirdPartyStatus,
    thirdPartyStatusMeaning: meaningIn(THIRD_PARTY_STATUSES, thirdPartyStatus),
    cnsLevel: trade.text("22F", "SETS", "DTCY"),
    actualSettlementDate: trade.moment("actualSettlementDate", "EXSE")[0],
    settlementDate: trade.moment("settlementDate", "SETT")[0],
    tradeDate: trade.moment("tradeDate", "TRAD")[0],
    narrative: trade.text("70E", "SPRO"),
    ...readParties(message),
    delivererThirdParty: partyIn(parties, "DEI1", "DTCYPART"),
    receiverThirdParty: partyIn(parties, "REI1", "DTCYPART"),
  };
}
