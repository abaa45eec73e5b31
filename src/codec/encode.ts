/** Plain values to a record's bytes. Nothing is cut, rounded or swapped: what does not fit is reported. */
import { formatCalendar, inOrder } from "./calendar.js";
import type { CodePage } from "./code-page.js";
import type { Alternative, ChoiceField, Condition, Field, Fields, FlagsField, GroupField } from "./fields.js";
import type { Leaf, Reference, RepeatField, TableField, ValueField } from "./fields.js";
import { isDerived, membersOf, packed, valueFields, zeroIsValue } from "./fields.js";
import { writeFloat } from "./floats.js";
import type { RecordLayout } from "./layout.js";
import { readNational, writeNational } from "./national.js";
import { Fault, writeNumber } from "./numbers.js";
import { writeDigits } from "./stored.js";
import { Walk } from "./walk.js";

export interface Misfit {
  readonly field: string;
  readonly message: string;
}

export type Input = Readonly<Record<string, unknown>>;

/**
 * A field with no value is left as spaces, or with `zeros` as zeros where it is numeric. Constants are filled in,
 * and so is a field left out that counts a table or picks a branch. Unknown keys at the top are the caller's to judge.
 */
export function encodeRecord(
  layout: RecordLayout,
  values: Input,
  page: CodePage,
  zeros: boolean = false,
): { bytes: Buffer; misfits: Misfit[] } {
  const bytes = Buffer.allocUnsafe(layout.length).fill(page.space);
  const misfits: Misfit[] = [];
  const walk = new Walk(page).begin(bytes, 0, bytes.length);
  const target: Target = { bytes, page, misfits, zeros, walk, given: new Set(), chosen: [] };
  writeGroup(layout.fields, values, target, 0, "");
  if (layout.when?.length) target.chosen.push({ among: [layout], index: 0, name: layout.type, anchors: [0] });
  settleChoices(target);
  const rival = layout.unless?.find((condition) => walk.meets([condition]));
  if (rival)
    misfits.push({ field: rival.name, message: `has a value that picks another record type than ${layout.type}` });
  return { bytes: walk.short > 0 ? bytes.subarray(0, layout.length - walk.short) : bytes, misfits };
}

/** For values that the program itself made, where a misfit is a bug. */
export function mustEncode(layout: RecordLayout, values: Input, page: CodePage): Buffer {
  const { bytes, misfits } = encodeRecord(layout, values, page);
  if (misfits[0]) throw new RangeError(`${layout.type}: ${misfits[0].field} ${misfits[0].message}`);
  return bytes;
}

interface Target {
  readonly bytes: Buffer;
  readonly page: CodePage;
  readonly misfits: Misfit[];
  readonly zeros: boolean;
  readonly walk: Walk;
  /** Where the steering fields start that have a value already. */
  readonly given: Set<number>;
  /** The branches that were written, which the rules must pick when the record is read. */
  readonly chosen: { among: readonly Alternative[]; index: number; name: string; anchors: number[] }[];
}

const knownMembers = new WeakMap<Fields, ReturnType<typeof membersOf>>();

function writeGroup(fields: Fields, values: Input, target: Target, base: number, path: string): void {
  const members = knownMembers.get(fields) ?? membersOf(fields);
  knownMembers.set(fields, members);
  const origin = base + target.walk.short;
  for (const [name, field] of members) {
    const at = origin - target.walk.short;
    if (field.kind === "choice") writeChoice(field, values, target, at, path);
    else writeValue(field, Object.hasOwn(values, name) ? values[name] : null, target, at, path + name);
  }
  // Copies go last, so that they always agree with their originals.
  for (const [name, field] of members) {
    if ("inText" in field && field.inText) writeLeaf(field.inText, values[name] ?? null, target, base);
  }
}

function writeValue(field: ValueField, given: unknown, target: Target, base: number, path: string): void {
  const value = given ?? ("is" in field ? field.is : null) ?? null;
  if (field.steers && value !== null) target.given.add(base + field.position - 1);
  const fault =
    field.kind === "repeat"
      ? writeRepeat(field, value, target, base, path)
      : field.kind === "table"
        ? writeTable(field, value, target, base, path)
        : field.kind === "group"
          ? writeNested(field, value, target, base, path)
          : writeLeaf(field, value, target, base);
  if (fault) target.misfits.push({ field: path, message: fault.message });
}

