/** Declares the fields that a text transfer ruins or changes. */
import type { Field, Stored } from "../../codec/fields.js";
import { filler } from "../../codec/fields.js";

/** A date, code, identifier or number in packed decimal. After a text transfer it is read from `copy`. */
export function packedAs<F extends Field>(field: F, copy: Stored["copy"], more: Stored = {}): F {
  // A packed number has a half-byte for each digit, and one for its sign.
  const length = field.kind === "date" ? Math.ceil((field.length + 1) / 2) : field.length;
  return { ...field, length, stored: { usage: "packed", copy, ...more } };
}

/** High-values in it mean that it has no value. */
export function orHighValues<F extends Field>(field: F): F {
  return { ...field, stored: {} };
}

/** Bytes of another field that have a meaning of their own in some records. */
export function partWhen<F extends Field>(when: Stored["when"], field: F): F {
  return { ...field, stored: { ...field.stored, when } };
}

export function packedFiller(position: number, length: number): object {
  const entries = Object.entries(filler(position, length) as Record<string, Field>);
  return Object.fromEntries(entries.map(([name, field]) => [name, packedAs(field, undefined)]));
}
