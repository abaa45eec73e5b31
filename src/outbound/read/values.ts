/** A record's values, each read as its field's kind. What cannot be read, or is in doubt, is reported. */
import type { InputFunction } from "../../catalog/input/edits.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Input } from "../../codec/encode.js";
import { isObject } from "../../codec/encode.js";
import type { Field, Fields } from "../../codec/fields.js";
import { isDerived, valueFields } from "../../codec/fields.js";
import type { Value, Values } from "../../codec/layout.js";
import { Fault } from "../../codec/numbers.js";
import { nearest } from "../../nearest.js";
import type { Cautions } from "../cautions.js";
import type { Findings } from "../findings.js";
import { ownName } from "../findings.js";
import type { DateOrder } from "../formats.js";
import type { DOUBTS, Style } from "./cells.js";
import { readCell } from "./cells.js";
import { IS_AN_ERROR, doubtOf, isErrorValue, mayBeCut } from "./damage.js";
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

export function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || (typeof value === "string" && value.trim() === "");
}

/** A layout of the user's own is held to none of DTC's habits. */
export const isDtcs = (input: InputFunction): boolean => input.dtc.errorCodes !== undefined;

interface Context {
  readonly reading: Reading;
  readonly input: InputFunction;
  readonly type: string;
}

export function readFields(fields: Fields, given: Input, path: string, context: Context): Values {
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
  if (isDtcs(input) && isErrorValue(text)) return new Fault(IS_AN_ERROR);
  const value = readCell(field, text, style, reading.dates);
  if (value instanceof Fault) return value;
  if (!reading.page.ebcdic && field.kind !== "national" && /[^ -~]/.test(value))
    return new Fault("holds a character that is not ASCII");
  if ((field.kind !== "id" && field.kind !== "text") || !(style || isDtcs(input))) return value;
  const isIdentifier = field.kind === "id" || input.identifiers?.includes(path) === true;
  // The text of a user's own layout may be anything.
  const doubt = isErrorValue(value)
    ? IS_AN_ERROR
    : (isIdentifier || isDtcs(input)) && doubtOf(value, isIdentifier, style?.point);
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
