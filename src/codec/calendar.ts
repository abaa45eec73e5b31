import type { CodePage } from "./code-page.js";
import type { CalendarField } from "./fields.js";

/** Two-digit years below this are in the 2000s, the rest in the 1900s. DTC's guides do not say. */
export const CENTURY_PIVOT = 70;

/**
 * Where a format's parts start, counted from 0. The parts are year, month and day, or hour, minute and second.
 * A date with no day has -1 for its third part.
 */
export interface Parts {
  readonly first: number;
  readonly second: number;
  readonly third: number;
  readonly shortYear: boolean;
  /** Every character that is no digit, with its offset. */
  readonly separators: readonly (readonly [number, string])[];
}

const partsByFormat = new Map<string, Parts>();

export function partsOf({ kind, format }: CalendarField): Parts {
  let parts = partsByFormat.get(format);
  if (!parts) {
    const [first, second, third] = kind === "date" ? ["YY", "MM", "DD"] : ["hh", "mm", "ss"];
    parts = {
      first: format.indexOf(first),
      second: format.indexOf(second),
      third: format.indexOf(third),
      shortYear: kind === "date" && !format.includes("YYYY"),
      separators: [...format.matchAll(/[^YMDhms]/g)].map((match) => [match.index, match[0]]),
    };
    partsByFormat.set(format, parts);
  }
  return parts;
}

const DAY_MS = 86_400_000;

/** A year and the day's number in it, which mainframes call a Julian date. */
export function isJulian({ kind, format }: CalendarField): boolean {
  return kind === "date" && (format === "YYDDD" || format === "YYYYDDD");
}

/** The field in the format that this record gives it. Undefined if the record's own byte picks none. */
export function inOrder(field: CalendarField, bytes: Buffer, base: number, page: CodePage): CalendarField | undefined {
  if (!field.orderBy) return field;
  const format = field.orderBy.formats[page.characters.charAt(bytes[base + field.orderBy.position - 1]!)];
  return format === undefined ? undefined : { ...field, format };
}

export function checkFormat(field: CalendarField): string | undefined {
  const { kind, format, length } = field;
  const tokens = (format.match(/YYYY|YY|MM|DD|hh|mm|ss|[^-/.: ]/g) ?? []).sort().join(" ");
  const sound = kind === "date" ? /^(DD )?MM YY(YY)?$/.test(tokens) : tokens === "hh mm ss";
  return (sound || isJulian(field)) && length === format.length
    ? undefined
    : `its format must be like ${kind === "date" ? "YYYYMMDD, MM/DD/YY, MMYYYY or YYDDD" : "hhmmss or hh:mm:ss"}`;
}

export function isDate(year: number, month: number, day: number): boolean {
  if (year < 1 || month < 1 || month > 12 || day < 1) return false;
  if (month !== 2) return day <= (month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31);
  return day <= (year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28);
}

export function isTime(hour: number, minute: number, second: number): boolean {
  return hour <= 23 && minute <= 59 && second <= 59;
}

/** Whether text is a real day written as `2026-12-18`. */
export function isIsoDate(value: string): boolean {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(value);
  return match !== null && isDate(Number(match[1]), Number(match[2]), Number(match[3]));
}

/** The ISO form of a date or time; null for a date of zeros; undefined when it is no date or time. */
export function parseCalendar(field: CalendarField, value: string): string | null | undefined {
  const { first, second, third, shortYear, separators } = partsOf(field);
  const digits = value.replace(/\D/g, "");
  if (field.kind === "date" && /^0+$/.test(value)) return null;
  if (digits.length !== field.length - separators.length) return undefined;
  if (separators.some(([at, separator]) => value[at] !== separator)) return undefined;
  const pair = (at: number): string => value.slice(at, at + 2);
  if (field.kind === "time") {
    const clock = [pair(first), pair(second), pair(third)] as const;
    return isTime(Number(clock[0]), Number(clock[1]), Number(clock[2])) ? clock.join(":") : undefined;
  }
  if (Number(digits) === 0) return null;
  const year = shortYear
    ? (Number(pair(first)) < CENTURY_PIVOT ? "20" : "19") + pair(first)
    : pair(first) + pair(first + 2);
  if (isJulian(field)) {
    const day = new Date(Date.parse(`${year}-01-01`) + (Number(value.slice(-3)) - 1) * DAY_MS).toISOString();
    return Number(year) > 0 && day.startsWith(year) ? day.slice(0, 10) : undefined;
  }
  if (!isDate(Number(year), Number(pair(second)), third < 0 ? 1 : Number(pair(third)))) return undefined;
  return third < 0 ? `${year}-${pair(second)}` : `${year}-${pair(second)}-${pair(third)}`;
}

/** An ISO date or time in the field's format, or undefined when the field cannot hold exactly that value. */
export function formatCalendar(field: CalendarField, iso: string): string | undefined {
  const [first = "", second = "", third = ""] = iso.split(/[-:]/);
  const byToken: Record<string, string> = {
    YYYY: first,
    YY: first.slice(2),
    MM: second,
    DDD: String((Date.parse(iso) - Date.parse(`${first}-01-01`)) / DAY_MS + 1).padStart(3, "0"),
    DD: third,
    hh: first,
    mm: second,
    ss: third,
  };
  const value = field.format.replace(/YYYY|YY|MM|DDD|DD|hh|mm|ss/g, (token) => byToken[token] ?? "");
  return value.length === field.length && parseCalendar(field, value) === iso ? value : undefined;
}