function writeNested(group: GroupField, value: unknown, target: Target, base: number, path: string): Fault | undefined {
  const values = isObject(value) ? value : {};
  const known = new Set(valueFields(group.fields).map(([name]) => name));
  for (const key of Object.keys(values)) {
    if (!known.has(key)) target.misfits.push({ field: `${path}.${key}`, message: "is not a field of this group" });
  }
  writeGroup(group.fields, values, target, base + group.position - 1, `${path}.`);
  return value === null || isObject(value) ? undefined : new Fault("must be an object");
}

function writeTable(table: TableField, value: unknown, target: Target, base: number, path: string): Fault | undefined {
  const { walk } = target;
  const entries: unknown[] = Array.isArray(value) ? value : [];
  const count = table.count ? Math.min(entries.length, table.times) : table.times;
  const code = Object.entries(table.countCodes ?? {}).find(([, times]) => times === count)?.[0];
  const width = table.count?.field.kind === "text" ? table.count.field.length : 0;
  if (table.count) fillIn({ ...table.count, value: code ?? String(count).padStart(width, "0") }, target);
  const agrees = walk.count(table) === count;
  const origin = walk.originAt(base + table.position - 1);
  for (let index = 0; index < count; index++) {
    writeValue(table.entry, entries[index], target, walk.enter(table, origin, index), `${path}[${index}]`);
  }
  walk.leave(table, origin, count);
  if (value !== null && !Array.isArray(value)) return new Fault("must be an array");
  if (entries.length > table.times) return new Fault(`has ${entries.length} entries, and room for ${table.times}`);
  return agrees ? undefined : new Fault(`has ${count} entries, which is not what ${table.count!.name} says`);
}

/** The keys that are given say which branch is meant. Where none is, the rules do. */
function writeChoice({ branches }: ChoiceField, values: Input, target: Target, base: number, path: string): void {
  const keys = branches.map(({ fields }) => valueFields(fields).map(([name]) => name));
  const firstKeys = (test: (name: string) => boolean): (string | undefined)[] =>
    keys.map((names) => names.find((name) => Object.hasOwn(values, name) && test(name)));
  const filled = firstKeys((name) => (values[name] ?? null) !== null);
  const [key, rival] = filled.filter((name) => name !== undefined);
  if (rival) target.misfits.push({ field: path + rival, message: `cannot be given with ${key}: they share bytes` });
  const picked = target.walk.pick(branches);
  const named = key ? filled : firstKeys(() => true);
  const meant = named[picked] ? picked : named.findIndex(Boolean);
  const index = meant >= 0 ? meant : Math.max(0, picked);
  writeGroup(branches[index]!.fields, values, target, base, path);
  const name = path + (keys[index]![0] ?? "filler");
  target.chosen.push({ among: branches, index, name, anchors: [...target.walk.anchors] });
}

/** It waits for the whole record, since the field that picks a branch may come after it. */
function settleChoices(target: Target): void {
  const { walk, misfits } = target;
  for (const { among, index, name, anchors } of target.chosen) {
    walk.anchors = anchors;
    const wanted = among[index]!.when?.[0];
    if (wanted && walk.pick(among) !== index) fillIn(wanted, target);
    if (walk.pick(among) === index) continue;
    const on = (wanted ?? among[0]!.when![0]!).name;
    misfits.push({ field: name, message: `is not what the rules pick for this value of ${on}` });
  }
}

/** Makes a condition hold, unless its field has been given a value. */
function fillIn(on: Reference & Pick<Condition, "value" | "hex">, target: Target): void {
  const start = target.walk.startOf(on);
  const bytes = target.bytes.subarray(start, start + on.field.length);
  if (target.given.has(start) || !isUnwritten(on.field, bytes, target.page)) return;
  target.given.add(start);
  if (on.hex) bytes.write(on.value!, "hex");
  else writeLeaf(on.field, on.value, target, start - on.field.position + 1);
}

function isUnwritten(field: Leaf, bytes: Buffer, page: CodePage): boolean {
  if (field.kind === "national") return readNational(field, bytes, 0, page) === null;
  return "noSign" in field ? page.isBlank(bytes, 0, bytes.length) : page.isPadding(bytes, 0, bytes.length);
}

