/** The object path: a record's bytes to plain values. It is the reference that the JSON Lines path must agree with. */
import type { CodePage } from "./code-page.js";
import type { ChoiceField, Fields, Leaf, Reference, RepeatField, TableField, ValueField } from "./fields.js";
import { carrierOf, isDerived, isUsed, membersOf, reachOf } from "./fields.js";
import type { AnyRecord, Layout, Problem, UnknownRecord, Value, Values } from "./layout.js";
import { readLeaf } from "./leaf.js";
import { Fault } from "./numbers.js";
import { UNREADABLE, Walk } from "./walk.js";

export type { Leaf } from "./fields.js";

/** Told of each value that is read, with the offset of its field's first byte. */
export type Visitor = (field: Leaf, value: Value, start: number) => void;

/** The reading of one whole record. */
class Reading extends Walk {
  problems: Problem[] = [];
  /** A table's size could not be read, so nobody knows where the fields after it are. */
  lost = false;
  visitor: Visitor | undefined = undefined;

  /** Reports the field that another depends on. */
  blame(on: Reference, field: string, message: string): void {
    const start = this.startOf(on);
    const hex = this.bytes.toString("hex", start, start + on.field.length);
    this.problems.push({ field, position: start + 1, hex, message });
  }
}

/** Reads the field or fields whose positions count from `base`. */
type Reader<T> = (reading: Reading, base: number, path: string) => T;
type Member = (reading: Reading, base: number, path: string, into: Values) => void;

