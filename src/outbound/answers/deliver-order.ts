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

function awaited({ function: name, fields = {} }: Decoded): Awaited {
  const key = keyFor(name, "108", str(fields.submitterKey));
  return {
    key,
    inputKey: key,
    aliases: [keyFor(name, "SEME", str(fields.senderReference))],
    party: str(fields.sender),
    about: JSON.stringify(Object.fromEntries([...IDENTIFYING, ...SIZES].map((field) => [field, fields[field]]))),
  };
}

function wordIn({ function: name, fields = {} }: Received): Word {
  if (name !== "MT548") return fields.messageFunction === "NEWM" ? "yes" : "unknown";
  return isDtcsIssuer(str(fields.statusIssuer) || null) ? wordOf(STATUSES, str(fields.status)) : "unknown";
}

function judge(sent: SentRecord, fields: Values, word: Word): Verdict | undefined {
  const order = JSON.parse(sent.about!) as Values;
  if (IDENTIFYING.some((field) => fields[field] && fields[field] !== order[field])) return undefined;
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
      judge: (sent) => judge(sent, fields, word),
    })),
    ofTransaction: fields.form !== "iprc",
    parties: [str(header.receiver), str(header.sender)].filter(Boolean),
    get madeBy(): Date | undefined {
      return updateDate && updateTime ? withSkew(easternInstant(str(updateDate), str(updateTime))) : undefined;
    },
    says: describe(record),
  };
}

/** An IPRC rejection does not say what type it answers. One that matches nothing is kept by the reading for MT530. */
function answering(name: DeliverOrderName): Answering {
  return {
    answeredBy: ["MT546", "MT547", "MT548"],
    unit: "record",
    awaits: (_, records) => Array.from(records, awaited),
    read: (record) => read(name, record),
  };
}

export const MT542_ANSWERS = answering("MT542");
export const MT543_ANSWERS = answering("MT543");
