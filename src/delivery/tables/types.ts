/** The type of column that holds each kind of field, whatever its bytes. */
import type { Fields, NumberField, ValueField } from "../../codec/fields.js";
import { valueFields } from "../../codec/fields.js";
import type { Value } from "../../codec/layout.js";
import { roomOf } from "../../codec/stored.js";

/** A value has the form that it has in a delivered record: a decimal, date, time or timestamp is a string. */
export type ColumnType =
  /** `length` is the most characters that it can have, where a layout says. */
  | { readonly kind: "text"; readonly length?: number }
  /** With `scale` digits after the point, of `precision` in all. That may be more than 38. */
  | { readonly kind: "decimal"; readonly precision: number; readonly scale: number }
  /** An exact decimal with as many places as it was written with. */
  | { readonly kind: "freeDecimal" }
  /** It has at most `digits` digits, and never more than 15. */
  | { readonly kind: "integer"; readonly digits: number }
  | { readonly kind: "float" | "boolean" | "date" | "time" | "timestamp" | "json" };

/** By the path to each value, such as `status.frozen`. */
export type FieldTypes = Map<string, ColumnType>;

const JSON_TYPE: ColumnType = { kind: "json" };

/** Groups and flag bytes are flattened. Lists are not. */
export function fieldTypes(fields: Fields, prefix: string = "", types: FieldTypes = new Map()): FieldTypes {
  const add = (path: string, type: ColumnType): void => {
    // Two definitions of the same bytes may use one key for values of different kinds.
    const differs = types.has(path) && JSON.stringify(types.get(path)) !== JSON.stringify(type);
    types.set(path, differs ? { kind: "text" } : type);
  };
  for (const [key, field] of valueFields(fields)) {
    const path = prefix + key;
    if (field.kind === "group") fieldTypes(field.fields, `${path}.`, types);
    else if (field.kind === "flags") for (const bit in field.bits) add(`${path}.${bit}`, { kind: "boolean" });
    else add(path, typeOf(field));
  }
  return types;
}

function typeOf(field: ValueField): ColumnType {
  switch (field.kind) {
    case "text":
    case "code":
    case "id":
      return { kind: "text", length: field.stored?.usage ? roomOf(field) : field.length };
    case "national":
      return { kind: "text", length: field.length / 2 };
    case "hex":
      return { kind: "text", length: field.length * 2 };
    case "cusip":
      return { kind: "text", length: 9 };
    case "meaning":
      return { kind: "text" };
    case "decimal": {
      if (field.freePoint) return { kind: "freeDecimal" };
      const scale = Math.max(0, field.scale);
      return { kind: "decimal", precision: Math.max(1, wholeDigits(field) + scale), scale };
    }
    case "count":
      return { kind: "integer", digits: wholeDigits(field) };
    case "float":
    case "time":
      return { kind: field.kind };
    case "marker":
      return { kind: "boolean" };
    case "date": {
      // A month is no date, and its first day would be one that DTC never sent.
      const formats = [field.format, ...Object.values(field.orderBy?.formats ?? {})];
      return formats.every((format) => format.includes("DD")) ? { kind: "date" } : { kind: "text", length: 10 };
    }
    default:
      return JSON_TYPE;
  }
}

/** The most digits before the point. The bytes decide, since a binary or packed value can outgrow its picture. */
function wholeDigits(field: NumberField): number {
  const { usage, length, scale, signed, noSign, inText, stored } = field;
  const room = {
    zoned: length,
    packed: length * 2 - (noSign ? 0 : 1),
    binary: String(2n ** BigInt(length * 8 - (signed ? 1 : 0))).length,
    // Its point may be written anywhere, or not at all.
    edited: length + Math.max(0, scale),
  }[usage];
  const copies = [inText, stored?.copy].map((copy) => (copy && "usage" in copy ? wholeDigits(copy) : 0));
  return Math.max(room - scale, ...copies);
}

/** An MT message has no layout, but its keys say what they hold, and an empty message shows which are lists. */
export function taggedTypes(empty: Readonly<Record<string, Value>>): FieldTypes {
  const kindOf = (key: string, value: Value): ColumnType => {
    if (typeof value === "object" && value !== null) return JSON_TYPE;
    if (/(^quantity|Amount|Factor)$/.test(key)) return { kind: "freeDecimal" };
    return { kind: key.endsWith("Date") ? "date" : key.endsWith("Time") ? "time" : "text" };
  };
  return new Map(Object.entries(empty).map(([key, value]) => [key, kindOf(key, value)]));
}
