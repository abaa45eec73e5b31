/**
 * MT548, after DTC's "Settlement Status Accounting (Long Version)" of June 2022, its "IPA Participant Confirmation" of
 * October 2022, and the short and IPRC forms in its "Output Messaging" of July 2011.
 */
import type { Codes } from "../codec/fields.js";
import type { View } from "./view.js";

type Text = string | null;

export const TRANSACTION_STATUSES: Codes = {
  AUTH: "Authorized",
  CANA: "Cancelled in ATP",
  CANC: "Cancelled in IMS",
  CANS: "Cancelled in the staging area",
  MAKD: "Made",
  NAL1: "CNS level 1 received",
  NAL2: "CNS level 2 received",
  PDRI: "Dropped for good in IMS",
  PDRP: "Dropped for good",
  PNDS: "Pending in the staging area",
  PREA: "Authorized in advance",
  PREX: "Exempted in advance",
  RATP: "PDC reduction processed",
  RAUT: "Authorized in RAD",
  RDPR: "Dropped in ATP and reintroduced",
  RGRN: "Recycling, green",
  RJCF: "Rejected to file by IMS",
  RJCI: "Rejected by IMS",
  RJCT: "Rejected by ATP",
  RLSD: "Released",
  RSUB: "Submitted to RAD",
  RXMP: "Exempted by the receiver in RAD",
  SUBA: "Submitted to ATP",
  SUBO: "Submitted to the optimizer",
  UNPR: "Not processed",
  XMPT: "Exempted",
  XPER: "Recycling, express",
};

/** The issuer of the statuses that answer an MT530. */
export const COMMAND_ISSUER = "DTCYSTAT";

const COMMAND_STATUSES: Codes = { ACPT: "Accepted", INFO: "For information", NACT: "Not accepted", RCVD: "Received" };

const COMMAND_REASONS: Codes = {
  ANFF: "The acronym is not funded in full",
  CMND: "Processed on a funding decision",
  FUND: "The amount is less than the present partial funding",
  MPRP: "Not processed, because of the acronym's MPs and RPs",
  OTHR: "Another reason",
  PNDM: "Processed, but its transactions wait for other paying agents to decide",
  PROF: "Processed on a funding message or profile",
  UNRT: "Not processed, because the acronym's rate is not known",
};

/** The confirmation's guide spells it RJET. */
const REASON_KINDS: Codes = { REJT: "Rejected", RJET: "Rejected" };

type Reason = { qualifier: Text; code: Text; meaning: Text; narrative: Text };

export type Mt548Fields = {
  trackingNumber: Text;
  messageFunction: Text;
  updateDate: Text;
  updateTime: Text;
  imsTransactionId: Text;
  delivererReference: Text;
  /** Every linkage, those two included. */
  references: { qualifier: Text; reference: Text }[];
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
  quantityType: Text;
  quantity: Text;
  amounts: { qualifier: Text; currency: Text; amount: Text }[];
  safekeepingAccount: Text;
  actionCode: Text;
  side: Text;
  payment: Text;
  sourceCode: Text;
  transactionType: Text;
  activityCode: Text;
  actualSettlementDate: Text;
  settlementDate: Text;
  narrative: Text;
  parties: { role: Text; id: Text; account: Text; serialNumber: Text }[];
};

function meaning(codes: Codes, code: Text): Text {
  return code !== null && Object.hasOwn(codes, code) ? codes[code]! : null;
}

/** Only a command's reasons are listed in a guide. DTC gives the meaning of any other in its narrative. */
function readReason(reason: View): Reason {
  const { qualifier = null, issuer } = reason.find("24B") ?? {};
  const code = reason.text("24B");
  const listed = issuer === "DTCYREAS" ? meaning(COMMAND_REASONS, code) : null;
  const narrative = reason.text("70D");
  return {
    qualifier,
    code,
    meaning: narrative?.replaceAll("\n", " ") ?? listed ?? meaning(REASON_KINDS, qualifier),
    narrative,
  };
}

export function readMt548(message: View): Mt548Fields {
  const general = message.sequence("GENL");
  const trade = message.sequence("SETTRAN");
  const references = message
    .sequences("LINK")
    .flatMap((link) => link.fields("20C"))
    .map(({ qualifier, data }) => ({ qualifier, reference: data.trim() || null }));
  const reference = (qualifier: string): Text =>
    references.find((each) => each.qualifier === qualifier)?.reference ?? null;
  const statuses = message.sequence("STAT");
  const status = statuses.text("25D");
  const { qualifier: statusQualifier = null, issuer: statusIssuer = null } = statuses.find("25D") ?? {};
  const [updateDate, updateTime] = general.moment("updateDate", "PREP");
  const [quantityType, quantity] = trade.quantity("quantity");
  const isin = trade.isin();
  return {
    trackingNumber: general.text("20C", "SEME"),
    messageFunction: general.text("23G"),
    updateDate,
    updateTime,
    imsTransactionId: reference("RELA"),
    delivererReference: reference("TRRF"),
    references,
    status,
    statusMeaning: meaning(TRANSACTION_STATUSES, status) ?? meaning(COMMAND_STATUSES, status),
    statusQualifier,
    statusIssuer,
    reasons: message.sequences("REAS").map(readReason),
    isin,
    cusip: isin?.startsWith("US") ? isin.slice(2, 11) : null,
    quantityType,
    quantity,
    amounts: message.fields("19A", true).map((found, index) => {
      const [, minus, currency = null, amount = ""] = /^(N?)([A-Z]{3})(?![A-Z])(.*)$/s.exec(found.data) ?? [];
      return {
        qualifier: found.qualifier,
        currency,
        amount: message.decimal(`amounts[${index}].amount`, found, amount, minus === "N"),
      };
    }),
    safekeepingAccount: trade.text("97A", "SAFE"),
    actionCode: trade.text("22F", "SETR"),
    side: trade.text("22H", "REDE"),
    payment: trade.text("22H", "PAYM"),
    sourceCode: trade.text("22F", "STCO", "DTCYISRC"),
    transactionType: trade.text("22F", "STCO", "DTCYTXNT"),
    activityCode: trade.text("22F", "STCO", "DTCYACTV"),
    actualSettlementDate: trade.moment("actualSettlementDate", "EXSE")[0],
    settlementDate: trade.moment("settlementDate", "SETT")[0],
    narrative: trade.text("70E", "SPRO"),
    parties: message.sequences("SETPRTY").map((party) => ({
      role: party.find("95")?.qualifier ?? null,
      id: party.text("95"),
      account: party.text("97A", "SAFE"),
      serialNumber: party.text("20C", "PROC"),
    })),
  };
}
