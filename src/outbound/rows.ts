/** A record as the user gave it, as a row of known fields with plain values. */
import type { InputFunction, Row } from "../catalog/input/edits.js";
import type { CodePage } from "../codec/code-page.js";
import type { Input } from "../codec/encode.js";
import { isObject } from "../codec/encode.js";
import type { Field, Fields } from "../codec/fields.js";
import { isDerived, valueFields } from "../codec/fields.js";
import type { Value, Values } from "../codec/layout.js";
import { Fault } from "../codec/numbers.js";
import { nearest } from "../nearest.js";
import type { Style } from "./cells.js";
import { readCell } from "./cells.js";
import { findInputFunction } from "./functions.js";

export interface Reading {
  readonly line: number;
  readonly style: Style | undefined;
  readonly page: CodePage;
  refuse(row: number, field: string | null, message: string, code?: string | null): void;
}

/** What a delivered record has beside its fields. */
const OUTER = ["function", "type", "fields", "errors", "problems", "id", "source", "receivedAt"];
const WRITTEN_AS_TEXT: readonly string[] = ["text", "id", "code", "cusip", "decimal", "count", "date", "time"];

const keyedFields = new WeakMap<Fields, Map<string, Field>>();

/** By key, with those of every REDEFINES branch. */
export function keyed(fields: Fields): Map<string, Field> {
  const known = keyedFields.get(fields) ?? new Map<string, Field>(valueFields(fields));
  keyedFields.set(fields, known);
  return known;
}

function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === "string" && value.trim() === "");
}

/** The fields may be under `fields`, as `decode` writes them, or beside `type`. */
export function readRow(input: InputFunction, record: unknown, reading: Reading): Row | undefined {
  const { line } = reading;
  const { dtc, types } = input;
  const refuse = (field: string | null, message: string): undefined => void reading.refuse(line, field, message);
  if (!isObject(record)) return refuse(null, "must be an object");
  const nested = isObject(record.fields) ? record.fields : undefined;
  const isOwn = (key: string): boolean => !nested && dtc.records.some(({ fields }) => keyed(fields).has(key));
  const outer = (key: string): unknown => (isOwn(key) || isEmpty(record[key]) ? undefined : record[key]);
  const [name, given] = [outer("function"), outer("type")];
  if (typeof name === "string" && findInputFunction(dtc.name) === input && findInputFunction(name) !== input)
    return refuse("function", `is not ${dtc.name}`);
  if (outer("problems"))
    return refuse("problems", "says that some fields could not be read. Put them right, and remove it");
  const wanted = given ?? (types.length === 1 || input.typeIsOptional ? types[0] : undefined);
  const type = types.find(
    (each) =>
      (typeof wanted === "string" && each.toLowerCase() === wanted.replace(/[\s_-]/g, "").toLowerCase()) ||
      each === wanted,
  );
  if (type === undefined) return refuse("type", `must be ${types.join(" or ")}`);
  const others = Object.entries(record).filter(([key]) => !OUTER.includes(key) || isOwn(key));
  if (nested) for (const [key] of others) refuse(key, "belongs inside `fields`");
  const { fields, inputLength } = dtc.records.find((each) => each.type === type)!;
  const values = readFields(fields, nested ?? Object.fromEntries(others), "", { reading, input, type });
  for (const key of inputLength ? Object.keys(values) : [])
    if (fields[key]!.position > inputLength!) refuse(key, "is one that DTC adds, and cannot be sent");
  return { type, values, line };
}

interface Context {
  readonly reading: Reading;
  readonly input: InputFunction;
  readonly type: string;
}

function readFields(fields: Fields, given: Input, path: string, context: Context): Values {
  const { input, reading, type } = context;
  const { line } = reading;
  const values: Values = {};
  for (const key in given) {
    const field = keyed(fields).get(key);
    if (isEmpty(given[key]) || input.ignored?.includes(key) || (field && isDerived(field))) continue;
    if (!field) {
      const guess = nearest(key, [...keyed(fields).keys()]);
      reading.refuse(line, path + key, `is not a field of the type ${type}${guess ? `. Did you mean ${guess}` : ""}`);
      continue;
    }
    if (field.kind === "date" && given[key] === "0".repeat(field.length)) continue;
    const value = readValue(field, given[key], path + key, context);
    if (value instanceof Fault)
      reading.refuse(line, path + key, value.message, unreadableCode(input, key, field, given[key]));
    else values[key] = value;
  }
  return values;
}

function readValue(field: Field, given: unknown, path: string, context: Context): Value | Fault {
  if (field.kind === "repeat") {
    if (!Array.isArray(given) || !given.every(isObject)) return new Fault("must be an array of objects");
    return given.filter(Boolean).map((entry, index) => readFields(field.fields, entry, `${path}[${index}].`, context));
  }
  if (field.kind === "group")
    return isObject(given) ? readFields(field.fields, given, `${path}.`, context) : new Fault("must be an object");
  if (field.kind === "table") {
    if (!Array.isArray(given)) return new Fault("must be an array");
    const entries = Array.from(given, (entry: unknown, index) =>
      isEmpty(entry) ? null : readValue(field.entry, entry, `${path}[${index}]`, context),
    );
    return entries.find((entry) => entry instanceof Fault) ?? (entries as Value[]);
  }
  if (field.kind === "float" && typeof given === "string")
    return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(given) ? Number(given) : new Fault("is not a number");
  // The encoder judges the other kinds.
  if (!WRITTEN_AS_TEXT.includes(field.kind)) return given as Value;
  const whole = typeof given === "bigint" || (typeof given === "number" && Number.isSafeInteger(given));
  const text = whole ? String(given) : given;
  if (typeof text !== "string")
    return new Fault(`must be a string${typeof given === "number" ? ", since a float is not exact" : ""}`);
  const value = readCell(field, text, context.reading.style);
  return typeof value === "string" && !context.reading.page.ebcdic && /[^ -~]/.test(value)
    ? new Fault("holds a character that is not ASCII")
    : value;
}

/** The reason codes of a value that is not of its kind, the likeliest first. */
const UNREADABLE: Readonly<Record<string, readonly string[]>> = {
  date: ["9AAJ", "9AAF"],
  decimal: ["9AAF", "9AAA"],
  count: ["9AAF"],
  cusip: ["9AA0", "9AAA"],
};

/** What DTC answers to a field that it cannot read. */
export function unreadableCode(input: InputFunction, name: string, { kind }: Field, given: unknown): string | null {
  const codes = Object.entries(input.dtc.errorCodes ?? {}).flatMap(([code, { field }]) =>
    field === name ? [code] : [],
  );
  const [code] = (UNREADABLE[kind] ?? []).flatMap((reason) => codes.filter((each) => each.endsWith(reason)));
  return input.codeOfMisfit?.(name, typeof given === "string" ? given : "") ?? code ?? null;
}
