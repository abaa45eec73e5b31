/** The vocabulary in which DTC's edits of input are written down. */
import type { Value, Values } from "../../codec/layout.js";
import { isCusip } from "../check-digits.js";
import type { Edit, Row, Settings, Test } from "./input-function.js";

export type * from "./input-function.js";

const SCALE = 9;

export function str(value: Value | undefined): string {
  return typeof value === "string" ? value : "";
}

/** Only ASCII's letters: another's capital can be a code that was never meant. */
export function inCapitals(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function entries(value: Value | undefined): Values[] {
  return Array.isArray(value) ? (value as Values[]) : [];
}

/** A decimal string as an exact count of billionths. */
export function units(value: Value | undefined): bigint {
  const [whole = "", fraction = ""] = str(value).split(".");
  return /^-?\d*$/.test(whole) && /^\d*$/.test(fraction)
    ? BigInt(whole + fraction.padEnd(SCALE, "0").slice(0, SCALE))
    : 0n;
}

export function fromUnits(amount: bigint, scale: number): string {
  const digits = String(amount).padStart(SCALE + 1, "0");
  return digits.slice(0, -SCALE) + (scale > 0 ? `.${digits.slice(-SCALE).slice(0, scale)}` : "");
}

export function sum(all: readonly Values[], field: string): bigint {
  return all.reduce((total, values) => total + units(values[field]), 0n);
}

/** Has a value other than zeros. */
export function isSet(value: Value | undefined): boolean {
  return /[^0. ]/.test(str(value));
}

export function valuesOf(group: readonly Row[], type: string): Values[] {
  return group.filter((row) => row.type === type).map(({ values }) => values);
}

/** Gives values to the fields that have none. */
export function fill(values: Values, defaults: Readonly<Record<string, Value | undefined>>): void {
  for (const [field, value] of Object.entries(defaults)) if (value !== undefined) values[field] ??= value;
}

/** Gives the first free number from `least` up to a field that has none, and notes the number that it ends up with. */
export function number(values: Values, field: string, length: number, used: Set<number>, least: number = 1): void {
  let free = least;
  while (used.has(free)) free++;
  used.add(Number((values[field] ??= String(free).padStart(length, "0"))));
}

export function edit(name: string, code: string | null, says: string, fails: Test): Edit {
  return { name, field: name.slice(0, name.indexOf(".")), code, says, fails };
}

export const firm = (rule: Edit): Edit => ({ ...rule, firm: true });
export const needed = (rule: Edit, ...needs: string[]): Edit => ({ ...rule, needs });

export function required(field: string, code: string | null = null): Edit {
  return needed(edit(`${field}.required`, code, "is required", (values) => values[field] === undefined));
}

export function absent(field: string, code: string | null = null): Edit {
  return edit(`${field}.blank`, code, "must be blank or zero", (values) => isSet(values[field]));
}

/** For a field in which even zeros mean something. */
export function blank(field: string, code: string | null = null): Edit {
  return edit(`${field}.blank`, code, "must be blank", (values) => values[field] !== undefined);
}

export function positive(field: string, code: string | null = null): Edit {
  return needed(edit(`${field}.positive`, code, "must be above zero", (values) => units(values[field]) <= 0n));
}

export function atMost(field: string, code: string | null, most: string): Edit {
  return edit(
    `${field}.atMost${most}`,
    code,
    `must be at most ${most}`,
    (values) => units(values[field]) > units(most),
  );
}

/** Digits that fill the field. A blank passes: `required` is a rule of its own. */
export function digits(field: string, code: string | null = null): Edit {
  return firm(
    edit(`${field}.digits`, code, "must be all digits, with any leading zeros", (values, { fields }) => {
      const value = str(values[field]);
      return value !== "" && (!/^\d+$/.test(value) || value.length !== fields[field]?.length);
    }),
  );
}

/** For a field that need not be digits, but is `least` long when it is. A spreadsheet drops a number's leading zeros. */
export function keepsZeros(field: string, least: number): Edit {
  return edit(`${field}.length`, null, `must have ${least} digits, with any leading zeros`, (values) => {
    const value = str(values[field]);
    return /^[\d -]+$/.test(value) && value.replace(/\D/g, "").length < least;
  });
}

export function oneOf(field: string, code: string | null, choices: readonly string[]): Edit {
  return needed(
    edit(`${field}.choice`, code, `must be ${choices.join(" or ")}`, (values) => !choices.includes(str(values[field]))),
  );
}

/** One of the codes in the layout. Its error lists them. */
export function listed(field: string, code: string | null = null): Edit {
  return needed(
    edit(
      `${field}.code`,
      code,
      "must be one of its listed codes",
      (values, { fields }) => !Object.hasOwn(fields[field]?.codes ?? {}, str(values[field]) || " "),
    ),
  );
}

/** Applies a rule only to a field that has a value. */
export function ifGiven(rule: Edit): Edit {
  return {
    ...rule,
    needs: undefined,
    fails: (values, scope) => values[rule.field] !== undefined && rule.fails(values, scope),
  };
}

export function ifSet(rule: Edit): Edit {
  return {
    ...rule,
    needs: undefined,
    fails: (values, scope) => isSet(values[rule.field]) && rule.fails(values, scope),
  };
}

export function cusipEdit(field: string, code: string | null = null): Edit {
  return ifGiven(
    edit(
      `${field}.checkDigit`,
      code,
      "must be a CUSIP with the right check digit",
      (values) => !isCusip(str(values[field])),
    ),
  );
}

export const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/** Passes unless both dates are there. */
export function notAfter(field: string, code: string | null, other: string): Edit {
  return edit(
    `${field}.notAfter${capitalized(other)}`,
    code,
    `must not be after ${other}`,
    (values) => values[other] !== undefined && str(values[field]) > str(values[other]),
  );
}

export function notBefore(field: string, code: string | null, other: string): Edit {
  return edit(
    `${field}.notBefore${capitalized(other)}`,
    code,
    `must not be before ${other}`,
    (values) => values[field] !== undefined && str(values[field]) < str(values[other]),
  );
}

export function businessDay(field: string, code: string | null): Edit {
  return ifGiven(
    edit(
      `${field}.businessDay`,
      code,
      "must be a DTC business day",
      (values, { calendar }) => !calendar.isBusinessDay(str(values[field])),
    ),
  );
}

/** The field is as in the first record of the transaction. */
export function asInFirst(field: string, code: string | null = null): Edit {
  return edit(
    `${field}.asInFirst`,
    code,
    "must be as in the first record of its transaction",
    (values, { group }) => str(values[field]) !== str(group[0]?.values[field]),
  );
}

export function counts(field: string, type: string): Edit {
  return edit(
    `${field}.count`,
    null,
    `must be the number of ${type} records`,
    (values, { group }) => Number(values[field]) !== valuesOf(group, type).length,
  );
}

/** `condition` is worded to follow "when". */
export function when(condition: string, holds: Test, ...rules: (Edit | readonly Edit[])[]): Edit[] {
  return rules.flat().map((rule) => ({
    ...rule,
    says: `${rule.says}${rule.says.includes(" when ") ? " and" : " when"} ${condition}`,
    needs: rule.needs && [condition, ...rule.needs],
    fails: (values, scope) => holds(values, scope) && rule.fails(values, scope),
  }));
}

export function whenIs(field: string, choices: readonly string[], ...rules: (Edit | readonly Edit[])[]): Edit[] {
  return when(
    `${field} is ${choices.map((each) => each || "blank").join(" or ")}`,
    (values) => choices.includes(str(values[field])),
    ...rules,
  );
}

/** A participant's signon as its 8-digit number. A group user's signon stands for no one participant. */
export function participantOf(signon: string | undefined): string | undefined {
  return signon !== undefined && /^\d+$/.test(signon) ? signon.padStart(8, "0") : undefined;
}

/** Fills in the 26-byte header. A returned record's feedback is cleared, so that it can be corrected and sent again. */
export function fillIcmHeader(
  { values }: Row,
  { mode, addressee }: Settings,
  own?: Value,
  version: string = "01",
): void {
  delete values.feedback;
  fill(values, { mode, recordSuffix: "01", version, addressee: addressee ?? own });
}

export const ICM_HEADER_FILLED = ["mode", "recordSuffix", "version", "addressee"];

export function modeEdit(code: string | null = null): Edit {
  return firm(
    edit("mode.asSent", code, "must be the mode that the input is sent in", (values, { mode }) => values.mode !== mode),
  );
}

export const ICM_HEADER_EDITS: readonly Edit[] = [
  modeEdit(),
  digits("recordSuffix"),
  oneOf("recordSuffix", null, ["01"]),
  digits("version"),
  firm(
    needed(
      edit(
        "addressee.characters",
        null,
        "must be 8 digits or capital letters; --addressee gives it for all records",
        (values) => !/^[\dA-Z]{8}$/.test(str(values.addressee)),
      ),
    ),
  ),
  edit(
    "addressee.form",
    null,
    "must be 8 digits, or M and 7 digits",
    (values) => !/^[\dM]\d{7}$/.test(str(values.addressee)),
  ),
];
