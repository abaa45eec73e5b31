/** The object path: a record's bytes to plain values. It is the reference that the JSON Lines path must agree with. */
import { parseCalendar } from "./calendar.js";
import type { CodePage } from "./code-page.js";
import type { Field, Fields, FillerField, FlagsField, RepeatField } from "./fields.js";
import { carrierOf, isDerived, isUsed, reachOf, valueFields } from "./fields.js";
import type { AnyRecord, Layout, Problem, UnknownRecord, Value, Values } from "./layout.js";
import { Fault, NOT_SMALL, readNumber, readSmall } from "./numbers.js";

export type Leaf = Exclude<Field, FillerField | RepeatField>;

/** Reads from `bytes`, which is one whole record, the field or fields whose positions count from `base`. */
type Reader<T> = (bytes: Buffer, base: number, problems: Problem[], path: string) => T;

/** A layout compiled for one code page. */
export class Decoder {
  readonly #constants: { offset: number; bytes: Buffer }[][];
  readonly #readers: Reader<Values>[];

  /** `name` is what records give as their function, where that is not the layout's own name. */
  constructor(
    readonly layout: Layout,
    readonly page: CodePage,
    readonly name: string = layout.name,
  ) {
    this.#constants = layout.records.map(({ fields }) =>
      Object.values(fields).flatMap((field) =>
        "is" in field && field.is !== undefined ? [{ offset: field.position - 1, bytes: page.encode(field.is) }] : [],
      ),
    );
    this.#readers = layout.records.map(({ fields }) => groupReader(fields, page));
  }

  /** The index of the record's type in the layout, or -1. */
  typeOf(bytes: Uint8Array, start: number, end: number): number {
    types: for (let type = 0; type < this.#constants.length; type++) {
      const { exact, length } = this.layout.records[type]!;
      if (exact && end - start !== length) continue;
      for (const constant of this.#constants[type]!) {
        const from = start + constant.offset;
        if (from + constant.bytes.length > end) continue types;
        for (let at = 0; at < constant.bytes.length; at++) if (bytes[from + at] !== constant.bytes[at]) continue types;
      }
      return type;
    }
    return -1;
  }

  /** As `typeOf`, but -1 for a record that has more to it than its fields, and so must take the object path. */
  plainTypeOf(bytes: Uint8Array, start: number, end: number): number {
    return this.typeOf(bytes, start, end);
  }

  decode(bytes: Buffer): AnyRecord {
    const index = this.typeOf(bytes, 0, bytes.length);
    if (index < 0) return { ...unknownRecord(bytes, this.page), problems: [this.#typeProblem(bytes)] };
    const problems: Problem[] = [];
    const fields = this.fieldsOf(index, bytes, problems);
    const { function: name = this.name, type } = this.layout.records[index]!;
    const decoded = { function: name, type, fields };
    return problems.length > 0 ? { ...decoded, problems } : decoded;
  }

  fieldsOf(typeIndex: number, bytes: Buffer, problems: Problem[]): Values {
    return this.#readers[typeIndex]!(bytes, 0, problems, "");
  }

  /** Points at the first constant that matches in no record type. */
  #typeProblem(bytes: Buffer): Problem {
    const all = this.#constants.flat();
    const found = ({ offset, bytes: wanted }: (typeof all)[number]): Buffer =>
      bytes.subarray(offset, offset + wanted.length);
    const matched = new Set(all.filter((each) => found(each).equals(each.bytes)).map(({ offset }) => offset));
    const culprit = all.find(({ offset }) => !matched.has(offset)) ?? all[0]!;
    const message = `not a record type of ${this.name}`;
    return { field: "type", position: culprit.offset + 1, hex: found(culprit).toString("hex"), message };
  }
}

export function unknownRecord(bytes: Buffer, page: CodePage): UnknownRecord {
  return { function: null, type: "unknown", text: page.decode(bytes), raw: bytes.toString("base64") };
}

