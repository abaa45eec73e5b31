/** The marks that a spreadsheet leaves on a value that it has spoilt. */

/** Error values in any language, like #REF! and #¿NOMBRE?; the words for #N/A; LibreOffice's; a column too narrow. */
const ERROR_VALUE =
  /^(#[¡¿]?\p{Lu}[\p{Lu}\d/._]*[!?]|#(NV|N\/[ABD]|N\.D\.?|I\/T|Н\/Д|SAKNAS|PUUTTUU|YOK|GETTING_DATA)|Err:\d{3}|#{3,})$|#N\/A\b|#(REF|VALUE|DIV\/0|NUM|NULL)!|#NAME\?/u;

const SCIENTIFIC = /^-?\d(?:(?:[.,]\d+)?E[+-]|[.,]\d+E)\d+$/i;

/** What programs write for a missing value. */
const NO_VALUE = /^(NaN|nan|NaT|<NA>|NULL|null|undefined)$/;

/** A sheet that shows its formulas saves them in a CSV. One starts with a cell, a function or another sheet's name. */
const FORMULA = /^=\+?(\$?[A-Z]{1,3}\$?\d+(?![\w ])|[A-Z][\w.]*\(|(\w+|'[^']+')!\$?[A-Z])/;

const MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)";

const NUMBER_FORMATS: readonly [RegExp, string][] = [
  [/^(\d+[.,]00?|[1-9]\d{0,2}([,'’\u00a0\u202f])\d{3}(\2\d{3})*([.,]\d+)?|[1-9]\d{0,2}(\.\d{3})+,\d+)$/, "an amount"],
  [/^([$€£] ?\d[\d,.]*|\d[\d,.]*\s?[€%]|\(\d[\d,.]*\))$/, "an amount"],
  [new RegExp(`^(\\d\\d?-${MONTH}(-\\d{2,4})?|${MONTH}-\\d\\d|\\d\\d?/\\d\\d?/(\\d\\d|\\d{4}))$`), "a date"],
];

export const AS_TEXT = "Format the column as text, and enter it again";

export const IS_AN_ERROR = "is a spreadsheet's error value. Put the cell or its formula right";
export const IS_SCIENTIFIC = `is in scientific notation, as a spreadsheet rewrites long numbers and CUSIPs, and digits may be lost. ${AS_TEXT}`;

export const isErrorValue = (text: string): boolean => ERROR_VALUE.test(text.trim());
export const isScientific = (text: string): boolean => SCIENTIFIC.test(text);

/** Why the value is likely to be spoilt, if it is. `point` is the file's decimal mark, where it has one. */
export function doubtOf(text: string, isIdentifier: boolean, point: string | undefined): string | undefined {
  if (NO_VALUE.test(text) || (isIdentifier && /^(None|TRUE|FALSE)$/.test(text)))
    return "is a program's word for no value, or a formula's result. Leave it empty, or give the value";
  if (FORMULA.test(text)) return "is a formula, and not its result. Have the sheet show results, and save it again";
  if (!isIdentifier) return undefined;
  const isGrouped = point === "," && /^[1-9]\d{0,2}([. ])\d{3}(\1\d{3})*$/.test(text);
  const form = isGrouped ? "an amount" : NUMBER_FORMATS.find(([pattern]) => pattern.test(text))?.[1];
  return form && `is an identifier that has been written as ${form}. ${AS_TEXT}`;
}

/** A spreadsheet keeps 15 digits of a number, and writes zeros for the rest. */
export function mayBeCut(text: string): boolean {
  return /^[1-9]\d{14}0+$/.test(text);
}
