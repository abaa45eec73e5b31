/**
 * Straight-line code for the commonest fields in their commonest state. What is slow on real data is a branch that
 * the processor cannot foresee, such as where a name ends, so these have one branch each: to `otherwise`, a kernel.
 */
import type { Code } from "./code.js";
import { QUOTE } from "./kernels/bytes.js";
import type { Source } from "./source.js";
import { js, sequence } from "./source.js";
import type { Tables } from "./tables.js";

/** Each character has a bit of a 32-bit number, short of the sign. */
export const LONGEST_TEXT = 30;

export function character(code: Code, { single }: Tables, offset: number, otherwise: Source): Source {
  // The cell is as long as the bytes that are not zero.
  return js`n = ${code.ref(single)}[src[(p + ${offset}) | 0]];
    if (n >= 0) { to.setInt32(o, n, true); o = (o + ((39 - Math.clz32(n)) >> 3)) | 0; } else { ${otherwise} }`;
}

/** Writes every character, with a bit in `n` for each that is no space, then ends the cell after the last of those. */
export function text(code: Code, tables: Tables, offset: number, length: number, otherwise: Source): Source {
  const { quoted, nullWord, nullLength } = tables;
  const pairs = code.ref(tables.pairs);
  const pairAt = (at: number): Source =>
    at + 1 < length
      ? js`${pairs}[from.getUint16((p + ${offset + at}) | 0, true)]`
      : js`${pairs}[src[(p + ${offset + at}) | 0] | ${tables.space << 8}]`;
  const steps: Source[] = [];
  for (let at = 0; at < length; at += 4) {
    steps.push(js`a = ${pairAt(at)}; b = ${at + 2 < length ? pairAt(at + 2) : 0};
      to.setInt32((o + ${at + quoted}) | 0, (a & 0xffff) | (b << 16), true);
      n |= ((a >> 16) | ((b >> 16) << 2)) << ${at};`);
    if (at === 0) steps.push(js`first = (((a & 0xffff) | (b << 16)) << ${8 * quoted}) | ${QUOTE * quoted};`);
  }
  // Where no character is left, `b` is all ones and turns the first store into null.
  return js`n = 0; ${sequence(steps)}
    if (n >= 0) {
      a = Math.clz32(n);
      b = -(a >> 5);
      to.setInt32(o, (first & ~b) | (${nullWord} & b), true);
      ${quoted ? js`out[(o + 33 - a + (b & ${nullLength - 1})) | 0] = ${QUOTE};` : js``}
      o = (o + ${32 + 2 * quoted} - a + (b & ${nullLength - 2 * quoted})) | 0;
    } else { ${otherwise} }`;
}
