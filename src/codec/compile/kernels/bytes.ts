/**
 * Kernels are the loops that turn one field's bytes into a cell's bytes, with no string or object in between.
 *
 * Each reads `src` from `start` to `end`, writes to `out` at `o`, and returns the next output offset.
 * On bytes that are not a valid value it returns `GIVE_UP`, and the record goes to the reference decoder, which says why.
 * This file has what they share.
 */
import type { Tables } from "../tables.js";

export const GIVE_UP = -1;
/** A wide store may run this far past the text that it writes. */
export const OVERRUN = 8;

export const QUOTE = 0x22;
export const DASH = 0x2d;
export const ZERO = 0x30;

export function writeNull({ nullWord, nullLength }: Tables, out: Uint8Array, o: number): number {
  out[o] = nullWord;
  out[o + 1] = nullWord >> 8;
  out[o + 2] = nullWord >> 16;
  out[o + 3] = nullWord >> 24;
  return o + nullLength;
}

/** For a field that is not a valid value: null if it is blank. */
export function blank(t: Tables, src: Uint8Array, start: number, end: number, out: Uint8Array, o: number): number {
  return t.page.isBlank(src, start, end) ? writeNull(t, out, o) : GIVE_UP;
}

/** Text that is copied eight bytes at a time, as doubles. No UTF-8 spells a NaN, whose bits would not be kept. */
export class Words {
  readonly length: number;
  readonly doubles: number[] = [];

  constructor(text: string | Buffer) {
    this.length = Buffer.byteLength(text);
    const bytes = Buffer.from(text.toString() + " ".repeat(OVERRUN));
    for (let at = 0; at < this.length; at += 8) this.doubles.push(bytes.readDoubleLE(at));
  }

  write(to: DataView, o: number): number {
    const { doubles } = this;
    for (let index = 0; index < doubles.length; index++) to.setFloat64(o + index * 8, doubles[index]!, true);
    return o + this.length;
  }
}

/** Writes a whole number from zero up, and below 2^31. */
export function counter(value: number, out: Uint8Array, o: number): number {
  let count = 1;
  for (let limit = 10; value >= limit; limit *= 10) count++;
  for (let at = o + count - 1, rest = value | 0; at >= o; at--) {
    const tens = (rest / 10) | 0;
    out[at] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return o + count;
}
