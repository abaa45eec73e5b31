/** The reserved words that start a clause. */

export type Storage = "display" | "packed" | "binary" | "native" | "little" | "float" | "double";

const COMPUTATIONAL: Readonly<Record<string, Storage>> = {
  "": "binary",
  "-0": "binary",
  "-1": "float",
  "-2": "double",
  "-3": "packed",
  "-4": "binary",
  "-5": "native",
  "-9": "little",
};

export const USAGES: ReadonlyMap<string, Storage> = new Map<string, Storage>([
  ["DISPLAY", "display"],
  ["BINARY", "binary"],
  ["PACKED-DECIMAL", "packed"],
  ...["COMP", "COMPUTATIONAL"].flatMap((stem) =>
    Object.entries(COMPUTATIONAL).map(([ending, storage]): [string, Storage] => [stem + ending, storage]),
  ),
]);

const CLAUSES =
  /^(PIC|PICTURE|USAGE|REDEFINES|OCCURS|VALUES?|SIGN|LEADING|TRAILING|SYNC|SYNCHRONI[SZ]ED|JUST|JUSTIFIED|BLANK|IS|EXTERNAL|GLOBAL|INDEXED|ASCENDING|DESCENDING|DEPENDING)$/;

/** Usages of other compilers, or of data that is neither a number nor one byte a character. */
export const OTHER_USAGES =
  /^(COMP(UTATIONAL)?-(\d+U?|X|N)|DISPLAY-1|NATIONAL|UTF-8|INDEX|((PROCEDURE|FUNCTION)-)?POINTER(-32)?|BINARY-(CHAR|SHORT|LONG|DOUBLE)|FLOAT-(SHORT|LONG)|GROUP-USAGE)$/;

export function startsClause(word: string): boolean {
  return CLAUSES.test(word) || USAGES.has(word) || OTHER_USAGES.test(word);
}
