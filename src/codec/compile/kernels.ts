/**
 * The loops that turn one field's bytes into JSON bytes, with no string or object in between.
 *
 * Each reads `src` from `start` to `end`, writes to `out` at `o`, and returns the next output offset.
 * On bytes that are not a valid value it returns `GIVE_UP`, and the record takes the object path, which says why.
 */
import type { Parts } from "../calendar.js";
import { CENTURY_PIVOT, isDate, isTime } from "../calendar.js";
import type { CodePage } from "../code-page.js";
import { MINUS, NO_DIGIT } from "../numbers.js";

export const GIVE_UP = -1;

export const QUOTE = 0x22;
/** `null`, as one little-endian store. */
export const NULL = 0x6c6c756e;
const DASH = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;

/** A code page, arranged for these loops. */
export interface Tables {
  readonly page: CodePage;
  readonly space: number;
  readonly zero: number;
  readonly plus: number;
  readonly minus: number;
  /** A byte's character where JSON writes it as one byte, and 0 otherwise. */
  readonly plain: Uint8Array;
  /** Every byte's character as JSON writes it. */
  readonly spelled: readonly Buffer[];
  /** The whole JSON of a one-byte field where that fits four bytes, as `"A"` and `null` do, and 0 otherwise. */
  readonly single: Int32Array;
  /**
   * For two bytes read as one little-endian number: their two characters, and above those a bit for each that is
   * not a space. All the upper bits are set if either is not plain.
   */
  readonly pairs: Int32Array;
}

const known = new WeakMap<CodePage, Tables>();

export function tablesFor(page: CodePage): Tables {
  return known.get(page) ?? known.set(page, makeTables(page)).get(page)!;
}

function makeTables(page: CodePage): Tables {
  const spelled = Array.from(page.characters, (character) => Buffer.from(JSON.stringify(character).slice(1, -1)));
  const plain = Uint8Array.from(spelled, (bytes) => (bytes.length === 1 ? bytes[0]! : 0));
  const [plus = 0, minus = 0] = page.encode("+-");
  const single = Int32Array.from(plain, (character, byte) => {
    if (page.isBlank(Uint8Array.of(byte), 0, 1)) return NULL;
    return character && QUOTE | (character << 8) | (QUOTE << 16);
  });
  const pairs = new Int32Array(0x10000).fill(-1);
  const plainBytes = [...plain.keys()].filter((byte) => plain[byte] !== 0);
  for (const first of plainBytes) {
    const low = plain[first]! | (first === page.space ? 0 : 0x10000);
    for (let index = 0; index < plainBytes.length; index++) {
      const second = plainBytes[index]!;
      pairs[first | (second << 8)] = low | (plain[second]! << 8) | (second === page.space ? 0 : 0x20000);
    }
  }
  return { page, space: page.space, zero: page.zero, plus, minus, plain, spelled, single, pairs };
}

function writeNull(out: Uint8Array, o: number): number {
  out[o] = 0x6e;
  out[o + 1] = 0x75;
  out[o + 2] = 0x6c;
  out[o + 3] = 0x6c;
  return o + 4;
}

/** For a field that is not a valid value: null if it is blank. */
export function blank(t: Tables, src: Uint8Array, start: number, end: number, out: Uint8Array, o: number): number {
  return t.page.isBlank(src, start, end) ? writeNull(out, o) : GIVE_UP;
}

export function text(t: Tables, src: Uint8Array, start: number, end: number, out: Uint8Array, o: number): number {
  const { space, plain } = t;
  let last = end;
  while (last > start && (src[last - 1] === space || src[last - 1] === 0)) last--;
  if (last === start || (src[start] === 0xff && t.page.isBlank(src, start, end))) return writeNull(out, o);
  out[o++] = QUOTE;
  for (let at = start; at < last; at++) {
    const character = plain[src[at]!]!;
    if (character !== 0) out[o++] = character;
    else o = copy(t.spelled[src[at]!]!, out, o);
  }
  out[o] = QUOTE;
  return o + 1;
}

