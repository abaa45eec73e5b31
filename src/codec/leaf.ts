/** The value of a field that has no others inside it. */
import { inOrder, parseCalendar } from "./calendar.js";
import type { CodePage } from "./code-page.js";
import type { FlagsField, HexField, Leaf } from "./fields.js";
import { carrierOf } from "./fields.js";
import { readFloat } from "./floats.js";
import type { Value } from "./layout.js";
import { readNational } from "./national.js";
import { Fault, NOT_SMALL, readNumber, readSmall } from "./numbers.js";
import { readStored } from "./stored.js";

export function readLeaf(field: Leaf, bytes: Buffer, base: number, page: CodePage): Value | Fault {
  return field.stored ? readStored(field, bytes, base, page, readPlain) : readPlain(field, bytes, base, page);
}

export function readPlain(field: Leaf, bytes: Buffer, base: number, page: CodePage): Value | Fault {
  const start = base + field.position - 1;
  const end = start + field.length;
  switch (field.kind) {
    case "text":
    case "code":
    case "id":
      return readText(bytes, start, end, page);
    case "hex":
      return readHex(field, bytes, start, page);
    case "national":
      return readNational(field, bytes, start, page);
    case "cusip":
      return field.length === 9 || page.isPadding(bytes, start + 9, end)
        ? readText(bytes, start, start + 9, page)
        : readText(bytes, start + 2, end - 1, page);
    case "decimal":
    case "count":
      return readNumber(field, bytes, base, page);
    case "float":
      return readFloat(field, bytes, start);
    case "date":
    case "time": {
      if (page.isBlank(bytes, start, end)) return null;
      const ordered = inOrder(field, bytes, base, page);
      if (!ordered) return new Fault("the field that gives this date's order has none of its listed values");
      const value = parseCalendar(ordered, page.decode(bytes, start, end));
      return value === undefined ? new Fault(`not a ${field.kind} of the form ${ordered.format}`) : value;
    }
    case "flags":
      return readFlags(field, bytes, base, page);
    case "meaning": {
      const code = readText(bytes, start, start + field.of.length, page) ?? " ";
      return Object.hasOwn(field.of.codes ?? {}, code) ? field.of.codes![code]! : null;
    }
    case "marker": {
      const source = carrierOf(field.of, page.ebcdic);
      const value = readNumber(source, bytes, base, page);
      return typeof value === "string" ? readSmall(source, bytes, base, page) === field.equals : value;
    }
  }
}

function readText(bytes: Buffer, start: number, end: number, page: CodePage): string | null {
  if (page.isBlank(bytes, start, end)) return null;
  let last = end;
  while (bytes[last - 1] === page.space || bytes[last - 1] === 0) last--;
  return page.decode(bytes, start, last);
}

function readHex(
  { length, ebcdicOnly, orText }: HexField,
  bytes: Buffer,
  start: number,
  page: CodePage,
): string | null {
  const end = start + length;
  const characters = orText ? page.decode(bytes, start, end) : "";
  if (/^[0-9A-Z]+$/.test(characters)) return characters;
  const isBlank = (): boolean =>
    page.isBlank(bytes, start, end) && bytes.subarray(start, end).every((byte) => byte === bytes[start]);
  return ebcdicOnly && (!page.ebcdic || isBlank()) ? null : bytes.toString("hex", start, end);
}

function readFlags(field: FlagsField, bytes: Buffer, base: number, page: CodePage): Value | Fault {
  const start = base + field.position - 1;
  if (field.usage !== "binary" && page.isBlank(bytes, start, start + field.length)) return null;
  const byte = readSmall(field, bytes, base, page);
  if (byte === NOT_SMALL || byte > 255) {
    return new Fault(field.usage === "packed" ? "not a packed number from 0 to 255" : "not eight digits of 0 or 1");
  }
  return flagValues(field, byte);
}

export function flagValues(field: FlagsField, byte: number): Record<string, boolean> {
  const values: Record<string, boolean> = {};
  let bit = 0x100;
  for (const name in field.bits) values[name] = (byte & (bit >>= 1)) !== 0;
  return values;
}
