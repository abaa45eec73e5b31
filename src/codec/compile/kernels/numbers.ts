/**
 * Kernels for numbers. `scale` is from 0 to the count of digits, and `quoted` is 0 or 1.
 *
 * The processor cannot foresee a sign or where the leading zeros end, so neither is a branch: a character is always
 * stored, and the offset moves past it only if it counts.
 */
import { MINUS, NO_DIGIT } from "../../numbers.js";
import type { Tables } from "../tables.js";
import { blank, DASH, GIVE_UP, QUOTE, ZERO } from "./bytes.js";

const POINT = 0x2e;

/** Ends a number whose minus, if any, is at `signAt`. Zero has none. */
function close(out: Uint8Array, signAt: number, o: number, minus: number, seen: number, quoted: number): number {
  if (minus & ((seen - 1) >>> 31)) out.copyWithin(signAt, signAt + 1, o--);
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
  from: number,
  scale: number,
  quoted: number,
  signAt: number,
  signs: Uint8Array,
): number {
  const { zero } = t;
  const sign = src[signAt]!;
  const isApart = signAt < start || signAt >= end;
  const punched = isApart ? 0 : signs[sign]!;
  if (punched === NO_DIGIT) return blank(t, src, start, end, out, from);
  const minus = isApart ? Number(sign === t.minus) : (punched & MINUS) >> 4;
  out[from] = QUOTE;
  out[from + quoted] = DASH;
  let o = from + quoted + minus;
  let seen = 0;
  let at = start;
  for (; at < end - scale; at++) {
    const digit = at === signAt ? punched & 15 : (src[at]! - zero) & 255;
    if (digit > 9) return blank(t, src, start, end, out, from);
    seen |= digit;
    out[o] = ZERO + digit;
    o += (seen + 15) >> 4;
  }
  out[o] = ZERO;
  o += (seen - 1) >>> 31;
  if (scale > 0) out[o++] = POINT;
  for (; at < end; at++) {
    const digit = at === signAt ? punched & 15 : (src[at]! - zero) & 255;
    if (digit > 9) return blank(t, src, start, end, out, from);
    seen |= digit;
    out[o++] = ZERO + digit;
  }
  if (isApart && minus === 0 && sign !== t.plus && !(sign === t.space && seen === 0)) return GIVE_UP;
  return close(out, from + quoted, o, minus, seen, quoted);
}

/** A bit for each half-byte that is a plus sign, and for each that is a minus. */
const PLUS_SIGNS = (1 << 0xa) | (1 << 0xc) | (1 << 0xe) | (1 << 0xf);
const MINUS_SIGNS = (1 << 0xb) | (1 << 0xd);

export function packed(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Uint8Array,
  from: number,
  scale: number,
  quoted: number,
  signed: number,
): number {
  const sign = src[end - 1]! & 15;
  const minus = (MINUS_SIGNS >> sign) & signed;
  if ((((PLUS_SIGNS >> sign) & 1) | minus) === 0) return blank(t, src, start, end, out, from);
  out[from] = QUOTE;
  out[from + quoted] = DASH;
  let o = from + quoted + minus;
  let seen = 0;
  // Half-bytes are counted from the field's start.
  const count = (end - start) * 2 - 1;
  let half = 0;
  for (; half < count - scale; half++) {
    const digit = (src[start + (half >> 1)]! >> ((~half & 1) << 2)) & 15;
    if (digit > 9) return blank(t, src, start, end, out, from);
    seen |= digit;
    out[o] = ZERO + digit;
    o += (seen + 15) >> 4;
  }
  out[o] = ZERO;
  o += (seen - 1) >>> 31;
  if (scale > 0) out[o++] = POINT;
  for (; half < count; half++) {
    const digit = (src[start + (half >> 1)]! >> ((~half & 1) << 2)) & 15;
    if (digit > 9) return blank(t, src, start, end, out, from);
    seen |= digit;
    out[o++] = ZERO + digit;
  }
  return close(out, from + quoted, o, minus, seen, quoted);
}

/** How many digits `binary` makes of so many bytes. */
export function binaryDigits(length: number): number {
  return ((length * 5) >> 1) + 1;
}

/** Room for the longest number that a layout may have. */
const digits = new Uint8Array(1024);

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
  const count = binaryDigits(end - start);
  for (let at = 0; at < count; at++) digits[at] = 0;
  let first = count;
  for (let at = start; at < end; at++) {
    // A negative number's magnitude is its complement plus one.
    let carry = negative ? 255 - src[at]! + (at === end - 1 ? 1 : 0) : src[at]!;
    let place = count;
    while (place > first || carry > 0) {
      const sum = digits[--place]! * 256 + carry;
      carry = (sum / 10) | 0;
      digits[place] = sum - carry * 10;
    }
    first = place;
  }
  out[o] = QUOTE;
  o += quoted;
  if (negative) out[o++] = DASH;
  const point = count - scale;
  if (first >= point) out[o++] = ZERO;
  for (let at = first; at < point; at++) out[o++] = ZERO + digits[at]!;
  if (scale > 0) out[o++] = POINT;
  for (let at = point; at < count; at++) out[o++] = ZERO + digits[at]!;
  out[o] = QUOTE;
  return o + quoted;
}
