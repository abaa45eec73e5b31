/** Zoned, packed and binary numbers, to and from exact decimal strings. */
import type { CodePage } from "./code-page.js";
import { edit, swapMarks, unedit } from "./edited.js";
import type { FlagsField, NumberField } from "./fields.js";

/** Why a field's bytes have no value, or why a value has no bytes. It never quotes the data. */
export class Fault {
  constructor(readonly message: string) {}
}

/** Added to a digit in a sign table when its sign is minus. */
export const MINUS = 0x10;
/** Stands in a sign table for a byte that is no digit. */
export const NO_DIGIT = 0xff;

const NOT_PACKED = "a half-byte of the packed number is not a digit";
/** Whether `58  ` is 58 or 5800 only the sender knows. */
const PADDING_AFTER = "not a digit, but padding that --lenient-numbers would drop";

const ASCII_PLUS = "{ABCDEFGHI";
const ASCII_MINUS = "}JKLMNOPQR";

function signTableOf(ebcdic: boolean, signed: boolean, unix: boolean = false): Uint8Array {
  const table = new Uint8Array(256).fill(NO_DIGIT);
  // An unsigned field may carry the usual plus sign. Any other zone there is more likely a stray letter.
  const plusZones = signed ? [0xa0, 0xc0, 0xe0, 0xf0] : [0xc0, 0xf0];
  for (let digit = 0; digit <= 9; digit++) {
    const plus = ebcdic ? plusZones.map((zone) => zone + digit) : [0x30 + digit, ASCII_PLUS.charCodeAt(digit)];
    const minus = ebcdic
      ? [0xb0 + digit, 0xd0 + digit]
      : [ASCII_MINUS.charCodeAt(digit), ...(unix ? [0x70 + digit] : [])];
    for (const byte of plus) table[byte] = digit;
    if (signed) for (const byte of minus) table[byte] = digit + MINUS;
  }
  return table;
}

const SIGN_TABLES = [false, true].map((ebcdic) => [false, true].map((signed) => signTableOf(ebcdic, signed)));
const UNIX_SIGNS = signTableOf(false, true, true);

/** For each byte, the digit and sign that it stands for where a zoned number keeps its sign. */
export function signTable(page: CodePage, signed: boolean, unix: boolean = false): Uint8Array {
  if (unix && signed && !page.ebcdic) return UNIX_SIGNS;
  return SIGN_TABLES[Number(page.ebcdic)]![Number(signed)]!;
}

interface Digits {
  readonly digits: string;
  readonly negative: boolean;
}

/** The field's exact value in the record that starts at `base`, or null where the field is blank. */
export function readNumber(field: NumberField, bytes: Buffer, base: number, page: CodePage): string | null | Fault {
  const start = base + field.position - 1;
  const end = start + field.length;
  if (field.noSign) return readSignless(field, bytes.toString("hex", start, end));
  // Every pattern of bits is a binary number, so a binary field is never blank.
  if (field.usage !== "binary" && page.isBlank(bytes, start, end)) return null;
  if (field.picture !== undefined) return readPictured(field, field.picture, bytes.subarray(start, end), page);
  if (field.usage === "edited") return readEdited(field, page.decode(bytes, start, end));
  if (field.littleEndian) {
    const reversed = Buffer.from(bytes.subarray(start, end)).reverse();
    return withScale(readBinary(reversed.toString("hex"), field.signed), field.scale);
  }
  const read =
    field.usage === "zoned"
      ? readZoned(field, bytes, base, page)
      : (field.usage === "packed" ? readPacked : readBinary)(bytes.toString("hex", start, end), field.signed);
  return read instanceof Fault ? read : withScale(read, field.scale);
}

/** Spaces and low-values are digits here, as the year 2020 is in ASCII. Only high-values are blank. */
function readSignless({ scale }: NumberField, digits: string): string | null | Fault {
  if (/^f+$/.test(digits)) return null;
  return /^\d+$/.test(digits) ? withScale({ digits, negative: false }, scale) : new Fault(NOT_PACKED);
}

