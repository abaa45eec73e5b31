/** A CF2DAR acknowledgement is an ERR record alone, or a CTL record, any returned records, and an ADT record. */
import { addDays } from "../../catalog/calendar.js";
import { easternDay, easternInstant } from "../../catalog/clock.js";
import { str, units } from "../../catalog/input/edits.js";
import type { Values } from "../../codec/layout.js";
import type { SentRecord } from "../../recovery/outbox/sent-records.js";
import type { Answer, Answering, Received, Statuses, Verdict } from "./answering.js";
import { describeErrors, withSkew, wordOf } from "./answering.js";

/** Given only once the header has passed, and so has the day's date. */
const AFTER_THE_HEADER = ["100", "111", "777", "800", "801", "888"];

const CONTROL: Statuses = {
  yes: ["000"],
  no: [...AFTER_THE_HEADER, "444", "445", "555", "600", "666", "997", "998", "999"],
};
const ERROR: Statuses = { no: ["150", "222", "333"] };

/** How late a file may reach DTC: from a Friday to the Tuesday after a holiday. */
const DAYS_LATE = [1, 2, 3, 4];

const ID_WAS_USED =
  "DTC had a transmission with this id already, which may have been this very file: find its acknowledgement before you send this one again";

export function transmissionKey(signon: string, day: string, id: number): string {
  return `CF2DAR ${signon} ${day} ${id}`;
}

/** An acknowledgement repeats no payment, so its count and total are all that tell what DTC accepted. */
function totalsKey(signon: string, mode: string, count: number, amount: string): string {
  return `CF2DAR ${signon} ${mode} ${count} ${units(amount)}`;
}

/** The returned header and the audit record. An id is its file's, a dash, and a number. */
function restOf({ id }: Received, following: Iterable<Received>): { header?: Received; audit?: Values | undefined } {
  const file = id.replace(/\d+$/, "");
  const rest: ReturnType<typeof restOf> = {};
  for (const each of following) {
    if (!each.id.startsWith(file) || each.type === "control" || each.type === "error") break;
    if (each.type === "audit") return { ...rest, audit: each.fields };
    if (each.type === "rejectedHeader") rest.header ??= each;
  }
  return rest;
}

/**
 * DTC refuses a trailer whose totals are not its own, so an acceptance of other totals may be of another file with
 * the same id, such as one that a restored journal has forgotten. It counts only where nothing else speaks against it.
 */
function judgeAcceptance(sent: SentRecord, audit: Values | undefined, arrived: Date | undefined): Verdict | undefined {
  const { records, amount, state, createdAt } = sent;
  if (!audit || (audit.recordCount === records && units(audit.totalAmount) === units(amount))) return { word: "yes" };
  if (!["sending", "in doubt", "sent"].includes(state) || (arrived && arrived < new Date(createdAt))) return undefined;
  const doubt = `DTC's audit total differs: it counts ${Number(audit.recordCount)} payments of ${str(audit.totalAmount)}, and ${records} of ${amount} were sent.`;
  return { word: "yes", doubt };
}

/** A refusal that DTC made on a later day than the file's, and that returns no header to name the day. */
function judgeLateRefusal({ accepted, rejected, answeredAt }: SentRecord, processed: string): Verdict | undefined {
  // A file that had its answer before that day was not late.
  if (accepted + rejected > 0) return easternDay(new Date(answeredAt)) < processed ? undefined : { word: "no" };
  const doubt = `The refusal is dated ${processed}, so it may be about another file with the same id: ask DTC before you send this one again.`;
  return { word: "no", doubt };
}

function read(record: Received, following: () => Iterable<Received>): Answer | undefined {
  const { type, fields = {} } = record;
  if (type !== "control" && type !== "error") return undefined;
  const { header, audit } = type === "control" ? restOf(record, following()) : {};
  const [signon, status, processed] = [str(fields.signon), str(fields.status), str(fields.processDate)];
  const word = wordOf(type === "control" ? CONTROL : ERROR, status);
  // The CTL record has the day on which DTC read the file. Only a returned header has the day that the file was for.
  const dated = word === "yes" ? "" : str(header?.fields?.processDate);
  const mayBeLate = word === "no" && processed && !dated && !AFTER_THE_HEADER.includes(status);
  const days = [dated || processed, ...(mayBeLate ? DAYS_LATE.map((late) => addDays(processed, -late)) : [])];
  const madeBy =
    processed && fields.arrivalTime ? withSkew(easternInstant(processed, str(fields.arrivalTime))) : undefined;
  const says = [
    describeErrors(record) || `Status ${status || "blank"}`,
    header && describeErrors(header),
    header?.fields?.transmissionIdFlag === "2" && ID_WAS_USED,
  ]
    .filter(Boolean)
    .join("; ");
  const totals = word === "yes" && audit && ([Number(audit.recordCount), str(audit.totalAmount)] as const);
  return {
    record,
    leads: [
      {
        keys: days.map((day) => transmissionKey(signon, day, Number(fields.transmissionId))),
        judge(sent): Verdict | undefined {
          if (word === "yes") return judgeAcceptance(sent, audit, madeBy);
          return mayBeLate && sent.day !== processed ? judgeLateRefusal(sent, processed) : { word };
        },
      },
    ],
    mode: str(fields.mode) || undefined,
    madeBy,
    says,
    unmatched: {
      description: `Transmission ${str(fields.transmissionId) || "?"} of signon ${signon || "?"}, dated ${days[0] || "?"}: ${totals ? `accepted, with ${totals[0]} payments of ${totals[1]}` : says}`,
      inputKey: totals ? totalsKey(signon, str(fields.mode), ...totals) : undefined,
    },
  };
}

export const CF2DAR_ANSWERS: Answering = {
  answeredBy: ["CF2DAR"],
  unit: "submission",
  awaits: ({ signon, day, transmissionId, mode, records, amount }) => [
    {
      key: transmissionKey(signon ?? "", day, transmissionId ?? 0),
      inputKey: totalsKey(signon ?? "", mode, records, amount),
    },
  ],
  read,
};
