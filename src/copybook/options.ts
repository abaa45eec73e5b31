import type { FloatForm } from "../codec/fields.js";
import type { LayoutReading } from "../codec/layout.js";
import type { DialectName } from "./dialects.js";

export const DEPENDING_FORMS = ["slide", "fixed"] as const;

/** Picks a record type or a REDEFINES branch. Names are COBOL's or the keys, and `GROUP.NAME` tells two apart. */
export interface CopybookRule {
  /** The 01 level or the definition to use, or any item inside it. */
  readonly use: string;
  /** Without it, the definition is used wherever no other rule holds. */
  readonly field?: string | undefined;
  /** One value or several. `X'F1'` gives the field's bytes. */
  readonly equals?: string | number | readonly (string | number)[] | undefined;
}

export interface CopybookOptions extends LayoutReading {
  /** What records give as their function. By default, the file's name in upper case, without its ending. */
  readonly name?: string | undefined;
  readonly rules?: readonly CopybookRule[] | undefined;
  /** The form of COMP-1 and COMP-2. By default, the dialect's own. */
  readonly float?: FloatForm | undefined;
  /** The compiler of the program that wrote the data. By default, `ibm`. */
  readonly dialect?: DialectName | undefined;
  /** With `fixed`, a table with DEPENDING ON takes its full room however many entries it has. */
  readonly depending?: (typeof DEPENDING_FORMS)[number] | undefined;
  /** For each table whose DEPENDING ON names a field of codes, the number of entries that each code stands for. */
  readonly occurs?: Readonly<Record<string, Readonly<Record<string, number>>>> | undefined;
  /** Spaces and low-values after a number's digits are dropped, so that `58  ` is 58. */
  readonly lenientNumbers?: boolean | undefined;
  /** The items, or groups of them, that are null for a consumer that redacts. They are named as in a rule. */
  readonly sensitive?: readonly string[] | undefined;
  /** The folders in which COPY looks for members, after the copybook's own. */
  readonly copyPath?: string | readonly string[] | undefined;
}
