/** The reserved words that start a clause. */

export type Storage =
  | "display"
  | "national"
  | "double-byte"
  | "packed"
  /** COMP-6: packed with no sign, unless the picture has one. */
  | "packed-if-signed"
  | "signless"
  | "binary"
  | "native"
  | "little"
  /** COMP-X: big-endian, in the fewest bytes. */
  | "compact"
  | "float"
  | "double"
  | keyof typeof INTEGER_BYTES
  | "pointer"
  | "pointer-4"
  | "pointer-8";

/** Whole numbers that have no picture. */
export const INTEGER_BYTES = { "BINARY-CHAR": 1, "BINARY-SHORT": 2, "BINARY-LONG": 4, "BINARY-DOUBLE": 8 } as const;

const COMPUTATIONAL: Readonly<Record<string, Storage>> = {
  "": "binary",
  "-0": "binary",
  "-1": "float",
  "-2": "double",
  "-3": "packed",
  "-3U": "signless",
  "-4": "binary",
  "-5": "native",
  "-6": "packed-if-signed",
  "-9": "little",
  "-N": "compact",
  "-X": "compact",
};

export const USAGES: ReadonlyMap<string, Storage> = new Map<string, Storage>([
  ["DISPLAY", "display"],
  ["DISPLAY-1", "double-byte"],
  ["NATIONAL", "national"],
  ["BINARY", "binary"],
  ["PACKED-DECIMAL", "packed"],
  ["FLOAT-SHORT", "float"],
  ["FLOAT-LONG", "double"],
  ["POINTER", "pointer"],
  ["FUNCTION-POINTER", "pointer"],
  ["PROGRAM-POINTER", "pointer"],
  ["PROCEDURE-POINTER", "pointer-8"],
  ["POINTER-32", "pointer-4"],
  ["INDEX", "pointer-4"],
  ...Object.keys(INTEGER_BYTES).map((word): [string, Storage] => [word, word as Storage]),
  ...["COMP", "COMPUTATIONAL"].flatMap((stem) =>
    Object.entries(COMPUTATIONAL).map(([ending, storage]): [string, Storage] => [stem + ending, storage]),
  ),
]);

const CLAUSES =
  /^(PIC|PICTURE|USAGE|GROUP-USAGE|REDEFINES|OCCURS|VALUES?|SIGN|LEADING|TRAILING|SYNC|SYNCHRONI[SZ]ED|JUST|JUSTIFIED|BLANK|IS|EXTERNAL|GLOBAL|INDEXED|ASCENDING|DESCENDING|DEPENDING)$/;

/** Usages that are known, and cannot be read. */
export const OTHER_USAGES = /^(COMP(UTATIONAL)?-\d+U?|UTF-8)$/;

export function startsClause(word: string): boolean {
  return CLAUSES.test(word) || USAGES.has(word) || OTHER_USAGES.test(word);
}