export function wideCusip(t: Tables, src: Uint8Array, start: number, end: number, out: Uint8Array, o: number): number {
  const from = t.page.isPadding(src, start + 9, end) ? start : start + 2;
  return text(t, src, from, from + 9, out, o);
}

const HEX_DIGITS = Buffer.from("0123456789abcdef");

export function hex(_: Tables, src: Uint8Array, start: number, end: number, out: Uint8Array, o: number): number {
  out[o++] = QUOTE;
  for (let at = start; at < end; at++) {
    out[o++] = HEX_DIGITS[src[at]! >> 4]!;
    out[o++] = HEX_DIGITS[src[at]! & 15]!;
  }
  out[o] = QUOTE;
  return o + 1;
}

export function key(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  o: number,
  orText: number,
): number {
  let isText = orText === 1;
  let isBlank = src[start] === t.space || src[start] === 0 || src[start] === 0xff;
  for (let at = start; at < end; at++) {
    const character = t.plain[src[at]!]!;
    isText &&= (character >= ZERO && character < COLON) || (character >= 0x41 && character <= 0x5a);
    isBlank &&= src[at] === src[start];
  }
  if (isText) return text(t, src, start, end, out, o);
  return isBlank || !t.page.ebcdic ? writeNull(out, o) : hex(t, src, start, end, out, o);
}

export function copy(bytes: Uint8Array, out: Uint8Array, o: number): number {
  if (bytes.length > 24) out.set(bytes, o);
  else for (let at = 0; at < bytes.length; at++) out[o + at] = bytes[at]!;
  return o + bytes.length;
}

/** The digits of the number being written, as values from 0 to 9. Room for the longest number that a layout may have. */
const digits = new Uint8Array(1024);

/** Writes `digits[0..count]`, in quotes unless `quoted` is 0. */
function number(count: number, negative: boolean, scale: number, quoted: number, out: Uint8Array, o: number): number {
  let first = 0;
  while (first < count && digits[first] === 0) first++;
  out[o] = QUOTE;
  o += quoted;
  if (negative && first < count) out[o++] = DASH;
  const point = scale > 0 ? count - scale : count;
  if (first >= point) out[o++] = ZERO;
  for (let at = first; at < point; at++) out[o++] = ZERO + digits[at]!;
  if (scale > 0) {
    out[o++] = POINT;
    for (let at = point; at < count; at++) out[o++] = at < 0 ? ZERO : ZERO + digits[at]!;
  } else if (first < count) {
    for (let zeros = scale; zeros < 0; zeros++) out[o++] = ZERO;
  }
  out[o] = QUOTE;
  return o + quoted;
}

/** `signAt` is the digit that carries the sign, or a byte outside the digits that holds `+` or `-`. */
export function zoned(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  o: number,
  scale: number,
  quoted: number,
  signAt: number,
  signs: Uint8Array,
): number {
  const { zero } = t;
  let negative = false;
  let sum = 0;
  for (let at = start; at < end; at++) {
    let digit = src[at]! - zero;
    if (at === signAt) {
      digit = signs[src[at]!]!;
      negative = digit >= MINUS;
      if (digit !== NO_DIGIT) digit &= 15;
    }
    if (digit < 0 || digit > 9) return blank(t, src, start, end, out, o);
    digits[at - start] = digit;
    sum += digit;
  }
  if (signAt < start || signAt >= end) {
    const sign = src[signAt];
    negative = sign === t.minus;
    if (!negative && sign !== t.plus && !(sign === t.space && sum === 0)) return GIVE_UP;
  }
  return number(end - start, negative, scale, quoted, out, o);
}

