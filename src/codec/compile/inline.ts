/**
 * Straight-line code for the commonest fields in their commonest state. What is slow on real data is a branch that
 * the processor cannot foresee, such as where a name ends, so these have one branch each: to `otherwise`, a kernel.
 *
 * They read `src` or its view `from` at `p`, write `out` or its view `to` at `o`, and may use `a`, `b`, `n` and `first`.
 */
import type { Tables } from "./kernels.js";
import { NULL, QUOTE } from "./kernels.js";
import type { Bindings, Source } from "./source.js";
import { js, sequence } from "./source.js";

/** Each character has a bit of a 32-bit number, short of the sign. */
export const LONGEST_TEXT = 30;

export function character(bindings: Bindings, { single }: Tables, offset: number, otherwise: Source): Source {
  // Of the two, only `null` has a fourth byte, and bit 30 is one of its bits.
  return js`n = ${bindings.ref(single)}[src[(p + ${offset}) | 0]];
    if (n !== 0) { to.setInt32(o, n, true); o = (o + 3 + (n >> 30)) | 0; } else { ${otherwise} }`;
}

/** Writes every character, with a bit in `n` for each that is no space, then puts the quote after the last of those. */
export function text(bindings: Bindings, tables: Tables, offset: number, length: number, otherwise: Source): Source {
  const pairs = bindings.ref(tables.pairs);
  const pairAt = (at: number): Source =>
    at + 1 < length
      ? js`${pairs}[from.getUint16((p + ${offset + at}) | 0, true)]`
      : js`${pairs}[src[(p + ${offset + at}) | 0] | ${tables.space << 8}]`;
  const steps: Source[] = [];
  for (let at = 0; at < length; at += 4) {
    steps.push(js`a = ${pairAt(at)}; b = ${at + 2 < length ? pairAt(at + 2) : 0};
      to.setInt32((o + ${at + 1}) | 0, (a & 0xffff) | (b << 16), true);
      n |= ((a >> 16) | ((b >> 16) << 2)) << ${at};`);
    if (at === 0) steps.push(js`first = ${QUOTE} | ((a & 0xffff) << 8) | (b << 24);`);
  }
  // Where no character is left, `b` is all ones and turns the first store into `null`.
  return js`n = 0; ${sequence(steps)}
    if (n >= 0) {
      a = Math.clz32(n);
      b = -(a >> 5);
      to.setInt32(o, (first & ~b) | (${NULL} & b), true);
      out[(o + 33 - a - (b & -3)) | 0] = ${QUOTE};
      o = (o + 34 - a - (b & -2)) | 0;
    } else { ${otherwise} }`;
}
