/** ICM input is answered by itself: a record comes back, marked in its first byte. */
import { hash } from "node:crypto";
import { addDays } from "../../catalog/calendar.js";
import { easternInstant } from "../../catalog/clock.js";
import type { DtcFunction } from "../../catalog/function.js";
import { ANEINP } from "../../catalog/input/aneinp/layout.js";
import { BDSDEP } from "../../catalog/input/bdsdep/layout.js";
import { DRSDOI } from "../../catalog/input/drsdoi/layout.js";
import { str } from "../../catalog/input/edits.js";
import { IIDATA } from "../../catalog/input/iidata/layout.js";
import { MMICDI } from "../../catalog/input/mmicdi/layout.js";
import type { Answer, Answering, Decoded, Statuses } from "./answering.js";
import { describeErrors, wordOf } from "./answering.js";

const FEEDBACK: Statuses = { yes: ["*"], no: ["?"] };

/** The addressee is compared apart from the key. */
const NOT_IN_THE_KEY = ["feedback", "recordSuffix", "version", "addressee"];

interface Returned {
  readonly unit: Answering["unit"];
  /** Input fields that DTC fills in, changes or leaves out on the way back. */
  readonly changed?: readonly string[];
  /** Record types that only end a transaction. */
  readonly closing?: readonly string[];
  /** Record types that only DTC writes. */
  readonly outputOnly?: readonly string[];
  /** Whether a record with no errors may have come though we sent nothing. */
  mayBeUnasked?(record: Decoded): boolean;
}

/** A file has many records, and working out a time in New York is slow. */
let lastDay: readonly [day: string, end: Date] | undefined;

function endOf(day: string): Date {
  if (lastDay?.[0] !== day) lastDay = [day, easternInstant(addDays(day, 1), "00:00")];
  return lastDay[1];
}

function returned(dtc: DtcFunction, how: Returned): Answering {
  const { unit, changed = [], closing = [], outputOnly = [] } = how;
  const keyFields = new Map(
    dtc.records.map(({ type, fields, inputLength = Infinity }) => [
      type,
      Object.keys(fields).filter(
        (name) => fields[name]!.position <= inputLength && ![...NOT_IN_THE_KEY, ...changed].includes(name),
      ),
    ]),
  );
  const keyOf = ({ type, fields = {} }: Decoded): string => {
    const values = keyFields.get(type)?.map((name) => fields[name] ?? null);
    return hash("sha256", JSON.stringify([dtc.name, type, values]), "base64").slice(0, 24);
  };
  const partyOf = ({ fields }: Decoded): string | undefined =>
    changed.includes("addressee") ? undefined : str(fields?.addressee) || undefined;
  return {
    answeredBy: [dtc.name],
    unit,
    awaits: (_, records) =>
      Array.from(records, (record) => {
        const key = keyOf(record);
        return { key, party: partyOf(record), inputKey: closing.includes(record.type) ? undefined : key };
      }),
    read(record): Answer | undefined {
      const { type, fields, errors, source } = record;
      // A record that was refused for its type has errors, and no fields.
      const feedback = errors ? "?" : str(fields?.feedback).trim();
      if (feedback === "" || outputOnly.includes(type)) return undefined;
      const [key, party, word] = [keyOf(record), partyOf(record), wordOf(FEEDBACK, feedback)];
      const says = describeErrors(record) || `Feedback ${feedback}`;
      const description = `A record of the type ${type}: ${word === "yes" ? "accepted" : says}`;
      return {
        record,
        leads: [{ keys: [key], judge: () => ({ word }) }],
        mode: str(fields?.mode) || undefined,
        parties: party === undefined ? [] : [party],
        madeBy: source.creationDate ? endOf(source.creationDate) : undefined,
        closes: closing.includes(type),
        says,
        unmatched:
          word === "yes" && how.mayBeUnasked?.(record)
            ? undefined
            : { description, inputKey: word === "yes" ? key : undefined },
      };
    },
  };
}

export const ANEINP_ANSWERS = returned(ANEINP, { unit: "record", closing: ["endOfUnit"] });
export const BDSDEP_ANSWERS = returned(BDSDEP, { unit: "transaction" });
export const DRSDOI_ANSWERS = returned(DRSDOI, { unit: "record" });
export const MMICDI_ANSWERS = returned(MMICDI, { unit: "transaction", closing: ["trailer"] });

const SUBMITTING_INSTITUTION = "21";
const BROKERS_REJECTION = "5";

export const IIDATA_ANSWERS = returned(IIDATA, {
  unit: "transaction",
  changed: [
    // DTC gives the first two, and returns the third only with an error.
    ...["dtcControlNumber", "addressee", "userReference"],
    // It takes these from the Standing Instructions Database.
    ...["agent", "agentAccount", "brokerAccount", "stepInAccount"],
  ],
  closing: ["trailer"],
  outputOnly: ["warning"],
  // Brokers get copies of what institutions send, and institutions of a broker's rejection. A trailer names no role.
  mayBeUnasked: ({ type, fields = {} }) =>
    type === "trailer" ||
    fields.transactionType === BROKERS_REJECTION ||
    (fields.recipientRole ?? SUBMITTING_INSTITUTION) !== SUBMITTING_INSTITUTION,
});