function readZoned(field: NumberField, bytes: Buffer, base: number, page: CodePage): Digits | Fault {
  const start = base + field.position - 1;
  let [first, end] = [0, field.length];
  while (field.padded && bytes[start + first] === page.space) first++;
  while (field.padded === "around" && page.isPadding(bytes, start + end - 1, start + end)) end--;
  const signIndex = field.signAt !== undefined ? -1 : field.signLeading ? first : end - 1;
  let digits = "";
  let negative = false;
  for (let index = first; index < end; index++) {
    const byte = bytes[start + index]!;
    let digit = byte - page.zero;
    if (index === signIndex) {
      const entry = signTable(page, true, field.unixSigns)[byte]!;
      negative = entry !== NO_DIGIT && entry >= MINUS;
      if (negative && !field.signed) return new Fault("a minus sign in an unsigned number");
      digit = signTable(page, field.signed, field.unixSigns)[byte]! & ~MINUS;
    }
    if (digit < 0 || digit > 9) {
      const isPadded = field.padded && page.isPadding(bytes, start + index, start + end);
      return new Fault(`byte ${index + 1} of the number is ${isPadded ? PADDING_AFTER : "not a digit"}`);
    }
    digits += String(digit);
  }
  if (field.signAt === undefined) return { digits, negative };
  const signAt = base + field.signAt - 1;
  const sign = page.characters[bytes[signAt]!];
  if (sign === "+" || sign === "-") return { digits, negative: sign === "-" };
  const isPadding =
    signAt < start ? field.padded && sign === " " : field.padded === "around" && (sign === " " || sign === "\0");
  return isPadding || (sign === " " && (field.blankIsPlus || /^0+$/.test(digits)))
    ? { digits, negative }
    : new Fault("the sign is neither + nor -");
}

function readPacked(hex: string, signed: boolean): Digits | Fault {
  if (!/^\d*.$/.test(hex)) return new Fault(NOT_PACKED);
  if (!/[a-f]$/.test(hex)) return new Fault("the packed number does not end in a sign");
  const negative = /[bd]$/.test(hex);
  return negative && !signed ? new Fault("a minus sign in an unsigned number") : { digits: hex.slice(0, -1), negative };
}

function readBinary(hex: string, signed: boolean): Digits {
  const value = signed ? BigInt.asIntN(hex.length * 4, BigInt(`0x${hex}`)) : BigInt(`0x${hex}`);
  return { digits: String(value < 0n ? -value : value), negative: value < 0n };
}

/** Where a signed picture with no place for its sign has it punched over a digit, as `S9(3).99` does. */
function punchedAt({ signed, signLeading }: NumberField, picture: string): number | undefined {
  return !signed || /[-+CD]/.test(picture) ? undefined : signLeading ? 0 : picture.length - 1;
}

function withMarksOf({ decimalComma }: NumberField, text: string): string {
  return decimalComma ? swapMarks(text) : text;
}

function readPictured(field: NumberField, picture: string, bytes: Buffer, page: CodePage): string | Fault {
  const characters = [...withMarksOf(field, page.decode(bytes))];
  if (field.padded === "around") for (let at = bytes.length - 1; /[ \0]/.test(characters[at]!);) characters[at--] = " ";
  const at = punchedAt(field, picture);
  const punched = at === undefined ? NO_DIGIT : signTable(page, true, field.unixSigns)[bytes[at]!]!;
  if (punched !== NO_DIGIT) characters[at!] = String(punched & ~MINUS);
  const text = unedit(picture, field.scale, characters);
  if (text === undefined) return new Fault("not a number in the form of its picture");
  return readEdited(field, punched !== NO_DIGIT && punched >= MINUS ? `${text}-` : text);
}

function readEdited(field: NumberField, text: string): string | Fault {
  const match = /^ *([+-]?)[ $*]*([+-]?)(\d[\d,]*)?(?:\.(\d*))? *(\+|-|CR|DB)? *$/.exec(text);
  const [, first = "", second = "", grouped = "", fraction, last = ""] = match ?? [];
  const signs = first + second + last;
  const digits = grouped.replaceAll(",", "") + (fraction ?? "");
  if (digits === "" || !/^(\+|-|CR|DB)?$/.test(signs) || (field.freePoint && /[,$*]/.test(text)))
    return new Fault("not a number");
  const negative = signs !== "" && signs !== "+";
  if (negative && !field.signed) return new Fault("a minus sign in an unsigned number");
  if (field.freePoint) return withScale({ digits, negative }, fraction?.length ?? 0);
  // With no point written, the picture's own is implied.
  if (fraction === undefined) return withScale({ digits, negative }, field.scale);
  if (fraction.length > field.scale) return new Fault(`more than ${field.scale} decimal places`);
  return withScale({ digits: digits + "0".repeat(field.scale - fraction.length), negative }, field.scale);
}

function withScale({ digits, negative }: Digits, scale: number): string {
  const significant = (digits + "0".repeat(Math.max(0, -scale))).replace(/^0+/, "");
  const sign = negative && significant ? "-" : "";
  if (scale <= 0) return sign + (significant || "0");
  const padded = significant.padStart(scale + 1, "0");
  return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
}

/** What `readSmall` gives for bytes that are not a number from zero up. */
export const NOT_SMALL = -1;

