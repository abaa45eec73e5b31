/** MT530, the transaction command, after DTC's MMI Funding message layouts of December 2015. */
import type { View } from "../view.js";

type Text = string | null;

export const REASON_LINE = 13;

const ALL = ["GLBL", "ASTN", "LIST"];
const LIST = ["LIST"];

/**
 * Each command, and the scopes that it may have. The guide lists them from both sides; where the two lists
 * disagree (RAUT and RRVS with SECU, PNCL with ACRM), the pair is allowed and left to DTC.
 */
export const COMMANDS: Readonly<Record<string, readonly [meaning: string, scopes: readonly string[]]>> = {
  AUTH: ["Authorize", ALL],
  UNAU: ["Take back an authorization", ALL],
  XMPT: ["Exempt", ALL],
  UXMP: ["Take back an exemption", ALL],
  PATH: ["Authorize in part", ["SECU", "LIST"]],
  PXMP: ["Exempt in part", ["SECU", "LIST"]],
  CANC: ["Cancel", LIST],
  RCAN: ["Cancel, as the receiver in RAD", ["LIST", "ASTN", "SECU"]],
  RAUT: ["Authorize, as the receiver in RAD", ["LIST", "SECU"]],
  RRVS: ["Reverse, as the receiver", ["LIST", "SECU"]],
  PENC: ["Cancel a pending transaction", LIST],
  PENH: ["Hold a pending transaction", LIST],
  PENB: ["Hold a pending transaction, with blockage", LIST],
  PENA: ["Release a hold", LIST],
  MODE: ["Change the authorization profile's mode", ["ACTV", "PASS", "GLBL", "ASTN"]],
  RLSD: ["Release", ["LIST", "ASTN", "SECU"]],
  PAUS: ["Pause", ["GLBL"]],
  UNPS: ["End a pause", ["GLBL"]],
  CPRI: ["Promote", LIST],
  FREL: ["Ask for a free release", LIST],
  VREL: ["Ask for a valued release", LIST],
  FEDR: ["Ask a Federal Reserve Bank for a free release", LIST],
  FRAP: ["Approve a free release", LIST],
  VRAP: ["Approve a valued release", LIST],
  FEDA: ["Approve a release, as a Federal Reserve Bank", LIST],
  QIBA: ["Approve a tracked transaction, as a third party", LIST],
  QIBD: ["Disapprove a tracked transaction, as a third party", LIST],
  FULL: ["Fund an issuer's acronym in full", ["ACRM"]],
  PART: ["Fund an issuer's acronym in part", ["ACRM"]],
  RTPY: ["Refuse to pay for an acronym", ["ACRM"]],
  TRTP: ["Refuse to pay for an acronym, for now", ["ACRM"]],
  PNCL: ["Cancel a transaction in the staging area", ["LIST", "ACRM"]],
};

export type Mt530Fields = {
  /** These three are from the header blocks. */
  sender: Text;
  receiver: Text;
  submitterKey: Text;
  senderReference: Text;
  safekeepingAccount: Text;
  referenceType: Text;
  reference: Text;
  command: Text;
  commandMeaning: Text;
  scope: Text;
  linkages: { referenceType: Text; reference: Text }[];
  assetClass: Text;
  transactionType: Text;
  isin: Text;
  acronym: Text;
  quantity: Text;
  fundingAmount: Text;
  loanDate: Text;
  contactName: Text;
  contactPhone: Text;
  pledgor: Text;
  pledgee: Text;
  status: Text;
  reason: Text;
};

function readReference(view: View): { referenceType: Text; reference: Text } {
  return { referenceType: view.find("20C")?.qualifier ?? null, reference: view.text("20C") };
}

/** A full line runs on into the next. A shorter one has lost the space at its end. */
function joinReason(text: Text): Text {
  return text?.replace(/(.*)\n/g, (_, line: string) => (line.length < REASON_LINE ? `${line} ` : line)) ?? null;
}

export function readMt530(message: View, header: { sender: Text; receiver: Text; reference: Text }): Mt530Fields {
  const [general, request, more] = [message.sequence("GENL"), message.sequence("REQD"), message.sequence("ADDINFO")];
  const command = request.text("22F", "SETT", "DTCY");
  const classification = more.text("12A", "CLAS", "DTCY");
  const [kind, amount] = more.quantity("quantity");
  const [contactName = null, contactPhone = null] = more.text("95Q", "MEOR")?.split("\n") ?? [];
  const participant = (role: string): Text => more.text("95R", role) ?? more.text("95R", role, "DTCYPART");
  return {
    sender: header.sender,
    receiver: header.receiver,
    submitterKey: header.reference,
    senderReference: general.text("20C", "SEME"),
    safekeepingAccount: general.text("97A", "SAFE"),
    ...readReference(request),
    command,
    commandMeaning: command !== null && Object.hasOwn(COMMANDS, command) ? COMMANDS[command]![0] : null,
    scope: request.text("22F", "PROC", "DTCY"),
    linkages: message.sequences("LINK").map(readReference),
    assetClass: classification?.slice(0, 4) ?? null,
    transactionType: classification?.slice(4) || null,
    isin: more.isin(),
    acronym: /^\/XX\/ACRM (.+)/.exec(more.text("35B") ?? "")?.[1] ?? null,
    quantity: kind === "FAMT" ? null : amount,
    fundingAmount: kind === "FAMT" ? amount : null,
    loanDate: more.moment("loanDate", "EFDD")[0],
    contactName,
    contactPhone,
    pledgor: participant("MEOR"),
    pledgee: participant("MERE"),
    status: message.sequence("STAT").text("25D"),
    reason: joinReason(message.sequence("REAS").text("70D")),
  };
}
