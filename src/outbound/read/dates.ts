/** Dates and times as people and spreadsheets write them. */
import { CENTURY_PIVOT, isIsoDate } from "../../codec/calendar.js";
import { Fault } from "../../codec/numbers.js";
import type { DateOrder } from "../formats.js";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

const PLAIN_FORMS = [
  /^(?<year>\d{4})([-/.])(?<month>\d\d?)\2(?<day>\d\d?)$/,
  /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
  /^(?<day>\d\d?)[- ](?<month>[a-z]{3})[a-z]*[- ](?<year>\d{4}|\d\d)$/i,
  /^(?<month>[a-z]{3})[a-z]* (?<day>\d\d?), (?<year>\d{4})$/i,
];

/** Points between the parts mostly mean that the day is first, and 26-12-01 may have its year first: those need `--dates`. */
const FORMS: Readonly<Record<DateOrder | "usual", readonly RegExp[]>> = {
  usual: [
    ...PLAIN_FORMS,
    /^(?<month>\d\d?)([-/])(?<day>\d\d?)\2(?<year>\d{4})$/,
    /^(?<month>\d\d?)\/(?<day>\d\d?)\/(?<year>\d\d)$/,
  ],
  mdy: [...PLAIN_FORMS, /^(?<month>\d\d?)([-/.])(?<day>\d\d?)\2(?<year>\d{4}|\d\d)$/],
  dmy: [...PLAIN_FORMS, /^(?<day>\d\d?)([-/.])(?<month>\d\d?)\2(?<year>\d{4}|\d\d)$/],
};

/** The order that a date must have. Undefined where the order makes no difference. */
export function orderOf(text: string): DateOrder | "either" | undefined {
  const parts = /^\s*(\d\d?)[-/](\d\d?)[-/]/.exec(text);
  const [first, second] = [Number(parts?.[1]), Number(parts?.[2])];
  if (!parts || first === second) return undefined;
  return first > 12 ? "dmy" : second > 12 ? "mdy" : "either";
}

/** With no `order` the month is first, unless the file is one that puts this `inDoubt`. */
export function readDate(given: string, order: DateOrder | undefined, inDoubt: boolean = false): string | Fault {
  const text = given.replace(/[T ]0?0:00(:00)?$| 12:00(:00)? AM$/, "");
  if (/^\d{5}$/.test(text))
    return new Fault("is a spreadsheet's day number. Format the column as a date, and save the file again");
  if (!order && inDoubt && orderOf(text) === "either")
    return new Fault("could have its day or its month first. Give --dates mdy or dmy, or write it like 2026-12-18");
  let parts: Record<string, string> | undefined;
  for (const form of FORMS[order ?? "usual"]) parts ??= form.exec(text)?.groups;
  const { year = "", month = "", day = "" } = parts ?? {};
  const iso = [
    year.length === 2 ? (Number(year) < CENTURY_PIVOT ? "20" : "19") + year : year,
    String(Number(month) || MONTHS.indexOf(month.toLowerCase()) + 1).padStart(2, "0"),
    day.padStart(2, "0"),
  ].join("-");
  if (isIsoDate(iso)) return iso;
  const other = order === "dmy" ? "day first, 18/12/2026" : "month first, 12/18/2026";
  return new Fault(
    `is not a real date, written like 2026-12-18 or with the ${other}${order ? "" : ". For the day first, give --dates dmy"}`,
  );
}

export function readTime(text: string): string {
  const [, hour, minute, second = "00", half] = /^(\d\d?):(\d\d)(?::(\d\d))? ?([AP]M)?$/i.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return text;
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : Number(hour);
  return `${String(hours).padStart(2, "0")}:${minute}:${second}`;
}