/** A short number or a flag byte as an integer with no decimal point, without making a string. */
export function readSmall(field: NumberField | FlagsField, bytes: Uint8Array, base: number, page: CodePage): number {
  const start = base + field.position - 1;
  const last = start + field.length - 1;
  let value = 0;
  switch (field.usage) {
    case "packed":
      return readSmallPacked(bytes, start, last);
    case "binary":
      for (let at = start; at <= last; at++) value = value * 256 + bytes[at]!;
      return value;
    case "digits":
      for (let at = last; at >= start; at--) {
        const bit = bytes[at]! - page.zero;
        if (bit !== 0 && bit !== 1) return NOT_SMALL;
        value = value * 2 + bit;
      }
      return value;
    case "edited":
    case "zoned":
      for (let at = start; at <= last; at++) {
        const digit = at === last ? signTable(page, field.signed)[bytes[at]!]! : bytes[at]! - page.zero;
        if (digit < 0 || digit > 9) return NOT_SMALL;
        value = value * 10 + digit;
      }
      return value;
  }
}

function readSmallPacked(bytes: Uint8Array, start: number, last: number): number {
  let value = 0;
  for (let at = start; at < last; at++) {
    const byte = bytes[at]!;
    if (byte > 0x99 || (byte & 15) > 9) return NOT_SMALL;
    value = value * 100 + (byte >> 4) * 10 + (byte & 15);
  }
  const byte = bytes[last]!;
  const sign = byte & 15;
  return byte > 0x9f || sign < 10 || sign === 0xb || sign === 0xd ? NOT_SMALL : value * 10 + (byte >> 4);
}

/** Writes a decimal string into the record that starts at `base`. It never rounds or drops a digit. */
export function writeNumber(
  field: NumberField,
  value: string,
  bytes: Buffer,
  base: number,
  page: CodePage,
): Fault | undefined {
  const scale = field.freePoint ? (value.split(".")[1]?.length ?? 0) : field.scale;
  const parsed = withoutScale(value, scale);
  if (parsed instanceof Fault) return parsed;
  const { digits, negative } = parsed;
  if (negative && !field.signed) return new Fault("cannot be negative");
  const start = base + field.position - 1;
  if (field.picture !== undefined) {
    const text = edit(field.picture, scale, digits, negative);
    if (text === undefined) return new Fault(`does not fit the picture ${field.picture}`);
    bytes.set(page.encode(withMarksOf(field, text)), start);
    const at = punchedAt(field, field.picture);
    if (at !== undefined) punch(bytes, start + at, negative, page);
    return undefined;
  }
  if (field.usage === "edited") {
    const text = withScale({ digits, negative: false }, Math.max(0, scale)).replace(/^0(?=\.)/, "");
    const room = field.length - Number(negative);
    if (text.length > room) return new Fault(`does not fit in ${field.length} characters`);
    bytes.set(page.encode((negative ? "-" : "") + text.padStart(room, "0")), start);
    return undefined;
  }
  if (field.usage === "binary") {
    const whole = BigInt(`${negative ? "-" : ""}0${digits}`);
    const bits = field.length * 8;
    if ((field.signed ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole)) !== whole) {
      return new Fault(`does not fit in ${field.length} binary bytes`);
    }
    bytes.write(
      BigInt.asUintN(bits, whole)
        .toString(16)
        .padStart(bits / 4, "0"),
      start,
      "hex",
    );
    if (field.littleEndian) bytes.subarray(start, start + field.length).reverse();
    return undefined;
  }
  const room = field.usage === "packed" ? field.length * 2 - (field.noSign ? 0 : 1) : field.length;
  if (digits.length > room) return new Fault(`has more than ${room - field.scale} digits before the point`);
  const padded = digits.padStart(room, "0");
  if (field.usage === "packed") {
    bytes.write(padded + (field.noSign ? "" : !field.signed ? "f" : negative ? "d" : "c"), start, "hex");
    return undefined;
  }
  for (let index = 0; index < room; index++) bytes[start + index] = page.zero + padded.charCodeAt(index) - 0x30;
  if (field.signAt !== undefined) {
    bytes.set(page.encode(negative ? "-" : "+"), base + field.signAt - 1);
  } else if (field.signed) {
    punch(bytes, field.signLeading ? start : start + room - 1, negative, page);
  }
  return undefined;
}

/** Puts a sign over the digit at `at`. */
function punch(bytes: Buffer, at: number, negative: boolean, page: CodePage): void {
  const digit = bytes[at]! - page.zero;
  bytes[at] = page.ebcdic ? (negative ? 0xd0 : 0xc0) + digit : (negative ? ASCII_MINUS : ASCII_PLUS).charCodeAt(digit);
}

function withoutScale(value: string, scale: number): Digits | Fault {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?$/.exec(value);
  if (!match) return new Fault("is not a decimal number");
  const [, sign, whole = "", fraction = ""] = match;
  const all = whole + fraction.padEnd(scale, "0");
  const kept = Math.max(0, whole.length + scale);
  if (/[1-9]/.test(all.slice(kept))) {
    return new Fault(scale > 0 ? `has more than ${scale} decimal places` : `must be a multiple of ${10 ** -scale}`);
  }
  const digits = all.slice(0, kept).replace(/^0+/, "");
  return { digits, negative: sign === "-" && digits !== "" };
}
