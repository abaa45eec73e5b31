import { UsageError } from "../errors.js";
import { checkFormat } from "./calendar.js";
import type { Condition, Field, Fields, FlagsField, Reference, RepeatField } from "./fields.js";
import { FLOAT_FORMS, innerFields, isBinary, membersOf, reachOf, slides, spansOf } from "./fields.js";

export const MAX_NESTING = 16;
export const MAX_LAYOUT_LENGTH = 1 << 20;
const MAX_NUMBER_BYTES = 256;

export interface RecordLayout<Type extends string = string, F extends Fields = Fields> {
  readonly type: Type;
  /** What a copybook calls it, where a rule picks it. */
  readonly name?: string;
  readonly length: number;
  readonly fields: F;
  /** What its records give as their function, where that is not the layout's name. */
  readonly function?: string;
  /** Where the record ends on its way to DTC, if DTC adds fields on the way out. */
  readonly inputLength?: number;
  /** Only a record of just this length is of this type. */
  readonly exact?: boolean;
  /** Only a record in which one of these holds is of this type. */
  readonly when?: readonly Condition[];
  /** The conditions of the types before this one. A record is not written if it would be read as one of those. */
  readonly unless?: readonly Condition[];
}

export const POSITION_UNITS = ["characters", "bytes"] as const;

/** What a layout's files hold besides its records, and how their records end. Numbers count bytes. */
export interface LayoutReading {
  /** Passed over at the start of a file. */
  readonly skipStart?: number | undefined;
  /** Passed over at the end of a file. */
  readonly skipEnd?: number | undefined;
  /** Passed over before each record. */
  readonly recordSkipStart?: number | undefined;
  /** Passed over after each record. */
  readonly recordSkipEnd?: number | undefined;
  /** The name of the field that holds its record's length. */
  readonly lengthField?: string | undefined;
  /** Added to that field's value to give the record's length. */
  readonly lengthAdjust?: number | undefined;
  /** Records that are wholly low-values are data, and not the sign of an unfinished file. */
  readonly keepNullRecords?: boolean | undefined;
  /** What the layout's lengths count in UTF-8 text. */
  readonly positions?: (typeof POSITION_UNITS)[number] | undefined;
}

/** A function's record types. A record has the first type whose constants it holds. */
export interface Layout<Name extends string = string, R extends RecordLayout = RecordLayout> {
  readonly name: Name;
  readonly title?: string;
  /** It was made from a copybook, so its files may be in forms that DTC never uses. */
  readonly copybook?: boolean;
  /** Fields follow a table with a count, and nobody has said whether its unused entries take room. */
  readonly slidingAssumed?: boolean;
  /** The compiler that wrote its files, if the user has named one. */
  readonly dialect?: string;
  /** The 01 levels and REDEFINES branches of its copybook that no rule can pick. */
  readonly unchosen?: readonly string[];
  readonly reading?: LayoutReading;
  /** The position of a record's first byte in its guide, if not 1. Descriptions and problems count as the guide does. */
  readonly firstPosition?: number;
  readonly records: readonly R[];
  /** Claims the messages that have this text at this position. */
  readonly message?: { readonly position: number; readonly equals: string };
}

/** A field that could not be read. `position` counts as the layout's description does, which is mostly from 1. */
export interface Problem {
  readonly field: string;
  readonly position: number;
  readonly hex: string;
  readonly message: string;
}

/** Why DTC sent a record back. */
export interface Rejection {
  readonly field: string;
  readonly code: string;
  readonly message: string;
}

export type Value = string | number | boolean | null | Value[] | { [name: string]: Value };
export type Values = Record<string, Value>;

type ValueOf<F> =
  F extends RepeatField<infer Entry>
    ? ValuesOf<Entry>[]
    : F extends FlagsField<infer Bit>
      ? Record<Bit, boolean> | null
      : F extends { kind: "count" | "float" }
        ? number | null
        : F extends { kind: "marker" }
          ? boolean | null
          : string | null;

export type ValuesOf<F extends Fields> = string extends keyof F
  ? Values
  : { -readonly [Name in keyof F]: ValueOf<F[Name]> };

/** The decoded records of a layout, as a union on `type`. */
export type RecordOf<L extends Layout, Name extends string = L["name"]> = L["records"][number] extends infer R
  ? R extends RecordLayout
    ? { function: Name; type: R["type"]; fields: ValuesOf<R["fields"]>; problems?: Problem[]; errors?: Rejection[] }
    : never
  : never;

/** Bytes that no layout describes. `raw` is base64. */
export interface UnknownRecord {
  function: null;
  type: "unknown";
  text: string;
  raw: string;
  problems?: Problem[];
  errors?: Rejection[];
}

export type AnyRecord = RecordOf<Layout> | UnknownRecord;

export function record<Type extends string, F extends Fields>(
  type: Type,
  length: number,
  fields: F,
): RecordLayout<Type, F> {
  return { type, length, fields };
}

/** Checks a layout and returns it with its names kept as literal types. Bytes that no field covers are skipped. */
export function defineLayout<const L extends Layout>(layout: L): L {
  if (!layout.name) throw new UsageError("A layout needs a name.");
  if (layout.records.length === 0) throw new UsageError(`Layout ${layout.name} has no record type.`);
  for (const { type, length, fields, when } of layout.records) {
    const where = `Layout ${layout.name}, record ${type}`;
    if (!isWithin(length, 1, MAX_LAYOUT_LENGTH)) {
      throw new UsageError(`${where}: the length must be a whole number from 1 to ${MAX_LAYOUT_LENGTH}.`);
    }
    const fault = faultOfReferences(when);
    if (fault) throw new UsageError(`${where}: ${fault}.`);
    checkFields(fields, length, where, 0);
  }
  return layout;
}

