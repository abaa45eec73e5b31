/** One value as a person or a spreadsheet wrote it, in the form that `decode` would write. What is in doubt is refused. */
import { isCusip } from "../../catalog/check-digits.js";
import type { Field } from "../../codec/fields.js";
import { Fault } from "../../codec/numbers.js";
import type { DateOrder } from "../formats.js";
import { IS_SCIENTIFIC, isScientific } from "./damage.js";
import { readDate, readTime } from "./dates.js";

/** How a CSV or a sheet writes its values. JSON has no style. */
export interface Style {
  /** Its decimal mark, if that is known. */
  readonly point: "." | "," | undefined;
  /** It may come from a country that puts the day first, and nothing in it shows otherwise. */
  readonly datesInDoubt?: boolean;
}

/** The checks of a value that can be waived, for any field. */
export const DOUBTS = ["spreadsheet", "rounded"] as const;

export const isAmount = (field: Field | undefined): boolean => field?.kind === "decimal" || field?.kind === "count";

export function readCell(field: Field, given: string, style: Style | undefined, order?: DateOrder): string | Fault {
  const text = style && field.kind !== "text" && field.kind !== "national" ? given.trim() : given.trimEnd();
  if (/\p{Cc}/u.test(text)) return new Fault("holds a line break or another control character");
  if (isScientific(text)) return new Fault(IS_SCIENTIFIC);
  switch (field.kind) {
    case "decimal":
    case "count":
      return readAmount(text, style);
    case "date":
      return field.format.includes("DD") ? readDate(text, order, style?.datesInDoubt) : text;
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

export function readAmount(given: string, style: Style | undefined): string | Fault {
  if ((!style || style.point === ".") && /^-?\d+(\.\d+)?$/.test(given)) return given;
  if (!style) return new Fault("is not a plain decimal number");
  if (given.endsWith("%")) return new Fault("has a percent sign. Give the number alone, in the field's own unit");
  if (/[^\P{Sc}$]/u.test(given)) return new Fault("has a currency sign other than the dollar's. Give the number alone");
  const text = given
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^([+-]?)(?:(?:US)?\$|USD)\s*|\s*(?:\$|USD)$/, "$1")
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
