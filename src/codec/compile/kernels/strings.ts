/** Bytes to strings. Each is a string of its own: a slice of a longer one would keep all of that in memory. */
import { Bindings, js, list } from "../source.js";
import type { Tables } from "../tables.js";

/** `units` has the character code of each byte. */
type Maker = (units: Uint16Array, bytes: Uint8Array, start: number) => string;

const LONGEST = 32;

/** A call with a fixed count of arguments is the quickest way to a short string, so each length has a function. */
const makers = new Array<Maker | undefined>(LONGEST + 1).fill(undefined);

function makerOf(length: number): Maker {
  const codes = Array.from({ length }, (_, at) => js`units[bytes[(start + ${at}) | 0]]`);
  return new Bindings().evaluate(js`(units, bytes, start) => String.fromCharCode(${list(codes)})`) as Maker;
}

export function stringOf(units: Uint16Array, bytes: Uint8Array, start: number, end: number): string {
  const length = Math.min(end - start, LONGEST);
  let text = (makers[length] ??= makerOf(length))(units, bytes, start);
  for (let at = start + length; at < end; at += LONGEST)
    text += stringOf(units, bytes, at, Math.min(end, at + LONGEST));
  return text;
}

export function textOf(t: Tables, units: Uint16Array, src: Uint8Array, start: number, end: number): string | null {
  const { space } = t;
  let last = end;
  while (last > start && (src[last - 1] === space || src[last - 1] === 0)) last--;
  if (last === start || (src[start] === 0xff && t.page.isBlank(src, start, end))) return null;
  return stringOf(units, src, start, last);
}
