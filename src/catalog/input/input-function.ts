/** What a function declares so that its input can be built and checked. */
import type { Fields } from "../../codec/fields.js";
import type { Values } from "../../codec/layout.js";
import type { Calendar } from "../calendar.js";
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
