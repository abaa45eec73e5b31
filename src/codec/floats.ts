/** COMP-1 and COMP-2: IBM's hexadecimal floating point, and IEEE 754 in either byte order. */
import type { FloatField } from "./fields.js";
import { Fault } from "./numbers.js";

/** A hexadecimal float is a sign bit, a power of 16 with this added, and a fraction from 0 to 1. */
const BIAS = 64;

/** A four-byte float is given with the fewest digits that name it: 0.1, not 0.10000000149011612. */
export function readFloat(field: FloatField, bytes: Buffer, start: number): number | Fault {
  const exact = valueOf(field, bytes.subarray(start, start + field.length));
  if (!Number.isFinite(exact)) return new Fault("the float is infinite or not a number");
  if (exact === 0) return 0;
  for (let digits = 1; field.length === 4 && digits <= 9; digits++) {
    const short = Number(exact.toPrecision(digits));
    const again = bytesOf(field, short);
    if (again && valueOf(field, again) === exact) return short;
  }
  return exact;
}

/** Writes the nearest value that the form has. */
export function writeFloat(field: FloatField, value: unknown, bytes: Buffer, start: number): Fault | undefined {
  const number =
    typeof value === "string" && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value) ? Number(value) : value;
  if (typeof number !== "number") return new Fault("must be a number");
  const written = bytesOf(field, number);
  if (!written) return new Fault(`is out of the range of a float of ${field.length} bytes`);
  bytes.set(written, start);
  return undefined;
}

function valueOf({ form, length }: FloatField, bytes: Buffer): number {
  if (form === "ieee") return length === 4 ? bytes.readFloatBE() : bytes.readDoubleBE();
  if (form === "ieee-le") return length === 4 ? bytes.readFloatLE() : bytes.readDoubleLE();
  const fraction = bytes.readUIntBE(1, 3) / 2 ** 24 + (length === 8 ? bytes.readUInt32BE(4) / 2 ** 56 : 0);
  return (bytes[0]! & 0x80 ? -fraction : fraction) * 16 ** ((bytes[0]! & 0x7f) - BIAS);
}

/** Undefined where the value is too large, or so small that nothing of it would be left. */
function bytesOf(field: FloatField, value: number): Buffer | undefined {
  const bytes = Buffer.alloc(field.length);
  if (value === 0) return bytes;
  if (!Number.isFinite(value)) return undefined;
  if (field.form === "hex") {
    const size = Math.abs(value);
    const whole = 2 ** (field.length * 8 - 8);
    const fractionAt = (power: number): number => Math.round((size / 16 ** power) * whole);
    let power = Math.max(-BIAS, Math.floor(Math.log2(size) / 4));
    while (power < BIAS && fractionAt(power) >= whole) power++;
    // The largest eight-byte values round up to a power of 16 when they are read.
    const largest = field.length === 8 && size === 16 ** (BIAS - 1);
    if (power >= BIAS && !largest) return undefined;
    if (largest) bytes.fill(0xff);
    else
      bytes.write(
        fractionAt(power)
          .toString(16)
          .padStart(field.length * 2, "0"),
        "hex",
      );
    bytes[0] = (value < 0 ? 0x80 : 0) | Math.min(0x7f, power + BIAS);
  } else {
    if (field.length === 4) bytes.writeFloatBE(value);
    else bytes.writeDoubleBE(value);
    if (field.form === "ieee-le") bytes.reverse();
  }
  const kept = valueOf(field, bytes);
  return kept !== 0 && Number.isFinite(kept) ? bytes : undefined;
}
