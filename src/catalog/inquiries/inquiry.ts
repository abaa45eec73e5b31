/** The shape of an inquiry: a screen of DTC's Participant Terminal System (PTS), and the files that can stand in for it. */
import type { Codes } from "../../codec/fields.js";

/** Holds when each field has one of its values. */
export type Where = Readonly<Record<string, readonly string[]>>;

export type Column =
  /** A field, as it is. */
  | string
  /** Whole units and their fraction as one number, without a sign. */
  | { readonly whole: string; readonly fraction: string }
  /** A field's code, in words. */
  | { readonly field: string; readonly words: Codes }
  | { readonly always: string };

/** What can be typed on the screens' menus, besides the option and the date. Each is a flag. */
export const CHOICES = {
  custodian: ["number", "CDWC: the custodian, or transfer agent"],
  type: ["type", "CDWC: D for deposits, W for withdrawals"],
  status: [
    "status",
    "CDWC: A approved, C cancelled, P pending, O other. COD: accepted, recycling, dropped or rejected",
  ],
  cusip: ["cusip", "one security"],
  cusipFrom: ["cusip", "CMOP: the security that was given up"],
  cusipTo: ["cusip", "CMOP: the security that took its place"],
  participant: ["number", "one participant"],
} as const;

export type ChoiceName = keyof typeof CHOICES;

export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Either the fields of which one must hold what was typed, or what each value that may be typed selects. */
export type Choice = readonly string[] | Readonly<Record<string, Where>>;

export interface Source {
  readonly function: string;
  /** A record is on the screen if any of these holds. Without them, every record is. */
  readonly rows?: readonly Where[];
  readonly choices: Readonly<Partial<Record<ChoiceName, Choice>>>;
  /** It answers only when this choice is made, or when it is asked for by name. */
  readonly onlyFor?: ChoiceName;
  /** The screen's date is this field, and its records come up to so many business days later. Without it, the file's day. */
  readonly dated?: { readonly field: string; readonly within: number };
  readonly columns: Readonly<Record<string, Column>>;
  /** How its answer falls short of the screen's. It is said with every answer. */
  readonly limits: string;
}

export interface Screen {
  /** The first is the name, and the second its number on the menu, if it has one. */
  readonly option: readonly string[];
  readonly title: string;
  /** The one with the latest day answers, and of those the first. */
  readonly sources: readonly Source[];
}

export interface Inquiry {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The first is the default. */
  readonly screens: readonly Screen[];
}
