/** The kernel for a list or an object in a row. */
import type { Tables } from "../tables.js";
import { QUOTES } from "../tables.js";
import { GIVE_UP, QUOTE } from "./bytes.js";

const BACKSLASH = 0x5c;
const LETTER_U = 0x75;

/** Turns the JSON in `out` from `start` to `end` into a cell, at most twice as long. `t` is for an ASCII code page. */
export function nested({ narrow, spelled, traits }: Tables, out: Buffer, start: number, end: number): number {
  let quoted = 0;
  let growth = 0;
  for (let at = start; at < end; at++) {
    const byte = out[at]!;
    if (byte > 0x7f) continue;
    // A dialect may have its own way with the characters that JSON gives by number.
    if (byte === BACKSLASH && out[at + 1] === LETTER_U) return GIVE_UP;
    quoted |= traits[byte]! & QUOTES;
    if (narrow[byte] === 0) growth += spelled[byte]!.length - 1;
  }
  if (growth + quoted === 0) return end;
  const next = end + growth + 2 * quoted;
  let o = next - quoted;
  out[o] = QUOTE;
  for (let at = end - 1; at >= start; at--) {
    const byte = out[at]!;
    if (byte > 0x7f || narrow[byte] !== 0) out[--o] = byte;
    else for (let bytes = spelled[byte]!, index = bytes.length; index > 0;) out[--o] = bytes[--index]!;
  }
  if (quoted) out[start] = QUOTE;
  return next;
}
