/** The short functions that declare fields. */
import type { CalendarField, Codes, CusipField, Field, Fields, FillerField, FlagsField } from "./kinds.js";
import type { FlagsOptions, HexField, MarkerField, MeaningField, Notes, NumberField, NumberOptions } from "./kinds.js";
import type { RepeatField, TextField } from "./kinds.js";

export function text(position: number, length: number, notes: Notes = {}): TextField {
  return { kind: "text", position, length, ...notes };
}

/** An identifier. It stays a string, leading zeros and all, even where a guide calls it numeric. */
export function id(position: number, length: number, notes: Notes = {}): TextField {
  return { kind: "id", position, length, ...notes };
}

export function numericId(position: number, length: number, notes: Notes = {}): TextField {
  return { ...id(position, length, notes), numeric: true };
}

export function code(position: number, length: number, codes: Codes, notes: Notes = {}): TextField {
  return { kind: "code", position, length, codes, ...notes };
}

/** A fixed value that tells this record type from the others. */
export function constant(position: number, is: string, notes: Notes = {}): TextField {
  return { kind: "code", position, length: is.length, is, ...notes };
}

/** A key that is not text. */
export function hex(position: number, length: number, notes: Notes = {}): HexField {
  return { kind: "hex", position, length, ...notes };
}

/** One of DTC's 8-byte keys. `orText` is for one that its guide does not call binary. */
export function key(position: number, notes: Notes & Pick<HexField, "orText"> = {}): HexField {
  return { ...hex(position, 8, notes), ebcdicOnly: true };
}

export function cusip(position: number, length: 9 | 12, notes: Notes = {}): CusipField {
  return { kind: "cusip", position, length, ...notes };
}

/** An amount, quantity or rate, delivered as an exact decimal string. */
export function decimal(position: number, length: number, options: NumberOptions = {}): NumberField<"decimal"> {
  const signed = options.signAt !== undefined;
  return { kind: "decimal", position, length, scale: 0, usage: "zoned", signed, ...options };
}

export function signed(position: number, length: number, options: NumberOptions = {}): NumberField<"decimal"> {
  return decimal(position, length, { signed: true, ...options });
}

/** A signed packed decimal (COMP-3). Its length is in bytes. */
export function packed(position: number, length: number, options: NumberOptions = {}): NumberField<"decimal"> {
  return signed(position, length, { usage: "packed", ...options });
}

/** A signed big-endian binary number (COMP). Its length is in bytes. */
export function binary(position: number, length: number, options: NumberOptions = {}): NumberField<"decimal"> {
  return signed(position, length, { usage: "binary", ...options });
}

/** Digits with a real point wherever the sender put it, filled with zeros on the left. */
export function pointed(position: number, length: number, notes: Notes = {}): NumberField<"decimal"> {
  return decimal(position, length, { usage: "edited", freePoint: true, ...notes });
}

/** A small whole number, delivered as a JSON number. */
export function count(
  position: number,
  length: number,
  options: Omit<NumberOptions, "scale"> = {},
): NumberField<"count"> {
  return { ...decimal(position, length, options), kind: "count" };
}

export function date(position: number, format: string = "YYYYMMDD", notes: Notes = {}): CalendarField {
  return { kind: "date", position, length: format.length, format, ...notes };
}

export function time(position: number, format: string = "hhmmss", notes: Notes = {}): CalendarField {
  return { kind: "time", position, length: format.length, format, ...notes };
}

export function flags<Bit extends string>(
  position: number,
  bits: Readonly<Record<Bit, string>>,
  options: FlagsOptions = {},
): FlagsField<Bit> {
  const usage = options.usage ?? "binary";
  return { kind: "flags", position, length: { binary: 1, packed: 2, digits: 8 }[usage], bits, ...options, usage };
}

export function marker(of: NumberField, equals: number, notes: Notes = {}): MarkerField {
  return { kind: "marker", position: of.position, length: 0, of, equals, ...notes };
}

export function meaning(of: TextField): MeaningField {
  return {
    kind: "meaning",
    position: of.position,
    length: 0,
    of,
    about: "What the code means, or null if it is not listed",
  };
}

/** `times` entries of `length` bytes each. Blank entries are left out of the array. */
export function repeat<Entry extends Fields>(
  position: number,
  length: number,
  times: number,
  fields: Entry,
  notes: Notes & { readonly zeroed?: boolean } = {},
): RepeatField<Entry> {
  return { kind: "repeat", position, length: length * times, times, fields, ...notes };
}

/** Bytes that carry nothing. Spread it into the table: `...filler(14, 11)`. */
export function filler(position: number, length: number): object {
  return { [fillerName(position)]: { kind: "filler", position, length } satisfies FillerField };
}

function fillerName(position: number): string {
  return `(filler at ${position})`;
}

/** The same fields, `by` bytes further on. */
export function moved<F extends Fields>(fields: F, by: number): F {
  const move = <One extends Field>(field: One): One => ({
    ...field,
    position: field.position + by,
    ...("signAt" in field && field.signAt !== undefined && { signAt: field.signAt + by }),
    ...("inText" in field && field.inText && { inText: move(field.inText) }),
    ...("orderBy" in field &&
      field.orderBy && { orderBy: { ...field.orderBy, position: field.orderBy.position + by } }),
    ...("of" in field && { of: move(field.of) }),
    ...("branches" in field && {
      branches: field.branches.map((branch) => ({ ...branch, fields: moved(branch.fields, by) })),
    }),
  });
  const entries = Object.entries(fields).map(([name, field]) => [
    field.kind === "filler" ? fillerName(field.position + by) : name,
    move(field),
  ]);
  return Object.fromEntries(entries) as F;
}
