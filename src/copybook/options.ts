import type { FloatForm } from "../codec/fields.js";
import type { LayoutReading } from "../codec/layout.js";

export const DIALECTS = ["ibm", "gnucobol"] as const;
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
  /** `gnucobol` is that compiler with `-std=ibm` on a little-endian machine. */
  readonly dialect?: (typeof DIALECTS)[number] | undefined;
  /** With `fixed`, a table with DEPENDING ON takes its full room however many entries it has. */
  readonly depending?: (typeof DEPENDING_FORMS)[number] | undefined;
}
