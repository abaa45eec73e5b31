/**
 * An MT530 is answered by MT548s of two kinds. One gives the status of the command itself. The other gives the status
 * of a transaction, which bears on a command only if it is what the command asked for, or rules that out.
 */
import { easternInstant } from "../../catalog/clock.js";
import { entries, str } from "../../catalog/input/edits.js";
import type { Values } from "../../codec/layout.js";
import { COMMAND_ISSUER, TRANSACTION_STATUSES } from "../../iso15022/statuses.js";
import type { SentRecord } from "../../recovery/outbox/sent-records.js";
import type { Answer, Answering, Awaited, Decoded, Received, Statuses, Verdict, Word } from "./answering.js";
import { withSkew, wordOf } from "./answering.js";

const OF_THE_COMMAND: Statuses = { yes: ["ACPT"], no: ["NACT"], "not yet": ["RCVD", "INFO"] };

const REJECTED = ["RJCF", "RJCI", "RJCT"];
const AUTHORIZE: Statuses = { yes: ["AUTH", "PREA", "MAKD"] };
const EXEMPT: Statuses = { yes: ["XMPT", "PREX", "RXMP"] };
const CANCEL: Statuses = { yes: ["CANA", "CANC", "CANS"], no: ["MAKD"] };

/** Assumed: the guides do not say which status a command leads to. One that is not here is accepted only by ACPT. */
const OF_ITS_TRANSACTION: Readonly<Record<string, Statuses>> = {
  AUTH: AUTHORIZE,
  PATH: AUTHORIZE,
  RAUT: { yes: ["RAUT", "MAKD"] },
  RLSD: { yes: ["RLSD", "MAKD"] },
  XMPT: EXEMPT,
  PXMP: EXEMPT,
  CANC: CANCEL,
  RCAN: CANCEL,
  PENC: CANCEL,
  PNCL: CANCEL,
};

const keyFor = (kind: "108" | "SEME" | "transaction", reference: string): string => `MT530 ${kind} ${reference}`;

function awaited({ fields = {} }: Decoded): Awaited {
  const named = entries(fields.linkages).length > 0 ? entries(fields.linkages) : [fields];
  const key = keyFor("108", str(fields.submitterKey));
  return {
    key,
    inputKey: key,
    aliases: [
      keyFor("SEME", str(fields.senderReference ?? fields.submitterKey)),
      ...named
        .filter(({ referenceType }) => referenceType === "RELA")
        .map(({ reference }) => keyFor("transaction", str(reference))),
    ],
    party: str(fields.sender),
    about: `${str(fields.command)} ${named.length}`,
  };
}

const isOpen = ({ accepted, rejected }: SentRecord): boolean => accepted + rejected === 0;

/** A transaction has a life of its own, before a command goes and after it is settled. It cannot show that one went. */
function mayFollowFrom(sent: SentRecord, madeBy: Date | undefined): boolean {
  const hasGone = sent.state === "sent" || sent.state === "rejected";
  return hasGone && isOpen(sent) && (!madeBy || madeBy >= new Date(sent.createdAt));
}

/** `isDirect` says that the message has the command's own reference, and not only its transaction's. */
function judgeTransaction(sent: SentRecord, status: string, isDirect: boolean): Verdict {
  const [command = "", transactions] = sent.about!.split(" ");
  const isWaiting = isOpen(sent) && sent.state !== "queued" && sent.state !== "cancelled";
  if (REJECTED.includes(status) || (isDirect && isWaiting && status === "UNPR")) return { word: "no" };
  if (!Object.hasOwn(TRANSACTION_STATUSES, status)) return { word: "unknown" };
  const word = wordOf(OF_ITS_TRANSACTION[command] ?? {}, status);
  return { word: word === "no" || (word === "yes" && transactions === "1") ? word : "not yet" };
}

function read(record: Received): Answer {
  const { fields = {} } = record;
  const header = fields.header as Values;
  const [status, key] = [str(fields.status), str(header.reference)];
  const related = entries(fields.references)
    .filter(({ qualifier, reference }) => qualifier === "RELA" && reference)
    .map(({ reference }) => str(reference));
  const ofCommand = wordOf(OF_THE_COMMAND, status);
  const word: Word | undefined =
    fields.statusIssuer === COMMAND_ISSUER || ofCommand !== "unknown" ? ofCommand : undefined;
  const { updateDate, updateTime } = fields;
  // Worked out only if it is needed, since most MT548s match nothing.
  const madeBy = (): Date | undefined =>
    updateDate && updateTime ? withSkew(easternInstant(str(updateDate), str(updateTime))) : undefined;
  const answersCommand = word !== undefined && status !== "INFO";
  const judge = (isDirect: boolean) => (sent: SentRecord) => {
    if (!isDirect && !answersCommand && !mayFollowFrom(sent, madeBy())) return undefined;
    return word ? { word } : judgeTransaction(sent, status, isDirect);
  };
  const reasons = entries(fields.reasons).map(({ code, meaning }) => `${str(meaning) || "Reason"} (${str(code)})`);
  const says = [`${str(fields.statusMeaning) || "Status"} (${status || "blank"})`, ...reasons].join("; ");
  // In the IPRC form the linkage is the sender's own reference, so a rejection is of something that the firm sent.
  const isAskedFor = answersCommand || (fields.statusQualifier === "IPRC" && REJECTED.includes(status));
  return {
    record,
    leads: [
      { keys: key ? [keyFor("108", key)] : [], judge: judge(true) },
      { keys: related.map((each) => keyFor("SEME", each)), judge: judge(true) },
      { keys: related.map((each) => keyFor("transaction", each)), judge: judge(false) },
    ],
    parties: [str(header.receiver), str(header.sender)].filter(Boolean),
    get madeBy(): Date | undefined {
      return madeBy();
    },
    says,
    unmatched: isAskedFor
      ? {
          description: `An MT548 for ${key || related[0] || "no reference"}: ${says}`,
          inputKey: key && (word === "yes" || word === "not yet") ? keyFor("108", key) : undefined,
        }
      : undefined,
  };
}

export const MT530_ANSWERS: Answering = {
  answeredBy: ["MT548"],
  unit: "record",
  awaits: (_, records) => Array.from(records, awaited),
  read,
};
