/** One value as a person or a spreadsheet wrote it, in the form that `decode` would write. What is in doubt is refused. */
import { isCusip } from "../catalog/check-digits.js";
import { CENTURY_PIVOT, isIsoDate } from "../codec/calendar.js";
import type { Field } from "../codec/fields.js";
import { Fault } from "../codec/numbers.js";

/** How a CSV writes its numbers: its decimal mark, if that is known. JSON has no style. */
export interface Style {
  readonly point: "." | "," | undefined;
}

const SCIENTIFIC = /^-?\d(?:[.,]\d+)?E[+-]\d+$/i;
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");

export function readCell(field: Field, given: string, style: Style | undefined): string | Fault {
  const text = style && field.kind !== "text" ? given.trim() : given.trimEnd();
  if (/\p{Cc}/u.test(text)) return new Fault("holds a line break or another control character");
  if (SCIENTIFIC.test(text)) {
    return new Fault(
      "is in scientific notation, as a spreadsheet rewrites long numbers and CUSIPs, and digits may be lost. Format the column as text, and enter it again",
    );
  }
  if (style && field.kind === "id" && /^(\d+[.,]00?|\d{1,3}(,\d{3})+)$/.test(text))
    return new Fault(
      "is an identifier that has been written as an amount. Format the column as text, and enter it again",
    );
  switch (field.kind) {
    case "decimal":
    case "count":
      return readAmount(text, style);
    case "date":
      return field.format.includes("DD") ? readDate(text, style) : text;
    case "time":
      return readTime(text);
    case "cusip":
      // The check digit shows whether zeros are all that was lost.
      return style && /^\d{5,8}$/.test(text) && isCusip(text.padStart(9, "0")) ? text.padStart(9, "0") : text;
    case "id":
    case "code":
      return /^\d+$/.test(text) && (field.numeric || hasNumericCodes(field)) ? text.padStart(field.length, "0") : text;
    default:
      return text.normalize("NFC");
  }
}

function hasNumericCodes({ codes, length }: Field): boolean {
  return length > 1 && Object.keys(codes ?? {}).some((code) => code.length === length && /^0\d+$/.test(code));
}

/** The decimal mark that an amount must have, if it can be read only one way. */
export function pointOf(amount: string): Style["point"] {
  const [point, ...others] = ([".", ","] as const).filter((point) => !(readAmount(amount, { point }) instanceof Fault));
  return others.length === 0 ? point : undefined;
}

function readAmount(given: string, style: Style | undefined): string | Fault {
  if ((!style || style.point === ".") && /^-?\d+(\.\d+)?$/.test(given)) return given;
  if (!style) return new Fault("is not a plain decimal number");
  const text = given
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^([+-]?)\$\s*/, "$1")
    .replace(/^\+/, "")
    .trim();
  const readings = new Set(
    [".", ","].flatMap((point) => {
      const [whole = "", fraction, ...more] = text.split(point);
      const isWhole = /^-?(\d*|[1-9]\d{0,2}([.,'’\s])\d{3}(\2\d{3})*)$/.test(whole);
      const sound = isWhole && more.length === 0 && /^\d*$/.test(fraction ?? "") && /\d/.test(text);
      if (!sound || (style.point ?? point) !== point) return [];
      return [whole.replace(/[^\d-]/g, "").replace(/^(-?)$/, "$10") + (fraction ? `.${fraction}` : "")];
    }),
  );
  if (readings.size === 1) return [...readings][0]!;
  return new Fault(
    readings.size === 0
      ? `is not a number${style.point === undefined ? "" : ` with a ${style.point === "." ? "point" : "comma"} as its decimal mark`}`
      : "could have a thousands separator or a decimal mark, and nothing in the file says which. Write it without the separator",
  );
}

function readDate(given: string, style: Style | undefined): string | Fault {
  const text = given.replace(/[T ]0?0:00(:00)?$| 12:00(:00)? AM$/, "");
  if (/^\d{5}$/.test(text))
    return new Fault("is a spreadsheet's day number. Format the column as a date, and save the file again");
  const [, first, second] = (/^(\d\d?)[-/](\d\d?)[-/]/.exec(text) ?? []).map(Number);
  if (style?.point === "," && first !== second && Math.max(first!, second!) <= 12)
    return new Fault("could have its day or its month first, in a file with decimal commas. Write it like 2026-12-18");
  const forms = [
    /^(?<year>\d{4})([-/])(?<month>\d\d?)\2(?<day>\d\d?)$/,
    /^(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)$/,
    /^(?<month>\d\d?)([-/])(?<day>\d\d?)\2(?<year>\d{4})$/,
    /^(?<month>\d\d?)\/(?<day>\d\d?)\/(?<year>\d\d)$/,
    /^(?<day>\d\d?)[- ](?<month>[a-z]{3})[a-z]*[- ](?<year>\d{4}|\d\d)$/i,
    /^(?<month>[a-z]{3})[a-z]* (?<day>\d\d?), (?<year>\d{4})$/i,
  ];
  let parts: Record<string, string> | undefined;
  for (const form of forms) parts ??= form.exec(text)?.groups;
  const { year = "", month = "", day = "" } = parts ?? {};
  const iso = [
    year.length === 2 ? (Number(year) < CENTURY_PIVOT ? "20" : "19") + year : year,
    String(Number(month) || MONTHS.indexOf(month.toLowerCase()) + 1).padStart(2, "0"),
    day.padStart(2, "0"),
  ].join("-");
  return isIsoDate(iso)
    ? iso
    : new Fault("is not a real date, written like 2026-12-18 or with the month first, 12/18/2026");
}

function readTime(text: string): string {
  const [, hour, minute, second = "00", half] = /^(\d\d?):(\d\d)(?::(\d\d))? ?([AP]M)?$/i.exec(text) ?? [];
  if (hour === undefined || (half && Number(hour) > 12)) return text;
  const hours = half ? (Number(hour) % 12) + (half.toUpperCase() === "PM" ? 12 : 0) : Number(hour);
  return `${String(hours).padStart(2, "0")}:${minute}:${second}`;
}
