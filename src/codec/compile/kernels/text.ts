/** Kernels for text and keys. */
import type { Tables } from "../tables.js";
import { GUARDED, QUOTES } from "../tables.js";
import { QUOTE, writeNull } from "./bytes.js";

export function text(t: Tables, src: Uint8Array, start: number, end: number, out: Buffer, o: number): number {
  const { space, narrow, traits } = t;
  let last = end;
  while (last > start && (src[last - 1] === space || src[last - 1] === 0)) last--;
  if (last === start || (src[start] === 0xff && t.page.isBlank(src, start, end))) return writeNull(t, out, o);
  let { quoted } = t;
  if (quoted === 0) {
    let first = start;
    while (src[first] === space) first++;
    if (traits[src[first]!]! & GUARDED) return o + out.write(t.spelling.cell(t.page.decode(src, start, last)), o);
    for (let at = first; at < last; at++) quoted |= traits[src[at]!]! & QUOTES;
  }
  out[o] = QUOTE;
  o += quoted;
  for (let at = start; at < last; at++) {
    const character = narrow[src[at]!]!;
    if (character !== 0) out[o++] = character;
    else for (const byte of t.spelled[src[at]!]!) out[o++] = byte;
  }
  out[o] = QUOTE;
  return o + quoted;
}

/** Where the nine characters of a CUSIP start in a field of twelve. */
export function cusipStart({ page }: Tables, src: Uint8Array, start: number): number {
  return page.isPadding(src, start + 9, start + 12) ? start : start + 2;
}

export function wideCusip(t: Tables, src: Uint8Array, start: number, _: number, out: Buffer, o: number): number {
  const from = cusipStart(t, src, start);
  return text(t, src, from, from + 9, out, o);
}

const HEX_DIGITS = Buffer.from("0123456789abcdef");

export function hex({ quoted }: Tables, src: Uint8Array, start: number, end: number, out: Buffer, o: number): number {
  out[o] = QUOTE;
  o += quoted;
  for (let at = start; at < end; at++) {
    out[o++] = HEX_DIGITS[src[at]! >> 4]!;
    out[o++] = HEX_DIGITS[src[at]! & 15]!;
  }
  out[o] = QUOTE;
  return o + quoted;
}

export function key(
  t: Tables,
  src: Uint8Array,
  start: number,
  end: number,
  out: Buffer,
  o: number,
  orText: number,
): number {
  let isText = orText === 1;
  let isBlank = src[start] === t.space || src[start] === 0 || src[start] === 0xff;
  for (let at = start; at < end; at++) {
    const character = t.narrow[src[at]!]!;
    isText &&= (character >= 0x30 && character <= 0x39) || (character >= 0x41 && character <= 0x5a);
    isBlank &&= src[at] === src[start];
  }
  if (isText) return text(t, src, start, end, out, o);
  return isBlank || !t.page.ebcdic ? writeNull(t, out, o) : hex(t, src, start, end, out, o);
}
