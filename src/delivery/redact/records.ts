/** Redaction of the records that no layout describes: MT messages and unknown records. */
import type { AnyRecord, Value, Values } from "../../codec/layout.js";
import { DELIVER_ORDERS } from "../../iso15022/deliver-order/layout.js";
import { ADR } from "../../iso15022/deliver-order/read.js";
import { ENVELOPE, MT_OUTPUT } from "../../iso15022/keys.js";
import { MT530 } from "../../iso15022/mt530/layout.js";

interface Marks {
  readonly [key: string]: { readonly sensitive?: boolean; readonly keys?: Marks };
}

const MARKS = new Map<string, Marks>([
  ...MT_OUTPUT.map(({ name, keys }): [string, Marks] => [name, keys]),
  ...[MT530, ...Object.values(DELIVER_ORDERS)].map(({ name, records }): [string, Marks] => [
    name,
    { ...records[0]?.fields, ...ENVELOPE },
  ]),
]);

const BIC = /^[A-Z]{6}[A-Z0-9]{2}([A-Z0-9]{3})?$/;
const ISSUER = /^(DTCY\w*|OCCX)$/;
/** A line whose tag is damaged becomes part of the field before it. No field that is passed on has a second line. */
const RUNS_ON = /\n|(70|95|97)[A-Z]:/i;

/** Null stands where the types of a plain record have a string. */
export function withoutRaw(record: AnyRecord): AnyRecord {
  const problems = record.problems?.map((problem) => ({ ...problem, hex: null }));
  return { ...record, ...("raw" in record && { text: null, raw: null }), ...(problems && { problems }) } as AnyRecord;
}

export function redactRecord(given: AnyRecord): AnyRecord {
  const record = withoutRaw(given);
  if (!("fields" in record)) return record;
  const fields = cleared(record.fields, MARKS.get(record.function) ?? ENVELOPE) as Values;
  // A reason's meaning is its narrative, where it has one.
  for (const reason of (fields.reasons ?? []) as Values[])
    reason.meaning = reason.codeMeaning ?? reason.qualifierMeaning!;
  // In an order that does not say it is for the Fed, the tag of the Fed's sub-account is read as this.
  const { institutionBic: bic, businessTransaction: kind } = fields;
  if (typeof bic === "string" && !(ADR.includes(kind as string) && BIC.test(bic))) fields.institutionBic = null;
  // Where a slash is missing, the start of a party's name is read as its issuer.
  for (const party of (fields.parties ?? []) as Values[]) if (!ISSUER.test(party.issuer as string)) party.issuer = null;
  return { ...record, fields };
}

function cleared(value: Value, marks: Marks | undefined): Value {
  if (typeof value === "string") return RUNS_ON.test(value) ? null : value;
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map((entry) => cleared(entry, marks));
  return Object.fromEntries(
    Object.entries(value).map(([key, each]) => [
      key,
      marks?.[key]?.sensitive ? null : cleared(each, marks?.[key]?.keys),
    ]),
  );
}