function groupReader(fields: Fields, page: CodePage): Reader<Values> {
  const members = valueFields(fields).map(([name, field]) => ({
    name,
    read: field.kind === "repeat" ? repeatReader(name, field, page) : leafReader(name, field, page),
  }));
  // Objects that start as copies of one template share its hidden class, however many keys they have.
  const template: Values = Object.fromEntries(members.map(({ name }) => [name, null]));
  return (bytes, base, problems, path) => {
    const values = { ...template };
    for (const { name, read } of members) values[name] = read(bytes, base, problems, path);
    return values;
  };
}

function repeatReader(name: string, field: RepeatField, page: CodePage): Reader<Value> {
  const read = groupReader(field.fields, page);
  const size = field.length / field.times;
  return (bytes, base, problems, path) => {
    const entries: Values[] = [];
    for (let index = 0; index < field.times; index++) {
      const start = base + field.position - 1 + index * size;
      if (start + size <= bytes.length && !isUsed(field, bytes, start, page)) continue;
      entries.push(read(bytes, start, problems, `${path}${name}[${entries.length}].`));
      if (start + size > bytes.length) break;
    }
    return entries;
  };
}

function leafReader(name: string, declared: Leaf, page: CodePage): Reader<Value> {
  const field = "usage" in declared ? carrierOf(declared, page.ebcdic) : declared;
  const reach = reachOf(field);
  return (bytes, base, problems, path) => {
    const value =
      base + reach > bytes.length
        ? new Fault("the record ends before this field does")
        : readLeaf(field, bytes, base, page);
    if (!(value instanceof Fault)) return declared.kind === "count" && value !== null ? Number(value) : value;
    // The field that it is derived from reports the fault.
    if (isDerived(field)) return null;
    const start = base + field.position - 1;
    const hex = bytes.toString("hex", start, start + field.length);
    problems.push({ field: path + name, position: start + 1, hex, message: value.message });
    return null;
  };
}

export function readLeaf(field: Leaf, bytes: Buffer, base: number, page: CodePage): Value | Fault {
  const start = base + field.position - 1;
  const end = start + field.length;
  switch (field.kind) {
    case "text":
    case "code":
    case "id":
      return readText(bytes, start, end, page);
    case "cusip":
      return field.length === 9 || page.isPadding(bytes, start + 9, end)
        ? readText(bytes, start, start + 9, page)
        : readText(bytes, start + 2, end - 1, page);
    case "decimal":
    case "count":
      return readNumber(field, bytes, base, page);
    case "date":
    case "time": {
      if (page.isBlank(bytes, start, end)) return null;
      const value = parseCalendar(field, page.decode(bytes, start, end));
      return value === undefined ? new Fault(`not a ${field.kind} of the form ${field.format}`) : value;
    }
    case "flags":
      return readFlags(field, bytes, base, page);
    case "meaning": {
      const code = readText(bytes, start, start + field.of.length, page) ?? " ";
      return Object.hasOwn(field.of.codes ?? {}, code) ? field.of.codes![code]! : null;
    }
    case "marker": {
      const source = carrierOf(field.of, page.ebcdic);
      const value = readNumber(source, bytes, base, page);
      return typeof value === "string" ? readSmall(source, bytes, base, page) === field.equals : value;
    }
  }
}

function readText(bytes: Buffer, start: number, end: number, page: CodePage): string | null {
  if (page.isBlank(bytes, start, end)) return null;
  let last = end;
  while (bytes[last - 1] === page.space || bytes[last - 1] === 0) last--;
  return page.decode(bytes, start, last);
}

function readFlags(field: FlagsField, bytes: Buffer, base: number, page: CodePage): Value | Fault {
  const start = base + field.position - 1;
  if (field.usage !== "binary" && page.isBlank(bytes, start, start + field.length)) return null;
  const byte = readSmall(field, bytes, base, page);
  if (byte === NOT_SMALL || byte > 255) {
    return new Fault(field.usage === "packed" ? "not a packed number from 0 to 255" : "not eight digits of 0 or 1");
  }
  return flagValues(field, byte);
}

export function flagValues(field: FlagsField, byte: number): Record<string, boolean> {
  const values: Record<string, boolean> = {};
  let bit = 0x100;
  for (const name in field.bits) values[name] = (byte & (bit >>= 1)) !== 0;
  return values;
}
