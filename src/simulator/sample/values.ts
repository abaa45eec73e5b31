/** Believable values for any layout, chosen by each field's kind and name. Every name and number is made up. */
import { addDays } from "../../catalog/calendar.js";
import { cusipCheckDigit } from "../../catalog/check-digits.js";
import type { Field, Fields, NumberField, TextField } from "../../codec/fields.js";
import { membersOf } from "../../codec/fields.js";
import type { Value, Values } from "../../codec/layout.js";
import type { Random } from "../random.js";

export interface Setting {
  readonly random: Random;
  /** The business day that dates cluster around. */
  readonly day: string;
  readonly participant: string;
}

const PLACES = ["ALDER", "BIRCHWOOD", "CEDAR FALLS", "DUNMORE", "ELK RIDGE", "FAIRHAVEN", "GLENROCK", "HARBOR PT"];
const BORROWERS = ["SCH DIST", "WTR REV", "CNTY GO", "HOSP AUTH", "PWR AGY"];
const FIRMS = ["TRUST CO", "BANK NA", "SECURITIES", "CAPITAL"];
const NOTES = ["PER CLIENT LETTER", "PLEASE RUSH", "ESTATE TRANSFER", "SECOND REQUEST"];

const TEXTS: readonly (readonly [RegExp, (setting: Setting, length: number) => string | null])[] = [
  [/^feedback$/, () => "*"],
  [/^mode$/, () => "P"],
  [/^(recordSuffix|version)$/, () => "01"],
  [/^userReference$/, () => null],
  [/^addressee$/, ({ participant }) => participant],
  [/^(countryCode|checkDigit)$/, (_, length) => "0".repeat(length)],
  [/^currency$/, ({ random }) => random.pick(["EUR", "GBP", "JPY", "CAD"])],
  [/^rateIndex$/, ({ random }) => random.pick(["SOFR", "PRIME", "FED FUNDS"])],
  [/^recordDate$/, ({ day }) => day.replaceAll("-", "").slice(2)],
  [/^categoryDescription$/, ({ random }) => random.pick(["BRANCH DEPOSIT", "LEGAL REVIEW", "RESEARCH"])],
  [/description/i, ({ random }) => `${random.pick(PLACES)} ${random.pick(BORROWERS)}`],
  [/phone/i, ({ random }, length) => `21255501${random.digits(2)}`.padEnd(length, "0")],
  [/taxId/i, ({ random }) => `000${random.digits(6)}`],
  [/comment|instructions/i, ({ random }) => (random.oneIn(3) ? null : random.pick(NOTES))],
  [/contact(Name)?$|attention/i, ({ random }) => random.pick(["TRANSFER DESK", "OPERATIONS", "CASHIERS"])],
  [/recordAddress$/i, ({ random }, length) => random.digits(length)],
  [/address$/i, ({ random }) => `${1 + random.below(900)} ${random.pick(PLACES)} RD`],
  [/city$/i, ({ random }) => random.pick(["LONDON", "FRANKFURT", "TORONTO"])],
  [/country$/i, ({ random }) => random.pick(["UNITED KINGDOM", "GERMANY", "CANADA"])],
  [/name$|bank$|dealer$|registration|favorOf/i, ({ random }) => `${random.pick(PLACES)} ${random.pick(FIRMS)}`],
  [/participant$|agent$|trustee$/i, ({ random }, length) => String(1 + random.below(9999)).padStart(length, "0")],
];

export function sampleValues(fields: Fields, setting: Setting): Values {
  const entries = membersOf(fields).flatMap(([name, field]): [string, Value][] =>
    field.kind === "choice"
      ? Object.entries(sampleValues(setting.random.pick(field.branches).fields, setting))
      : [[name, field.steers ? null : sampleValue(name, field, setting)]],
  );
  return Object.fromEntries(entries);
}

function sampleValue(name: string, field: Field, setting: Setting): Value {
  const { random, day } = setting;
  switch (field.kind) {
    case "text":
    case "code":
    case "id":
      return field.is ?? sampleText(name, field, setting)?.slice(0, field.length).trimEnd() ?? null;
    case "cusip": {
      const body = random.digits(6) + random.pick([..."ABCDEFGHJK"]) + random.pick([..."ABCDEFGHJK"]);
      return body + cusipCheckDigit(body);
    }
    case "decimal":
    case "count":
      return sampleNumber(name, field, random);
    case "date": {
      const days = /report|process|entry|bill/i.test(name)
        ? 0
        : random.below(/maturity|call|tender/i.test(name) ? 3650 : 90);
      return addDays(day, days).slice(0, field.format.includes("DD") ? 10 : 7);
    }
    case "time":
      return new Date((8 * 3600 + random.below(9 * 3600)) * 1000).toISOString().slice(11, 19);
    case "flags":
      return Object.fromEntries(Object.keys(field.bits).map((bit) => [bit, random.oneIn(6)]));
    case "repeat":
      return Array.from({ length: 1 + random.below(Math.min(3, field.times)) }, () =>
        sampleValues(field.fields, setting),
      );
    case "float":
      return random.below(100_000) / 8;
    case "group":
      return sampleValues(field.fields, setting);
    case "table":
      return Array.from({ length: field.count ? Math.min(2, field.times) : field.times }, () =>
        sampleValue(name, field.entry, setting),
      );
    case "hex":
      return Array.from({ length: field.length * 2 }, () => random.below(16).toString(16)).join("");
    case "national":
      return random.pick(["Zürich", "東京", "Ube"]).slice(0, field.length / 2);
    default:
      return null;
  }
}

function sampleText(name: string, { kind, codes, length }: TextField, setting: Setting): string | null {
  const { random } = setting;
  const make = TEXTS.find(([pattern]) => pattern.test(name))?.[1];
  if (codes && !/^(feedback|mode)$/.test(name)) return random.pick(Object.keys(codes)).trim() || null;
  if (make) return make(setting, length);
  return kind === "id"
    ? random.digits(Math.min(length, 13))
    : `${random.pick(["A", "R", "T"])}${random.digits(Math.min(length - 1, 9))}`;
}

function sampleNumber(name: string, { kind, length, usage, scale, signed }: NumberField, random: Random): Value {
  const room = (usage === "packed" ? length * 2 - 1 : length) - Math.max(0, scale);
  const wanted = kind === "count" || /fee|rate|spread/i.test(name) ? 1 + random.below(2) : 3 + random.below(4);
  const places = Math.max(0, Math.min(room, wanted));
  const whole = places > 0 ? String(1 + random.below(10 ** places - 1)) : "0";
  if (kind === "count") return Number(whole);
  const negative = signed && places > 0 && (name === "decrease" || (/change/i.test(name) && random.oneIn(2)));
  const fraction =
    scale > 0 ? `.${random.pick(["0", "25", "5", "75"]).padEnd(scale, "0").slice(0, scale)}` : "0".repeat(-scale);
  return (negative ? "-" : "") + whole + fraction;
}
