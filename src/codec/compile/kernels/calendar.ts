/** Kernels for dates and times. */
import type { Parts } from "../../calendar.js";
import { CENTURY_PIVOT, isDate, isTime } from "../../calendar.js";
import type { Tables } from "../tables.js";
import { blank, DASH, QUOTE, writeNull, ZERO } from "./bytes.js";

const COLON = 0x3a;

/** Two digits as a number, or -1. */
function pair(src: Uint8Array, at: number, zero: number): number {
  const tens = src[at]! - zero;
  const units = src[at + 1]! - zero;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : -1;
}

function writePair(value: number, out: Uint8Array, o: number): number {
  const tens = (value / 10) | 0;
  out[o] = ZERO + tens;
  out[o + 1] = ZERO + value - tens * 10;
  return o + 2;
}

function hasSeparators(t: Tables, src: Uint8Array, start: number, parts: Parts): boolean {
  for (const [at, separator] of parts.separators) {
    if (t.page.characters[src[start + at]!] !== separator) return false;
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
    return writeNull(t, out, o);
  }
  out[o] = QUOTE;
  o = writePair(years, out, writePair(century, out, o + t.quoted));
  out[o] = DASH;
  o = writePair(month, out, o + 1);
  out[o] = DASH;
  if (parts.third >= 0) o = writePair(day, out, o + 1);
  out[o] = QUOTE;
  return o + t.quoted;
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
  out[o] = QUOTE;
  o = writePair(hour, out, o + t.quoted);
  out[o] = COLON;
  o = writePair(minute, out, o + 1);
  out[o] = COLON;
  o = writePair(second, out, o + 1);
  out[o] = QUOTE;
  return o + t.quoted;
}
