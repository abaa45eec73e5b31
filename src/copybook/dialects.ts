/** How each compiler stores what the COBOL standard leaves to it. Those of GnuCOBOL are for 64-bit x86. */
import type { FloatForm } from "../codec/fields.js";

/** The sizes that a binary number may have, in bytes. With `any`, it has the fewest that hold its digits. */
export type BinarySizes = "2-4-8" | "1-2-4-8" | "any";

export interface Dialect {
  /** Of COMP, COMP-4 and BINARY, which are big-endian everywhere. */
  readonly binary: BinarySizes;
  /** Of COMP-5, which has the machine's own byte order. */
  readonly native: BinarySizes;
  readonly littleEndian: boolean;
  readonly littleEndianNational: boolean;
  readonly float: FloatForm;
  readonly pointerBytes: number;
  /**
   * `ibm` starts a binary number at a multiple of 2 or 4, puts slack bytes before a group that starts with one, and
   * fills out a table's entries. `own-size` starts each item at a multiple of its size.
   */
  readonly sync: "ibm" | "own-size" | "none";
}

const IBM: Dialect = {
  binary: "2-4-8",
  native: "2-4-8",
  littleEndian: false,
  littleEndianNational: false,
  float: "hex",
  pointerBytes: 4,
  sync: "ibm",
};
const GNU: Dialect = {
  ...IBM,
  native: "1-2-4-8",
  littleEndian: true,
  float: "ieee-le",
  pointerBytes: 8,
  sync: "own-size",
};
const GNU_MF: Dialect = { ...GNU, binary: "any", native: "any" };

/** Where several fit a file, the first is the one suggested. */
export const DIALECT_RULES = {
  ibm: IBM,
  gnucobol: GNU,
  microfocus: { ...GNU_MF, littleEndianNational: true, sync: "none" },
  fujitsu: { ...IBM, littleEndian: true, littleEndianNational: true, float: "ieee-le" },
  "gnucobol-default": { ...GNU, binary: "1-2-4-8" },
  "gnucobol-mvs": GNU,
  "gnucobol-bs2000": GNU,
  "gnucobol-mf": GNU_MF,
} as const satisfies Record<string, Dialect>;

export type DialectName = keyof typeof DIALECT_RULES;
export const DIALECTS = Object.keys(DIALECT_RULES) as DialectName[];

export function dialectOf({ dialect = "ibm" }: { readonly dialect?: DialectName | undefined }): Dialect {
  return DIALECT_RULES[dialect];
}

/** Past 18 digits, where IBM stops, it is the fewest bytes that hold the digits and a sign. */
export function binaryBytes(digits: number, sizes: BinarySizes = "2-4-8", signed: boolean = true): number {
  const fewest = Math.ceil((digits * Math.log2(10) + (signed || sizes !== "any" ? 1 : 0)) / 8);
  if (sizes === "any" || digits > 18) return fewest;
  return digits <= 2 && sizes === "1-2-4-8" ? 1 : digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
}