export function isObject(value: unknown): value is Input {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function writeRepeat(
  field: RepeatField,
  value: unknown,
  target: Target,
  base: number,
  path: string,
): Fault | undefined {
  value ??= [];
  if (!Array.isArray(value) || !value.every(isObject)) return new Fault("must be an array of objects");
  if (value.length > field.times) return new Fault(`has ${value.length} entries, and room for ${field.times}`);
  const unused = field.zeroed ? Array.from({ length: field.times - value.length }, (): Input => ({})) : [];
  [...value, ...unused].forEach((entry, index) => {
    const start = base + field.position - 1 + (index * field.length) / field.times;
    writeGroup(
      field.fields,
      entry,
      { ...target, zeros: target.zeros || field.zeroed === true },
      start,
      `${path}[${index}].`,
    );
  });
  return undefined;
}

function writeLeaf(field: Leaf, value: unknown, target: Target, base: number): Fault | undefined {
  const { bytes, page } = target;
  const start = base + field.position - 1;
  if (isDerived(field) || (field.stored?.when && value === null)) return undefined;
  if (field.stored?.usage && !("usage" in field)) return writeDigits(field, value, bytes, base, page);
  if (field.stored && field.kind !== "date" && value === null)
    return void bytes.fill(0xff, start, start + field.length);
  if (value === null) {
    if (field.kind === "national") return writeNational(field, "", bytes, start);
    if (zeroIsValue(field)) bytes.fill("noSign" in field ? 0xff : 0, start, start + field.length);
    else if (target.zeros && !field.steers && isNumeric(field)) bytes.fill(page.zero, start, start + field.length);
    return undefined;
  }
  if (field.kind === "float") return writeFloat(field, value, bytes, start);
  if (field.kind === "flags") return writeFlags(field, value, target, base);
  if (field.kind === "decimal" || field.kind === "count") {
    if (typeof value === "string") return writeNumber(field, value, bytes, base, page);
    return typeof value === "number" && Number.isSafeInteger(value)
      ? writeNumber(field, String(value), bytes, base, page)
      : new Fault("must be a decimal string or a whole number");
  }
  if (typeof value !== "string") return new Fault("must be a string");
  if (field.kind === "national") return writeNational(field, value, bytes, start);
  if (field.kind === "hex" && !(field.orText && value.length === field.length))
    return writeHex(value, field.length, bytes, start);
  if (field.kind === "date" || field.kind === "time") {
    const ordered = inOrder(field, bytes, base, page);
    const formatted = ordered && formatCalendar(ordered, value);
    if (formatted !== undefined) return writeText(formatted, field.length, target, start);
    return new Fault(`is not a ${field.kind} that ${field.format} can hold`);
  }
  if (field.kind === "cusip") {
    if (value.length !== 9) return new Fault(`has ${value.length} characters, and a CUSIP has 9`);
    return writeText(field.length === 12 ? `00${value}0` : value, field.length, target, start);
  }
  if ("is" in field && field.is !== undefined && value !== field.is && value !== field.is.trimEnd()) {
    return new Fault(`must be "${field.is}"`);
  }
  return writeText(value, field.length, target, start);
}

function isNumeric(field: Field): boolean {
  return (
    field.kind === "date" ||
    ("usage" in field && field.usage === "zoned") ||
    ("numeric" in field && field.numeric === true)
  );
}

function writeText(value: string, room: number, { bytes, page }: Target, start: number): Fault | undefined {
  if (value.length > room) return new Fault(`has ${value.length} characters, and room for ${room}`);
  for (let index = 0; index < value.length; index++) {
    const byte = page.byteOf(value.charAt(index));
    if (byte === undefined) return new Fault(`character ${index + 1} is not in code page ${page.name}`);
    bytes[start + index] = byte;
  }
  return undefined;
}

function writeHex(value: string, length: number, bytes: Buffer, start: number): Fault | undefined {
  if (value.length !== length * 2 || /[^\da-f]/i.test(value))
    return new Fault(`must be ${length * 2} hexadecimal digits`);
  bytes.write(value, start, "hex");
  return undefined;
}

function writeFlags(field: FlagsField, value: unknown, target: Target, base: number): Fault | undefined {
  if (
    !isObject(value) ||
    Object.entries(value).some(([name, set]) => !(name in field.bits) || typeof set !== "boolean")
  ) {
    return new Fault(`must be an object of booleans named ${Object.keys(field.bits).join(", ")}`);
  }
  const bits = Object.keys(field.bits).map((name) => (value[name] === true ? "1" : "0"));
  if (field.usage === "digits") return writeText(bits.reverse().join(""), 8, target, base + field.position - 1);
  const number = packed(field.position, field.length, { usage: field.usage, signed: field.usage === "packed" });
  return writeNumber(number, String(parseInt(bits.join(""), 2)), target.bytes, base, target.page);
}
