/** A record as the user gave it, as a row of known fields with plain values. */
import type { InputFunction, Row } from "../catalog/input/edits.js";
import { entries, inCapitals } from "../catalog/input/edits.js";
import type { CodePage } from "../codec/code-page.js";
import type { Input } from "../codec/encode.js";
import { isObject } from "../codec/encode.js";
import type { Field, Fields } from "../codec/fields.js";
import { isDerived, valueFields } from "../codec/fields.js";
import type { RecordLayout, Value, Values } from "../codec/layout.js";
import { Fault } from "../codec/numbers.js";
import { nearest } from "../nearest.js";
import type { Cautions } from "./cautions.js";
import type { DOUBTS, Style } from "./cells.js";
import { readCell } from "./cells.js";
import { doubtOf, mayBeCut } from "./damage.js";
import type { Findings } from "./findings.js";
import { ownName } from "./findings.js";
import type { DateOrder } from "./formats.js";
import { findInputFunction } from "./functions.js";
import { NumberCell } from "./workbook/number-cell.js";

export interface Reading {
  readonly line: number;
  readonly style: Style | undefined;
  readonly page: CodePage;
  readonly findings: Findings;
  readonly cautions: Cautions;
  readonly dates: DateOrder | undefined;
  readonly ignores: (key: string) => boolean;
}

/** What a delivered record has beside its fields. */
const OUTER = ["function", "type", "fields", "errors", "problems", "id", "source", "receivedAt"];
const WRITTEN_AS_TEXT: readonly string[] = [
  "text",
  "id",
  "code",
  "cusip",
  "decimal",
  "count",
  "date",
  "time",
  "hex",
  "national",
];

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
  const fieldsOf = (wanted: string): RecordLayout => dtc.records.find((each) => each.type === wanted)!;
  const { fields, inputLength = Infinity } = fieldsOf(type);
  let own = nested ?? Object.fromEntries(others);
  const returned = answer !== undefined || (isDtcs(input) && (own.feedback === "?" || own.feedback === "*"));
  if (returned) {
    const sentBack = keyed(fieldsOf(answer ?? type).fields);
    const isAdded = (key: string): boolean =>
      sentBack.has(key) && (fields[key]?.position ?? Infinity) > Math.min(inputLength, fieldsOf(type).length);
    own = Object.fromEntries(Object.entries(own).filter(([key]) => !isAdded(key)));
  }
  if (!arePutRight(outer("problems"), own))
    return refuse("problems", "says that some fields could not be read. Give each a value, or remove it");
  const values = readFields(fields, own, "", { reading, input, type });
  for (const key of inputLength < Infinity ? Object.keys(values) : [])
    if (fields[key]!.position > inputLength) refuse(key, "is one that DTC adds, and cannot be sent");
  return { type, values, line, returned };
}

/** A layout of the user's own is held to none of DTC's habits. */
export const isDtcs = (input: InputFunction): boolean => input.dtc.errorCodes !== undefined;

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
    if (isEmpty(given[key]) || input.ignored?.includes(key) || reading.ignores(key) || (field && isDerived(field)))
      continue;
    if (!field) {
      const guess = nearest(key, [...keyed(fields).keys()]);
      reading.findings.refuse(
        line,
        path + key,
        `is not a field of the type ${type}${guess ? `. Did you mean ${guess}` : ""}`,
      );
      continue;
    }
    if (field.kind === "date" && given[key] === "0".repeat(field.length)) continue;
    const value = readValue(field, given[key], path + key, context);
    if (value instanceof Fault)
      reading.findings.refuse(
        line,
        path + key,
        value.message,
        unreadableCode(input, key, field, given[key]),
        `${key}.readable`,
      );
    else values[key] = value;
  }
  return values;
}

function readValue(field: Field, given: unknown, path: string, context: Context): Value | Fault {
  if (given instanceof NumberCell) return readNumberCell(field, given, path, context);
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
  const { style, dates, cautions, line } = context.reading;
  if (field.kind === "date" && !dates) cautions.assumeMonthFirst(line, path, text);
  return readText(field, text, style, path, context);
}

function readText(
  field: Field,
  text: string,
  style: Style | undefined,
  path: string,
  context: Context,
): string | Fault {
  const { input, reading } = context;
  const value = readCell(field, text, style, reading.dates);
  if (value instanceof Fault) return value;
  if (!reading.page.ebcdic && field.kind !== "national" && /[^ -~]/.test(value))
    return new Fault("holds a character that is not ASCII");
  if ((field.kind !== "id" && field.kind !== "text") || !(style || isDtcs(input))) return value;
  const isIdentifier = field.kind === "id" || input.identifiers?.includes(path) === true;
  const doubt = doubtOf(value, isIdentifier, style?.point);
  if (doubt) suspect(path, "spreadsheet", doubt, reading);
  if (style && isIdentifier && mayBeCut(value))
    reading.findings.warn(reading.line, path, "has only zeros after its 15th digit, where a spreadsheet cuts a number");
  return value;
}

function readNumberCell(field: Field, cell: NumberCell, path: string, context: Context): Value | Fault {
  const read = cell.readAs(field);
  if (read instanceof Fault) return read;
  if (read.doubt) suspect(path, ...read.doubt, context.reading);
  return WRITTEN_AS_TEXT.includes(field.kind)
    ? readText(field, read.text, { point: "." }, path, context)
    : readValue(field, read.text, path, context);
}

/** With a waiver, the value is taken as it is written. */
function suspect(path: string, check: (typeof DOUBTS)[number], says: string, { findings, line }: Reading): void {
  const name = `${ownName(path)}.${check}`;
  findings.breaks(line, { name, field: path, code: null, says });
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