/** The fewest bytes that can hold every field of a record type. Trailing filler is not needed. */
export function neededLength({ fields }: Pick<RecordLayout, "fields">): number {
  let most = 0;
  for (const [, field] of membersOf(fields)) {
    most = Math.max(most, leastReach(field));
    if (slides(field)) break;
  }
  return most;
}

function leastReach(field: Field): number {
  if (field.kind === "choice") return Math.min(...field.branches.map(neededLength));
  if (field.kind === "group") return field.position - 1 + neededLength(field);
  if (field.kind !== "table") return reachOf(field);
  if (field.count || slides(field)) return field.position - 1;
  return reachOf(field) - field.length / field.times + leastReach(field.entry);
}

/** The byte ranges in which some record type has packed or binary data, when every table is full. */
export function binarySpans(layout: Layout): [number, number][] {
  const spans: [number, number][] = [];
  const holdsBinary = (field: Field): boolean => isBinary(field) || innerFields(field).some(holdsBinary);
  const add = (field: Field, base: number): void => {
    const start = base + field.position - 1;
    if (field.kind === "choice" || field.kind === "group") {
      for (const inner of innerFields(field)) add(inner, field.kind === "group" ? start : base);
    } else if (!holdsBinary(field)) {
      return;
    } else if (field.kind === "table" && field.entry.kind === "group") {
      for (let at = 0; at < field.length; at += field.length / field.times) add(field.entry, start + at);
    } else {
      spans.push([start, start + field.length]);
    }
  };
  for (const { fields } of layout.records) for (const field of Object.values(fields)) add(field, 0);
  return spans;
}

function isWithin(value: number, least: number, most: number): boolean {
  return Number.isInteger(value) && value >= least && value <= most;
}

function checkFields(fields: Fields, length: number, where: string, depth: number): void {
  if (depth > MAX_NESTING) throw new UsageError(`${where}: groups nest more than ${MAX_NESTING} deep.`);
  const spans: { name: string; start: number; end: number }[] = [];
  for (const [name, field] of Object.entries(fields)) {
    const fault = name === "__proto__" ? "this name cannot be used" : faultOf(field, length);
    if (fault) throw new UsageError(`${where}, field ${name}: ${fault}.`);
    for (const [start, end] of spansOf(field)) spans.push({ name, start, end });
    const inside = `${where}, field ${name}`;
    if (field.kind === "repeat") checkFields(field.fields, field.length / field.times, inside, depth + 1);
    if (field.kind === "group") checkFields(field.fields, field.length, inside, depth + 1);
    if (field.kind === "table") checkFields({ entry: field.entry }, field.length / field.times, inside, depth);
    if (field.kind === "choice") for (const branch of field.branches) checkFields(branch.fields, length, where, depth);
  }
  spans.sort((a, b) => a.start - b.start);
  spans.forEach(({ name, start }, index) => {
    const before = spans[index - 1];
    if (before && before.end > start) throw new UsageError(`${where}: fields ${before.name} and ${name} overlap.`);
  });
}

function faultOfReferences(references: readonly Reference[] = []): string | undefined {
  return references.map(({ field }) => faultOf(field, MAX_LAYOUT_LENGTH)).find(Boolean);
}

function faultOf(field: Field, room: number): string | undefined {
  if (field.kind === "meaning") return faultOf(field.of, room);
  if (field.kind === "marker") return Number.isInteger(field.equals) ? faultOf(field.of, room) : "not a whole number";
  if (!spansOf(field).every(([start, end]) => isWithin(start, 0, room) && isWithin(end, start + 1, room))) {
    return `its position and length must be whole numbers that lie within ${room} bytes`;
  }
  const copyFault = "inText" in field && field.inText && faultOf(field.inText, room);
  if (copyFault) return copyFault;
  switch (field.kind) {
    case "count":
    case "decimal":
      if (!isWithin(field.scale, -99, 99)) return "the scale must be a whole number from -99 to 99";
      if (field.length > MAX_NUMBER_BYTES) return `a number has at most ${MAX_NUMBER_BYTES} bytes`;
      return field.kind === "count" && field.length > { zoned: 15, edited: 15, packed: 8, binary: 6 }[field.usage]
        ? "too long for a JSON number to hold exactly; declare it as a decimal"
        : undefined;
    case "date":
    case "time":
      return checkFormat(field.stored?.usage ? { ...field, length: field.format.length } : field);
    case "flags":
      return Object.keys(field.bits).length === 8 ? undefined : "a flag byte needs eight names";
    case "cusip":
      return field.length === 9 || field.length === 12 ? undefined : "a CUSIP field has 9 or 12 bytes";
    case "national":
      return field.length % 2 === 0 ? undefined : "national text has two bytes for each character";
    case "float":
      return [4, 8].includes(field.length) && FLOAT_FORMS.includes(field.form)
        ? undefined
        : `a float has 4 or 8 bytes, and one of the forms ${FLOAT_FORMS.join(", ")}`;
    case "choice":
      return faultOfReferences(field.branches.flatMap(({ when = [] }) => when));
    case "table":
    case "repeat":
      return isWithin(field.length / field.times, 1, room) && Number.isInteger(field.times)
        ? faultOfReferences("count" in field && field.count ? [field.count] : [])
        : "its entries must have one whole length";
    case "text":
    case "code":
    case "id":
    case "hex":
    case "group":
    case "filler":
      return undefined;
    default:
      return "its kind is not known";
  }
}

/** The length of the longest of these types, as input to DTC. */
export function longestInput(types: readonly RecordLayout[]): number {
  return Math.max(...types.map(({ length, inputLength }) => inputLength ?? length));
}
