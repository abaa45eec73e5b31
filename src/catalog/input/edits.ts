/** The vocabulary in which DTC's edits of input are written down. */
import type { Fields } from "../../codec/fields.js";
import type { Value, Values } from "../../codec/layout.js";
import type { Calendar } from "../calendar.js";
import { isCusip } from "../check-digits.js";
import type { DtcFunction } from "../function.js";

/** A record on its way to DTC. A field with no value is absent, and every other single value is a string. */
export interface Row {
  readonly type: string;
  readonly values: Values;
  /** Where it came from in the user's input. A record that dtclink adds takes its neighbour's. */
  readonly line: number;
  /** DTC sent it back, and it is being given again. */
  readonly returned?: boolean;
}

export interface Settings {
  readonly mode: "T" | "P";
  /** The day at DTC on which the input is to be sent. */
  readonly today: string;
  readonly calendar: Calendar;
  readonly signon?: string | undefined;
  readonly addressee?: string | undefined;
}

export interface Scope extends Settings {
  readonly row: Row;
  /** The records that DTC takes as one transaction, this one among them. */
  readonly group: readonly Row[];
  readonly index: number;
  readonly fields: Fields;
  /** Whether this key has been given before in the whole input. */
  readonly repeats: (key: string) => boolean;
  /** Lets a key that this rule has seen be given again. */
  readonly forget: (key: string) => void;
}

export type Test = (values: Values, scope: Scope) => boolean;

export interface Edit {
  /** The field, a point and the check, like `cusip.checkDigit`. It is what `--waive` takes, so it never changes. */
  readonly name: string;
  readonly field: string;
  /** What DTC would answer. Null where its guide states the rule and gives no code. */
  readonly code: string | null;
  /** The rule, worded to follow the field's name. */
  readonly says: string;
  readonly fails: Test;
  /** Without it a record could be malformed, go to the wrong system or lose its answer, so it cannot be waived. */
  readonly firm?: boolean;
  /** If it refuses a field with no value, the conditions on which it does, each worded to follow "when". */
  readonly needs?: readonly string[] | undefined;
}

/** The numbers in use under a key, such as a CUSIP, in the whole input. */
export type Numbers = (key: string) => Set<number>;

/** Opening and closing times in New York, on business days. */
export interface Hours {
  readonly opens: string;
  readonly closes: string;
  /** Where MQ and MDH stay open later than files. */
  readonly closesOnMq?: string;
}

export interface Totals {
  readonly count: number;
  /** Of the function's `totalled` field. */
  readonly amount: string;
}

/** How a function's input is made and checked. */
export interface InputFunction {
  readonly dtc: DtcFunction;
  /** The record types that a user may give. `type` may be left out where there is one, and then means the first. */
  readonly types: readonly string[];
  readonly typeIsOptional?: boolean;
  /** Undefined where the guide gives none. */
  readonly hours?: Hours;
  /** Whether a numeric field with no value is zeros, and not spaces. */
  readonly zeros: boolean;
  /** Fields that are zeros when they have no value, though the function's others are spaces. */
  readonly zeroed?: readonly string[];
  /** Whether a row starts a new transaction. Without this, each row is its own. */
  startsGroup?(row: Row, group: readonly Row[]): boolean;
  /** Splits a row that is too large for one record. */
  split?(row: Row): Row[];
  /** Fills in constants, counts and totals, and adds the records that close a transaction. */
  complete(group: Row[], settings: Settings, numbers: Numbers): Row[];
  /** By record type, the fields that `complete` fills in. */
  readonly filled?: Readonly<Record<string, readonly string[]>>;
  /** By record type. */
  readonly edits: Readonly<Record<string, readonly Edit[]>>;
  /** What DTC would take, and is likely to be a mistake. They give warnings. */
  readonly cautions?: Readonly<Record<string, readonly Edit[]>>;
  /** The type of record that moves money each time it is sent, so that two alike deserve a warning. */
  readonly paying?: string;
  /** Dates that are often years away. */
  readonly distantDates?: readonly string[];
  /** Text fields that are identifiers, which a spreadsheet may take for numbers or dates. */
  readonly identifiers?: readonly string[];
  /** Fields that are read in capitals, as codes and CUSIPs are. */
  readonly capitals?: readonly string[];
  /** Puts right a spelling that depends on another field. */
  respell?(values: Values): void;
  /** Whether journals know this row by the case that it was written in. */
  digestsAsGiven?(row: Row): boolean;
  /** The record types that only DTC sends, each with the type that it is given again as, if it can be. */
  readonly answers?: Readonly<Record<string, string | null>>;
  /** By record type, the field that is added up for the person who sends. */
  readonly summed?: Readonly<Record<string, string>>;
  /** DTC's code for a value that does not fit its field, where the error table alone does not show it. */
  codeOfMisfit?(field: string, given: string): string | undefined;
  /** The field whose total DTC checks. */
  readonly totalled?: string;
  /** For input that is not fixed records. */
  readonly text?: (values: Values) => string;
  /** Keys that `decode` writes and that input does not need. */
  readonly ignored?: readonly string[];
}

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

/** One of the codes in the layout. An error from any rule that is named `.code` lists them. */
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
  oneOf("recordSuffix", null, ["01"]),
  digits("version"),
  needed(
    edit(
      "addressee.form",
      null,
      "must be 8 digits, or M and 7 digits; --addressee gives it for all records",
      (values) => !/^[\dM]\d{7}$/.test(str(values.addressee)),
    ),
  ),
];
