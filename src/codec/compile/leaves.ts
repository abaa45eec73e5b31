/** Which kernel reads a field. What has none is read by the reference's own `readLeaf`. */
import { isJulian, partsOf } from "../calendar.js";
import type { CodePage } from "../code-page.js";
import type { FlagsField, Leaf, MarkerField, NumberField } from "../fields.js";
import { carrierOf } from "../fields.js";
import type { Value } from "../layout.js";
import { readLeaf } from "../leaf.js";
import { Fault, readSmall, signTable } from "../numbers.js";
import type { Code } from "./code.js";
import { date, time } from "./kernels/calendar.js";
import { binary, binaryDigits, packed, zoned } from "./kernels/numbers.js";
import { hex, key } from "./kernels/text.js";
import type { Source } from "./source.js";
import { js } from "./source.js";
import type { Tables } from "./tables.js";

type Kernel = (...args: never[]) => number;

export function spanOf({ position, length }: Leaf): Source {
  return js`(p + ${position - 1}) | 0, (p + ${position - 1 + length}) | 0`;
}

export function isText(field: Leaf): boolean {
  return !field.stored && ["text", "code", "id", "cusip"].includes(field.kind);
}

/** A call of the kernel for a number, date, time or key, which writes to `into`: a buffer and an offset. */
export function kernelCall(code: Code, tables: Tables, declared: Leaf, into: Source): Source | undefined {
  const field = "usage" in declared ? carrierOf(declared, tables.page.ebcdic) : declared;
  const call = (kernel: Kernel, more: Source): Source =>
    js`${code.ref(kernel)}(${code.ref(tables)}, src, ${spanOf(field)}, ${into}, ${more})`;
  if (declared.stored || field.stored) return undefined;
  switch (field.kind) {
    case "date":
    case "time":
      return field.orderBy || isJulian(field) ? undefined : call({ date, time }[field.kind], code.ref(partsOf(field)));
    case "hex":
      if (field.ebcdicOnly) return call(key, js`${Number(field.orText === true)}`);
      return field.orText ? undefined : call(hex, js``);
    case "decimal":
    case "count": {
      if (!hasKernel(field) || (declared.kind === "count" && field.scale !== 0)) return undefined;
      const form = js`${field.scale}, ${declared.kind === "count" ? 0 : tables.quoted}`;
      if (field.usage !== "zoned")
        return call(field.usage === "packed" ? packed : binary, js`${form}, ${Number(field.signed)}`);
      const signAt = field.signAt ?? (field.signLeading ? field.position : field.position + field.length - 1);
      return call(
        zoned,
        js`${form}, p + ${signAt - 1}, ${code.ref(signTable(tables.page, field.signed, field.unixSigns))}`,
      );
    }
    default:
      return undefined;
  }
}

function hasKernel({ usage, length, scale, littleEndian, noSign, picture }: NumberField): boolean {
  if (usage === "edited" || littleEndian || noSign || picture !== undefined) return false;
  return scale >= 0 && scale <= { zoned: length, packed: length * 2 - 1, binary: binaryDigits(length) }[usage];
}

/** Whether the field has values that its kernel gives up on. They cost the time of one field, and not of the record. */
export function isLenient(declared: Leaf, { ebcdic }: CodePage): boolean {
  if (!("scale" in declared)) return false;
  const { padded, blankIsPlus } = carrierOf(declared, ebcdic);
  return padded !== undefined || blankIsPlus === true;
}

/** Gives the field's value in the record at `p`, or undefined if it has a problem. */
export function valueReader(declared: Leaf, page: CodePage): (src: Buffer, p: number) => Value | undefined {
  const field = "usage" in declared ? carrierOf(declared, page.ebcdic) : declared;
  return (src, p) => {
    const value = readLeaf(field, src, p, page);
    if (value instanceof Fault) return undefined;
    return declared.kind === "count" && value !== null ? Number(value) : value;
  };
}

/** The state of a flag byte, a marker or a meaning that is null. Its other states are from 0 to 255. */
export const BLANK = 256;

/** An expression for the field's state, for a field that has few. It is negative where the reference must say. */
export function stateOf(code: Code, page: CodePage, field: Leaf): Source | undefined {
  if (field.stored) return undefined;
  if (field.kind === "meaning") return field.of.length === 1 ? js`src[(p + ${field.position - 1}) | 0]` : undefined;
  if (field.kind === "flags")
    return js`${code.ref(flagState)}(${code.ref(carrierOf(field, page.ebcdic))}, src, p, ${code.ref(page)})`;
  if (field.kind !== "marker") return undefined;
  return js`${code.ref(markerState)}(${code.ref(carrierOf(field.of, page.ebcdic))}, ${field.equals}, src, p, ${code.ref(page)})`;
}

function blankState({ position, length }: Leaf, src: Buffer, p: number, page: CodePage): number {
  return page.isBlank(src, p + position - 1, p + position - 1 + length) ? BLANK : -1;
}

function flagState(field: FlagsField, src: Buffer, p: number, page: CodePage): number {
  const byte = readSmall(field, src, p, page);
  return byte >= 0 && byte <= 255 ? byte : blankState(field, src, p, page);
}

function markerState(of: MarkerField["of"], equals: number, src: Buffer, p: number, page: CodePage): number {
  const value = readSmall(of, src, p, page);
  return value >= 0 ? Number(value === equals) : blankState(of, src, p, page);
}
