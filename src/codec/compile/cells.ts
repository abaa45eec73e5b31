/** Code that writes one field's value as bytes, in JSON or in a dialect of rows. */
import type { Leaf } from "../fields.js";
import type { Value } from "../layout.js";
import type { Code } from "./code.js";
import { checked } from "./code.js";
import * as inline from "./inline.js";
import { GIVE_UP, OVERRUN, Words } from "./kernels/bytes.js";
import { text, wideCusip } from "./kernels/text.js";
import { BLANK, isLenient, isText, kernelCall, spanOf, stateOf, valueReader } from "./leaves.js";
import type { Source } from "./source.js";
import { js } from "./source.js";
import type { Tables } from "./tables.js";

/** Enough for any sign, point, exponent or scale. */
const RARE_ROOM = 128;

/** A control character takes six bytes in JSON, and words may be escaped twice over. */
function roomFor(field: Leaf): number {
  const words =
    field.kind === "meaning" ? field.of.codes : field.kind === "flags" ? Object.keys(field.bits) : undefined;
  return (
    field.length * 6 +
    (isText(field) ? OVERRUN : RARE_ROOM) +
    (words ? 2 * Buffer.byteLength(JSON.stringify(words)) : 0)
  );
}

export function compileCell(code: Code, tables: Tables, field: Leaf): void {
  if (isText(field)) return compileText(code, tables, field);
  const spell = (value: Value): string => tables.spelling.cell(value);
  const kernel = kernelCall(code, tables, field, js`out, o`);
  if (!kernel) return compileSpelt(code, tables, field, spell);
  if (!isLenient(field, tables.page)) return code.step(kernel, roomFor(field));
  code.step(js`(n = ${kernel}) >= 0 ? n : ${byValue(code, tables, field, spell)}`, roomFor(field));
}

/** Writes what `spell` makes of the value. Where the field has few states, each is spelt once, when it is first met. */
export function compileSpelt(
  code: Code,
  tables: Tables,
  field: Leaf,
  spell: (value: Value) => string,
  room: number = 0,
): void {
  const state = stateOf(code, tables.page, field);
  const otherwise = byValue(code, tables, field, spell);
  if (!state) return code.step(otherwise, roomFor(field) + room);
  const read = valueReader(field, tables.page);
  const known = new Array<Words | undefined>(BLANK + 1).fill(undefined);
  const learn = (each: number, src: Buffer, p: number): Words => (known[each] = new Words(spell(read(src, p) ?? null)));
  const words = js`(${code.ref(known)}[n] ?? ${code.ref(learn)}(n, src, p))`;
  code.step(js`(n = ${state}) >= 0 ? ${words}.write(to, o) : ${otherwise}`, roomFor(field) + room);
}

function byValue(code: Code, { page }: Tables, field: Leaf, spell: (value: Value) => string): Source {
  const read = valueReader(field, page);
  const write = (src: Buffer, p: number, out: Buffer, o: number): number => {
    const value = read(src, p);
    return value === undefined ? GIVE_UP : o + out.write(spell(value), o);
  };
  return js`${code.ref(write)}(src, p, out, o)`;
}

function compileText(code: Code, tables: Tables, field: Leaf): void {
  const { kind, position, length } = field;
  const isWide = kind === "cusip" && length === 12;
  const kernel = checked(
    js`${code.ref(isWide ? wideCusip : text)}(${code.ref(tables)}, src, ${spanOf(field)}, out, o)`,
  );
  if (isWide || length > inline.LONGEST_TEXT) code.emit(kernel, roomFor(field));
  else if (length === 1) code.emit(inline.character(code, tables, position - 1, kernel), roomFor(field));
  else code.emit(inline.text(code, tables, position - 1, length, kernel), roomFor(field));
}
