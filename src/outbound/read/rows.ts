/** A record as the user gave it, as a row of known fields with plain values. */
import type { InputFunction, Row } from "../../catalog/input/edits.js";
import { entries, inCapitals } from "../../catalog/input/edits.js";
import type { Input } from "../../codec/encode.js";
import { isObject } from "../../codec/encode.js";
import type { Fields } from "../../codec/fields.js";
import type { RecordLayout, Values } from "../../codec/layout.js";
import { findInputFunction } from "../functions.js";
import type { Reading } from "./values.js";
import { isDtcs, isEmpty, keyed, readFields } from "./values.js";

/** What a delivered record has beside its fields. */
const OUTER = ["function", "type", "fields", "errors", "problems", "id", "source", "receivedAt"];

/** The fields may be under `fields`, as `decode` writes them, or beside `type`. */
export function readRow(input: InputFunction, record: unknown, reading: Reading): Row | undefined {
  const { line } = reading;
  const { dtc, types } = input;
  const refuse = (field: string | null, message: string): undefined =>
    void reading.findings.refuse(line, field, message);
  if (!isObject(record)) return refuse(null, "must be an object");
  const nested = isObject(record.fields) ? record.fields : undefined;
  const isOwn = (key: string): boolean => !nested && dtc.records.some(({ fields }) => keyed(fields).has(key));
  const outer = (key: string): unknown => (isOwn(key) || isEmpty(record[key]) ? undefined : record[key]);
  const [name, given] = [outer("function"), outer("type")];
  if (typeof name === "string" && findInputFunction(dtc.name) === input && findInputFunction(name) !== input)
    return refuse("function", `is not ${dtc.name}`);
  const spelt = typeof given === "string" ? given.replace(/[\s_-]/g, "").toLowerCase() : undefined;
  const isGiven = (each: string): boolean => each === given || each.toLowerCase() === spelt;
  const answer = input.answers && given !== undefined ? Object.keys(input.answers).find(isGiven) : undefined;
  if (answer && !input.answers![answer])
    return void reading.findings.warn(line, null, `is DTC's ${answer} record, which is not input, and is left out`);
  const usual = types.length === 1 || input.typeIsOptional ? types[0] : undefined;
  const type = answer ? input.answers![answer]! : given === undefined ? usual : types.find(isGiven);
  if (type === undefined) return refuse("type", `must be ${types.join(" or ")}`);
  const others = Object.entries(record).filter(
    ([key]) => (!OUTER.includes(key) || isOwn(key)) && !reading.ignores(key),
  );
  if (nested) for (const [key] of others) refuse(key, "belongs inside `fields`");
  const layoutOf = (wanted: string): RecordLayout => dtc.records.find((each) => each.type === wanted)!;
  const { fields, inputLength = Infinity } = layoutOf(type);
  const all = nested ?? Object.fromEntries(others);
  const returned = answer !== undefined || (isDtcs(input) && (all.feedback === "?" || all.feedback === "*"));
  const own = returned ? withoutAdditions(all, layoutOf(answer ?? type), layoutOf(type)) : all;
  if (!arePutRight(outer("problems"), own))
    return refuse("problems", "says that some fields could not be read. Give each a value, or remove it");
  const values = readFields(fields, own, "", { reading, input, type });
  for (const key of inputLength < Infinity ? Object.keys(values) : [])
    if (fields[key]!.position > inputLength) refuse(key, "is one that DTC adds, and cannot be sent");
  return { type, values, line, returned };
}

/** DTC adds its flags and output fields after the end of the record that it was sent. */
function withoutAdditions(given: Input, returned: RecordLayout, { length, inputLength = length }: RecordLayout): Input {
  const isAdded = (key: string): boolean => (keyed(returned.fields).get(key)?.position ?? 0) > inputLength;
  return Object.fromEntries(Object.entries(given).filter(([key]) => !isAdded(key)));
}

/** `decode` gives null for a field that it cannot read, so one that has a value has been corrected. */
function arePutRight(problems: unknown, fields: Input): boolean {
  const isPutRight = (problem: unknown): boolean =>
    isObject(problem) && typeof problem.field === "string" && !isEmpty(fields[problem.field]);
  return !problems || (Array.isArray(problems) && problems.every(isPutRight));
}

/** Puts codes and CUSIPs in capitals. */
export function capitalize(input: InputFunction, fields: Fields, values: Values): void {
  for (const key in values) {
    const [field, value] = [fields[key]!, values[key]];
    if (field.kind === "repeat") for (const entry of entries(value)) capitalize(input, field.fields, entry);
    else if (
      typeof value === "string" &&
      (field.kind === "code" || field.kind === "cusip" || input.capitals?.includes(key))
    )
      values[key] = inCapitals(value);
  }
}
