/**
 * A deliver order is answered by the MT548s that follow its transaction, and by the MT546 or MT547 that says that it was
 * made. An order that DTC has only taken in can still be rejected or dropped, so those statuses are "not yet".
 */
import { easternInstant } from "../../catalog/clock.js";
import { entries, str, units } from "../../catalog/input/edits.js";
import type { Values } from "../../codec/layout.js";
import type { DeliverOrderName } from "../../iso15022/deliver-order/read.js";
import { TRANSACTION_STATUSES, isDtcsIssuer } from "../../iso15022/statuses.js";
import type { SentRecord } from "../../recovery/outbox/sent-records.js";
import type { Answer, Answering, Awaited, Decoded, Received, Statuses, Verdict, Word } from "./answering.js";
import { withSkew, wordOf } from "./answering.js";

const ENDED = ["RJCF", "RJCI", "RJCT", "REJT", "CANA", "CANC", "CANS", "CAND", "PDRI", "PDRP"];

const STATUSES: Statuses = {
  yes: ["MAKD", "PACK"],
  no: ENDED,
  "not yet": [...Object.keys(TRANSACTION_STATUSES), "PEND", "PENF"],
};

/** References are the firm's own, and a counterparty or another day's order may have the same. These tell them apart. */
const IDENTIFYING = ["isin", "deliverer", "receiver"];
const SIZES = ["quantity", "settlementAmount"];

/** An order's amount may have three decimals, and a confirmation's only two. */
const CENT = units("0.01");

const keyFor = (name: string, kind: "108" | "SEME", reference: string): string => `${name} ${kind} ${reference}`;

/** An order may have another country's ISIN, and the output guide has only US ones. The CUSIP within is the same. */
const identity = (fields: Values, field: string): string =>
  field === "isin" ? str(fields.isin).slice(2, 11) : str(fields[field]);

/** What an order shares with every answer that has the details of its transaction. */
function inputKeyOf(name: string, reference: string, fields: Values): string {
  const details = [identity(fields, "deliverer"), identity(fields, "isin"), units(fields.quantity)];
  return `${keyFor(name, "SEME", reference)} ${details.join(" ")}`;
}

function awaited({ function: name, fields = {} }: Decoded): Awaited {
  const about = [...IDENTIFYING, ...SIZES, "settlementDate"].map((field) => [field, fields[field]]);
  return {
    key: keyFor(name, "108", str(fields.submitterKey)),
    inputKey: inputKeyOf(name, str(fields.senderReference), fields),
    aliases: [keyFor(name, "SEME", str(fields.senderReference))],
    party: str(fields.sender),
    about: JSON.stringify(Object.fromEntries(about)),
  };
}

function wordIn({ function: name, fields = {} }: Received): Word {
  if (name !== "MT548") return fields.messageFunction === "NEWM" ? "yes" : "unknown";
  return isDtcsIssuer(str(fields.statusIssuer) || null) ? wordOf(STATUSES, str(fields.status)) : "unknown";
}

function judge(sent: SentRecord, { fields = {}, problems = [] }: Received, word: Word): Verdict | undefined {
  const order = JSON.parse(sent.about!) as Values;
  if (IDENTIFYING.some((field) => fields[field] && identity(fields, field) !== identity(order, field)))
    return undefined;
  if (word === "yes" && problems.some(({ field }) => /^(quantity|amounts)/.test(field)))
    return { word: "not yet", doubt: "Its quantity or amount cannot be read." };
  // The guide lists no statuses for this form, and only reject codes for its reasons.
  const hasRejectCode = fields.form === "iprc" && entries(fields.reasons).some(({ qualifier }) => qualifier === "REJT");
  if (hasRejectCode && (word === "yes" || word === "not yet"))
    return { word: "not yet", doubt: `DTC gave record ${sent.number} a reject code: ask it whether the order stands.` };
  const differs = (field: string): boolean => {
    const by = units(fields[field] ?? order[field]) - units(order[field]);
    return by >= CENT || by <= -CENT;
  };
  const differing = word === "yes" && SIZES.find(differs);
  return differing ? { word: "not yet", doubt: `Its ${differing} is not that of record ${sent.number}.` } : { word };
}

function describe({ function: name, fields = {} }: Received): string {
  if (name !== "MT548") return `Confirmation (${name} ${str(fields.messageFunction)})`;
  const reasons = entries(fields.reasons).map(({ code, meaning }) => `${str(meaning) || "Reason"} (${str(code)})`);
  return [`${str(fields.statusMeaning) || "Status"} (${str(fields.status) || "blank"})`, ...reasons].join("; ");
}

/** DTC reports on deliveries however they were entered, so news that matches nothing only bars the same order. */
function keptOf(name: DeliverOrderName, fields: Values, word: Word): Answer["unmatched"] {
  const isValued = fields.payment ? fields.payment === "APMT" : units(fields.settlementAmount) !== units("0");
  if (word === "no" || !fields.delivererReference || !fields.quantity || isValued !== (name === "MT543"))
    return undefined;
  return { description: "", inputKey: inputKeyOf(name, str(fields.delivererReference), fields) };
}

function read(name: DeliverOrderName, record: Received): Answer | undefined {
  const { fields = {} } = record;
  if (fields.form === "confirmation" || fields.side === "RECE") return undefined;
  const header = fields.header as Values;
  const word = wordIn(record);
  // Assumed: the deliverer's reference in a status or a confirmation is the sender's reference of the order.
  const references = [
    ["SEME", str(fields.senderReference ?? fields.delivererReference)],
    ["108", str(header.reference)],
  ] as const;
  const { updateDate, updateTime } = fields;
  return {
    record,
    leads: references.map(([kind, reference]) => ({
      keys: reference ? [keyFor(name, kind, reference)] : [],
      judge: (sent) => judge(sent, record, word),
    })),
    ofTransaction: fields.form !== "iprc",
    parties: [str(header.receiver), str(header.sender)].filter(Boolean),
    get madeBy(): Date | undefined {
      return updateDate && updateTime ? withSkew(easternInstant(str(updateDate), str(updateTime))) : undefined;
    },
    says: describe(record),
    unmatched: keptOf(name, fields, word),
  };
}

/** An IPRC rejection does not say what type it answers. One that matches nothing is kept by the reading for MT530. */
function answering(name: DeliverOrderName): Answering {
  return {
    answeredBy: ["MT546", "MT547", "MT548"],
    unit: "record",
    refusesRepeats: true,
    awaits: (_, records) => Array.from(records, awaited),
    read: (record) => read(name, record),
  };
}

export const MT542_ANSWERS = answering("MT542");
export const MT543_ANSWERS = answering("MT543");
