/** Plain values to a record's bytes. Nothing is cut, rounded or swapped: what does not fit is reported. */
import { formatCalendar } from "./calendar.js";
import type { CodePage } from "./code-page.js";
import type { Field, Fields, FillerField, FlagsField, RepeatField } from "./fields.js";
import { isDerived, packed, valueFields } from "./fields.js";
import type { RecordLayout } from "./layout.js";
import { Fault, writeNumber } from "./numbers.js";

export interface Misfit {
  readonly field: string;
  readonly message: string;
}

export type Input = Readonly<Record<string, unknown>>;

/** A field with no value is left as spaces, or with `zeros` as zeros where it is numeric. Constants are filled in. */
export function encodeRecord(
  layout: RecordLayout,
  values: Input,
  page: CodePage,
  zeros: boolean = false,
): { bytes: Buffer; misfits: Misfit[] } {
  const bytes = Buffer.allocUnsafe(layout.length).fill(page.space);
  const misfits: Misfit[] = [];
  writeGroup(layout.fields, values, { bytes, page, misfits, zeros }, 0, "");
  return { bytes, misfits };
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
}

const membersOf = new WeakMap<Fields, ReturnType<typeof valueFields>>();

function writeGroup(fields: Fields, values: Input, target: Target, base: number, path: string): void {
  const members = membersOf.get(fields) ?? valueFields(fields);
  membersOf.set(fields, members);
  for (const [name, field] of members) {
    const value = (Object.hasOwn(values, name) ? values[name] : null) ?? ("is" in field ? field.is : null) ?? null;
    const fault =
      field.kind === "repeat"
        ? writeRepeat(field, value, target, base, path + name)
        : writeLeaf(field, value, target, base);
    if (fault) target.misfits.push({ field: path + name, message: fault.message });
  }
  // Copies go last, so that they always agree with their originals.
  for (const [name, field] of members) {
    if ("inText" in field && field.inText) writeLeaf(field.inText, values[name] ?? null, target, base);
  }
}

function isObject(value: unknown): value is Input {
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

function writeLeaf(
  field: Exclude<Field, FillerField | RepeatField>,
  value: unknown,
  target: Target,
  base: number,
): Fault | undefined {
  const { bytes, page } = target;
  const start = base + field.position - 1;
  if (isDerived(field)) return undefined;
  if (value === null) {
    if ("usage" in field && field.usage === "binary") bytes.fill(0, start, start + field.length);
    else if (target.zeros && isNumeric(field)) bytes.fill(page.zero, start, start + field.length);
    return undefined;
  }
  if (field.kind === "flags") return writeFlags(field, value, target, base);
  if (field.kind === "decimal" || field.kind === "count") {
    if (typeof value === "string") return writeNumber(field, value, bytes, base, page);
    return typeof value === "number" && Number.isSafeInteger(value)
      ? writeNumber(field, String(value), bytes, base, page)
      : new Fault("must be a decimal string or a whole number");
  }
  if (typeof value !== "string") return new Fault("must be a string");
  if (field.kind === "date" || field.kind === "time") {
    const formatted = formatCalendar(field, value);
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
