/** What the statuses and reasons of an MT548 mean, in every edition of DTC's guides from July 2011 to October 2022. */
import type { Codes } from "../codec/fields.js";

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

export const COMMAND_REASONS: Codes = {
  ANFF: "The acronym is not funded in full",
  CMND: "Processed on a funding decision",
  FUND: "The amount is less than the present partial funding",
  MPRP: "Not processed, because of the acronym's MPs and RPs",
  OTHR: "Another reason",
  PNDM: "Processed, but its transactions wait for other paying agents to decide",
  PROF: "Processed on a funding message or profile",
  UNRT: "Not processed, because the acronym's rate is not known",
};

/** ISO's own words, as statuses and as the qualifiers of reasons. The confirmation's guide spells one RJET. */
const OUTCOMES: Codes = {
  CAND: "Cancelled",
  PACK: "Acknowledged",
  PEND: "Pending",
  PENF: "Failing to settle",
  REJT: "Rejected",
  RJET: "Rejected",
};

export function meaningIn(codes: Codes, code: Text): Text {
  return code !== null && Object.hasOwn(codes, code) ? codes[code]! : null;
}

export const DTC_STATUSES: Codes = { ...OUTCOMES, ...COMMAND_STATUSES, ...TRANSACTION_STATUSES };

export const isDtcsIssuer = (issuer: Text): boolean => issuer === null || issuer === "DTCY";

export function statusMeaning(issuer: Text, status: Text): Text {
  if (issuer === COMMAND_ISSUER) return meaningIn(COMMAND_STATUSES, status);
  return isDtcsIssuer(issuer) ? meaningIn(DTC_STATUSES, status) : null;
}

/** Only a command's reasons are listed in a guide. DTC gives the meaning of any other in its narrative. */
export function reasonMeaning(issuer: Text, code: Text): Text {
  return issuer === "DTCYREAS" ? meaningIn(COMMAND_REASONS, code) : null;
}

export const outcomeMeaning = (qualifier: Text): Text => meaningIn(OUTCOMES, qualifier);
