import type { Codes, TextField } from "../codec/fields.js";
import { code } from "../codec/fields.js";
import type { Layout, Values } from "../codec/layout.js";
import type { Schedule } from "./schedule.js";

/** A DTC function: its layout, and what else its guide says about its files. */
export interface DtcFunction extends Layout {
  readonly title: string;
  /** DTC's chapter, title and date. */
  readonly guide: string;
  /** Other spellings of the same function. */
  readonly aliases?: readonly string[];
  /** Functions of their own that share this layout. Their records keep the slice's name. */
  readonly slices?: readonly string[];
  /** Record lengths that the guide gives besides the layout's own. A header's word outranks them all. */
  readonly otherLengths?: readonly number[];
  /** The guide says that the header counts 80-byte cards, not records. */
  readonly countsCards?: boolean;
  /** The guide gives its files no header, and each record names the function. `datedBy` is the field with the file's day. */
  readonly headerless?: { readonly datedBy?: string };
  readonly schedule?: Schedule;
  /** Only input to DTC has these: what each code means on a record that is sent back. */
  readonly errorCodes?: ErrorCodes;
  /** For input that comes back with error flags instead: the codes that a returned record carries. */
  readonly codesOf?: (type: string, fields: Values) => string[] | undefined;
}

/** By the eight characters of a field code and a reason code. */
export type ErrorCodes = Readonly<Record<string, { readonly field: string; readonly message: string }>>;

/** The codes that DTC has for one field, to be spread into a table. */
export function reasons(fieldCode: string, field: string, messages: Codes): ErrorCodes {
  return Object.fromEntries(
    Object.entries(messages).map(([reason, message]) => [fieldCode + reason, { field, message }]),
  );
}

/** Keeps the names as literal types. A test checks the whole catalog, so that no run has to. */
export function dtcFunction<const F extends DtcFunction>(definition: F): F {
  return definition;
}

/** A one-character answer to the question that `about` puts. */
export function yesNo(position: number, about: string): TextField {
  return code(position, 1, YES_NO, { about });
}

const YES_NO: Codes = { Y: "Yes", N: "No" };

export const SENSITIVE = { sensitive: true } as const;