export function packed(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  o: number,
  scale: number,
  quoted: number,
  signed: number,
): number {
  let count = 0;
  for (let at = start; at < end - 1; at++) {
    const byte = src[at]!;
    if (byte > 0x99 || (byte & 15) > 9) return blank(t, src, start, end, out, o);
    digits[count++] = byte >> 4;
    digits[count++] = byte & 15;
  }
  const last = src[end - 1]!;
  const sign = last & 15;
  const negative = sign === 0xb || sign === 0xd;
  if (last > 0x9f || sign < 10 || (negative && signed === 0)) return blank(t, src, start, end, out, o);
  digits[count++] = last >> 4;
  return number(count, negative, scale, quoted, out, o);
}

/** Converts by long multiplication, which is exact at any length. */
export function binary(
  _: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  o: number,
  scale: number,
  quoted: number,
  signed: number,
): number {
  const negative = signed === 1 && src[start]! >= 0x80;
  const count = (((end - start) * 5) >> 1) + 1;
  for (let at = 0; at < count; at++) digits[at] = 0;
  for (let at = start; at < end; at++) {
    // A negative number's magnitude is its complement plus one.
    let carry = negative ? 255 - src[at]! + (at === end - 1 ? 1 : 0) : src[at]!;
    for (let place = count - 1; place >= 0; place--) {
      const sum = digits[place]! * 256 + carry;
      carry = (sum / 10) | 0;
      digits[place] = sum - carry * 10;
    }
  }
  return number(count, negative, scale, quoted, out, o);
}

/** Two digits as a number, or -1. */
function pair(src: Uint8Array, at: number, zero: number): number {
  const tens = src[at]! - zero;
  const units = src[at + 1]! - zero;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : -1;
}

function writePair(before: number, value: number, out: Uint8Array, o: number): number {
  const tens = (value / 10) | 0;
  out[o] = before;
  out[o + 1] = ZERO + tens;
  out[o + 2] = ZERO + value - tens * 10;
  return o + 3;
}

function hasSeparators(t: Tables, src: Uint8Array, start: number, parts: Parts): boolean {
  for (const [at, separator] of parts.separators) {
    if (t.plain[src[start + at]!] !== separator.charCodeAt(0)) return false;
  }
  return true;
}

export function date(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  o: number,
  parts: Parts,
): number {
  const years = pair(src, start + parts.first + (parts.shortYear ? 0 : 2), t.zero);
  const century = parts.shortYear ? (years < CENTURY_PIVOT ? 20 : 19) : pair(src, start + parts.first, t.zero);
  const month = pair(src, start + parts.second, t.zero);
  const day = parts.third < 0 ? 1 : pair(src, start + parts.third, t.zero);
  if (years < 0 || century < 0 || !isDate(century * 100 + years, month, day) || !hasSeparators(t, src, start, parts)) {
    for (let at = start; at < end; at++) if (src[at] !== t.zero) return blank(t, src, start, end, out, o);
    return writeNull(out, o);
  }
  o = writePair(QUOTE, century, out, o);
  o = writePair(out[o - 1]!, years, out, o - 1);
  o = writePair(DASH, month, out, o);
  if (parts.third >= 0) o = writePair(DASH, day, out, o);
  out[o] = QUOTE;
  return o + 1;
}

export function time(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  o: number,
  parts: Parts,
): number {
  const hour = pair(src, start + parts.first, t.zero);
  const minute = pair(src, start + parts.second, t.zero);
  const second = pair(src, start + parts.third, t.zero);
  if ((hour | minute | second) < 0 || !isTime(hour, minute, second) || !hasSeparators(t, src, start, parts)) {
    return blank(t, src, start, end, out, o);
  }
  o = writePair(COLON, second, out, writePair(COLON, minute, out, writePair(QUOTE, hour, out, o)));
  out[o] = QUOTE;
  return o + 1;
}

/** Writes a whole number from zero up, and below 2^31. */
export function counter(value: number, out: Uint8Array, o: number): number {
  let count = 1;
  for (let rest = value; rest >= 10; rest = (rest / 10) | 0) count++;
  for (let at = o + count - 1, rest = value; at >= o; at--, rest = (rest / 10) | 0) out[at] = ZERO + (rest % 10);
  return o + count;
}
