/** Reads and writes the fields that `Stored` describes. */
import { formatCalendar, parseCalendar } from "./calendar.js";
import type { CodePage } from "./code-page.js";
import { defaultEbcdic } from "./code-page.js";
import type { CalendarField, Leaf, NumberField, Stored } from "./fields.js";
import { decimal } from "./fields.js";
import type { Value } from "./layout.js";
import { Fault, readNumber, writeNumber } from "./numbers.js";

/** Reads a field as its kind alone says. */
export type ReadPlain = (field: Leaf, bytes: Buffer, base: number, page: CodePage) => Value | Fault;

const HIGH_VALUE = 0xff;
/** What text transfers make of a high-value: itself, its place in Latin-1, or a mark for what cannot be translated. */
const HIGH_VALUES_IN_TEXT = [HIGH_VALUE, 0x9f, 0x1a, 0x3f];

export function applies({ when }: Stored, bytes: Buffer, base: number, page: CodePage): boolean {
  if (!when) return true;
  const start = base + when.position - 1;
  return when.is.includes(page.decode(bytes, start, start + when.is[0]!.length));
}

export function holdsHighValues({ position, length }: Leaf, bytes: Buffer, base: number, page: CodePage): boolean {
  const start = base + position - 1;
  const first = bytes[start]!;
  if (page.ebcdic ? first !== HIGH_VALUE : !HIGH_VALUES_IN_TEXT.includes(first)) return false;
  return bytes.subarray(start, start + length).every((byte) => byte === first);
}

export function readStored(field: Leaf, bytes: Buffer, base: number, page: CodePage, plain: ReadPlain): Value | Fault {
  const { stored = {} } = field;
  const start = base + field.position - 1;
  if (!applies(stored, bytes, base, page)) return null;
  if (!stored.usage) {
    if (holdsHighValues(field, bytes, base, page)) return null;
    const isNoDate = stored.noDate && Number(page.decode(bytes, start, start + field.length)) === stored.noDate;
    return isNoDate ? null : plain(field, bytes, base, page);
  }
  if (!page.ebcdic) return outgrowsCopy(field, bytes, base, page) ? null : fromCopy(field, bytes, base, page, plain);
  if ("usage" in field) return plain(field, bytes, base, page);
  if (page.isBlank(bytes, start, start + field.length)) return null;
  const digits = readNumber(numberOf(field), bytes, base, page);
  if (typeof digits !== "string") return digits;
  // The mark for no date can spell a real one, and only the longer copy tells the two apart.
  return Number(digits) === stored.noDate ? fromCopy(field, bytes, base, page, plain) : valueOf(field, digits);
}

/** Whether a packed field, translated back, starts with a digit that its shorter copy has no room for. */
function outgrowsCopy(field: Leaf, bytes: Buffer, base: number, page: CodePage): boolean {
  const { copy, usage } = field.stored!;
  if (usage !== "packed" || field.kind === "date" || field.codes || copy?.length !== roomOf(field) - 1) return false;
  const [start, copied] = [base + field.position - 1, base + copy.position - 1];
  // A space may stand for a low-value. A transfer's table may differ from ours, so three more digits must bear it out.
  if (bytes[start] === 0 || bytes[start] === page.space) return false;
  const back = (at: number): number => defaultEbcdic().byteOf(String.fromCharCode(bytes[at]!)) ?? 0;
  const digits = Buffer.of(back(start), back(start + 1)).toString("hex");
  return /^[1-9]/.test(digits) && digits.slice(1) === page.decode(bytes, copied, copied + 3);
}

/** What the copy shows that the field holds, or null where it does not show that for sure. */
export function fromCopy(field: Leaf, bytes: Buffer, base: number, page: CodePage, plain: ReadPlain): Value {
  const { copy, onlyListed } = field.stored ?? {};
  const value = copy && readStored(copy, bytes, base, page, plain);
  // The copy has a key of its own, which reports any fault.
  if (typeof value !== "string") return null;
  if (field.kind === "date") return formatCalendar(unpacked(field), value) === undefined ? null : value;
  if ("usage" in field) return value;
  if (!/^ *\d+$/.test(value)) return null;
  const digits = value.replace(/^[ 0]+(?=\d)/, "");
  const same = digits.length > roomOf(field) ? null : valueOf(field, digits);
  return typeof same === "string" && (!onlyListed || Object.hasOwn(field.codes ?? {}, same)) ? same : null;
}

/** The date with a byte for each digit. */
function unpacked({ kind, position, format }: CalendarField): CalendarField {
  return { kind, position, format, length: format.length };
}

const numbers = new WeakMap<Leaf, NumberField>();

function numberOf(field: Leaf): NumberField {
  if (!numbers.has(field)) numbers.set(field, decimal(field.position, field.length, { usage: field.stored?.usage }));
  return numbers.get(field)!;
}

/** How many digits the field's bytes have room for. */
export function roomOf({ length, stored }: Leaf): number {
  return stored?.usage === "packed" ? length * 2 - 1 : String(256 ** length).length;
}

/** A code has as many digits as those that are listed. An identifier has all its leading zeros, and zero means none. */
function valueOf(field: Leaf, digits: string): Value | Fault {
  if (field.kind === "date") {
    const value = parseCalendar(unpacked(field), digits.padStart(field.format.length, "0"));
    return value === undefined ? new Fault(`not a date of the form ${field.format}`) : value;
  }
  if (field.codes) return digits.padStart(Math.min(...Object.keys(field.codes).map(({ length }) => length)), "0");
  return digits === "0" ? null : digits.padStart(roomOf(field), "0");
}

/** For a date, code or identifier in packed or binary digits. */
export function writeDigits(
  field: Leaf,
  value: unknown,
  bytes: Buffer,
  base: number,
  page: CodePage,
): Fault | undefined {
  if (value === null) {
    if (field.kind !== "code") return writeNumber(numberOf(field), "0", bytes, base, page);
    return void bytes.fill(HIGH_VALUE, base + field.position - 1, base + field.position - 1 + field.length);
  }
  const digits = typeof value === "string" && field.kind === "date" ? formatCalendar(unpacked(field), value) : value;
  if (typeof digits !== "string" || !/^\d+$/.test(digits))
    return new Fault(`is not a ${field.kind} that its digits can hold`);
  return writeNumber(numberOf(field), digits, bytes, base, page);
}
