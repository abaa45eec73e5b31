/** Values that can be read, but that no program is likely to have written. They are evidence, never a fault. */
import type { Decoder } from "./decode.js";
import type { FloatField, Leaf } from "./fields.js";

/** Business data stays well inside this, and its inverse. Bytes of another form mostly fall outside. */
const LARGEST_USUAL_FLOAT = 1e20;

export interface OddValues {
  pastPicture: number;
  oddFloats: number;
}

/** Whether a binary number has more digits than its picture. COMP-5 may, and so may COMP under TRUNC(BIN). */
export function isPastPicture(field: Leaf, value: string): boolean {
  if (!("digits" in field) || field.digits === undefined) return false;
  return value.replace(/^[-0.]+|\./g, "").length > field.digits + Math.max(0, -field.scale);
}

/** Hardware keeps a hexadecimal float normal: unless all of it is zero, the first digit of its fraction is not. */
function isOddFloat({ form }: FloatField, value: number, bytes: Buffer, start: number): boolean {
  if (value === 0) return form === "hex" && (bytes[start]! & 0x7f) !== 0;
  const size = Math.abs(value);
  if (size > LARGEST_USUAL_FLOAT || size < 1 / LARGEST_USUAL_FLOAT) return true;
  return form === "hex" && bytes[start + 1]! < 0x10;
}

export function oddValues(decoder: Decoder, record: Buffer): OddValues {
  const odd = { pastPicture: 0, oddFloats: 0 };
  const type = decoder.typeOf(record, 0, record.length);
  if (type < 0) return odd;
  decoder.fieldsOf(type, record, [], (field, value, start) => {
    if (typeof value === "string" && isPastPicture(field, value)) odd.pastPicture++;
    if (field.kind === "float" && isOddFloat(field, Number(value), record, start)) odd.oddFloats++;
  });
  return odd;
}