/** A layout compiled for one code page. */
export class Decoder {
  /** Whether `decode` gives null for sensitive fields, so that the compiled paths must too. */
  readonly redacts: boolean = false;
  readonly #constants: { offset: number; bytes: Buffer }[][];
  readonly #readers: Reader<Values>[];
  readonly #reading: Reading;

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
    this.#reading = new Reading(page);
    this.#readers = layout.records.map(({ fields }) => groupReader(fields, page));
  }

  /** The index of the record's type in the layout, or -1. */
  typeOf(bytes: Uint8Array, start: number, end: number): number {
    types: for (let type = 0; type < this.#constants.length; type++) {
      const { exact, length, when } = this.layout.records[type]!;
      if (exact && end - start !== length) continue;
      if (when && !this.#reading.begin(bytes, start, end).meets(when)) continue;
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
    if (problems.length === 0) return decoded;
    const by = (this.layout.firstPosition ?? 1) - 1;
    return { ...decoded, problems: problems.map((each) => ({ ...each, position: each.position + by })) };
  }

  fieldsOf(typeIndex: number, bytes: Buffer, problems: Problem[], visitor?: Visitor): Values {
    const reading = this.#reading.begin(bytes, 0, bytes.length);
    reading.problems = problems;
    reading.lost = false;
    reading.visitor = visitor;
    return this.#readers[typeIndex]!(reading, 0, "");
  }

  /** How long the record that starts these bytes is by its own account, or `UNREADABLE`. */
  lengthOf(bytes: Buffer): number {
    const index = this.typeOf(bytes, 0, bytes.length);
    if (index < 0) return UNREADABLE;
    this.fieldsOf(index, bytes, []);
    return this.#reading.lost ? UNREADABLE : this.layout.records[index]!.length - this.#reading.short;
  }

  /** Points at the first constant that matches in no record type. */
  #typeProblem(bytes: Buffer): Problem {
    const [ruled] = this.layout.records.flatMap(({ when = [] }) => when);
    if (ruled) {
      const { position, length } = ruled.field;
      const hex = bytes.toString("hex", position - 1, position - 1 + length);
      return { field: "type", position, hex, message: `no rule names a record type for this ${ruled.name}` };
    }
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
  const fill = fieldsReader(fields, page);
  const members = membersOf(fields);
  // Objects that start as copies of one template share its hidden class, however many keys they have.
  const template: Values = members.some(([, { kind }]) => kind === "choice")
    ? {}
    : Object.fromEntries(members.map(([name]) => [name, null]));
  return (reading, base, path) => {
    const values = { ...template };
    fill(reading, base, path, values);
    return values;
  };
}

function fieldsReader(fields: Fields, page: CodePage): Member {
  const members = membersOf(fields).map(([name, field]): Member => {
    if (field.kind === "choice") return choiceReader(name, field, page);
    const read = valueReader(name, field, page);
    return (reading, base, path, into) => void (into[name] = read(reading, base, path));
  });
  return (reading, base, path, into) => {
    const origin = base + reading.short;
    for (const member of members) member(reading, origin - reading.short, path, into);
  };
}

function valueReader(name: string, field: ValueField, page: CodePage): Reader<Value> {
  if (field.kind === "repeat") return repeatReader(name, field, page);
  if (field.kind === "table") return tableReader(name, field, page);
  if (field.kind !== "group") return leafReader(name, field, page);
  const read = groupReader(field.fields, page);
  return (reading, base, path) => read(reading, base + field.position - 1, `${path}${name}.`);
}

function choiceReader(name: string, { branches }: ChoiceField, page: CodePage): Member {
  const readers = branches.map(({ fields }) => fieldsReader(fields, page));
  return (reading, base, path, into) => {
    if (reading.lost) return;
    const read = readers[reading.pick(branches)];
    if (read) return read(reading, base, path, into);
    const on = branches[0]!.when![0]!;
    reading.blame(on, path + name, `no rule names a definition for this ${on.name}`);
  };
}

function tableReader(name: string, table: TableField, page: CodePage): Reader<Value> {
  const read = valueReader("", table.entry, page);
  return (reading, base, path) => {
    if (reading.lost) return null;
    const count = reading.count(table);
    if (count === UNREADABLE) {
      reading.blame(table.count!, path + name, countFault(table, table.count!));
      reading.lost = table.slides === true;
      return null;
    }
    const origin = reading.originAt(base + table.position - 1);
    const entries: Value[] = [];
    for (let index = 0; index < count && !reading.lost; index++) {
      const start = reading.enter(table, origin, index);
      const known = reading.problems.length;
      entries.push(read(reading, start, `${path}${name}[${index}]`));
      // One report of a cut record is enough.
      if (start >= reading.end && reading.problems.length > known) break;
    }
    reading.leave(table, origin, count);
    return entries;
  };
}

function countFault({ countCodes, times }: TableField, { name, field }: Reference): string {
  if (countCodes) return `${name} is none of the codes that --occurs gives a count for`;
  const hint = "scale" in field ? "" : ", and --occurs does not say what its codes stand for";
  return `${name} is not a count from 0 to ${times}${hint}`;
}

function repeatReader(name: string, field: RepeatField, page: CodePage): Reader<Value> {
  const read = groupReader(field.fields, page);
  const size = field.length / field.times;
  return (reading, base, path) => {
    const { bytes } = reading;
    const entries: Values[] = [];
    for (let index = 0; index < field.times; index++) {
      const start = base + field.position - 1 + index * size;
      if (start + size <= bytes.length && !isUsed(field, bytes, start, page)) continue;
      entries.push(read(reading, start, `${path}${name}[${entries.length}].`));
      if (start + size > bytes.length) break;
    }
    return entries;
  };
}

function leafReader(name: string, declared: Leaf, page: CodePage): Reader<Value> {
  const field = "usage" in declared ? carrierOf(declared, page.ebcdic) : declared;
  const reach = reachOf(field);
  return ({ bytes, problems, lost, visitor }, base, path) => {
    if (lost) return null;
    const value =
      base + reach > bytes.length
        ? new Fault("the record ends before this field does")
        : readLeaf(field, bytes, base, page);
    const start = base + field.position - 1;
    if (!(value instanceof Fault)) {
      visitor?.(field, value, start);
      return declared.kind === "count" && value !== null ? Number(value) : value;
    }
    // The field that it is derived from reports the fault.
    if (isDerived(field)) return null;
    const hex = bytes.toString("hex", start, start + field.length);
    problems.push({ field: path + name, position: start + 1, hex, message: value.message });
    return null;
  };
}
