import type { Field } from "../../../codec/fields.js";
import { Fault } from "../../../codec/numbers.js";
import type { DOUBTS } from "../cells.js";
import { isAmount, readAmount } from "../cells.js";
import { AS_TEXT } from "../damage.js";

/** Arithmetic in a sheet leaves errors like this, as when 1250.1 less 1250 gives 0.0999999999999091. */
const NOISE = 5e-9;
/** They grow with the sums behind them: 987654321.1 less 987654000 gives 321.100000023842. This is a thousandth of a cent. */
const NOISE_IN_MONEY = 1e-5;

const isSame = (shown: number, stored: number, field: Field): boolean =>
  Math.abs(shown - stored) <= ("scale" in field && field.scale === 2 ? NOISE_IN_MONEY : NOISE) ||
  shown.toPrecision(15) === stored.toPrecision(15);

export interface Shown {
  /** As its format shows it. */
  readonly shown: string;
  readonly stored: number;
  readonly isGeneral: boolean;
  /** The day, where the format shows a whole date and no time but midnight. */
  readonly day?: string | undefined;
  /** Whether the format shows any part of a date. */
  readonly isDate?: boolean;
}

/** A sheet keeps amounts, dates and many identifiers as numbers. What the number means depends on its field. */
export class NumberCell {
  constructor(private readonly cell: Shown) {}

  get shown(): string {
    return this.cell.shown;
  }

  /** Text that reads the same in any country, with any reason to doubt it. */
  readAs(field: Field): { text: string; doubt?: [check: (typeof DOUBTS)[number], says: string] } | Fault {
    const { shown, stored, isGeneral, day, isDate } = this.cell;
    if (shown === "") return new Fault("has a number format that hides its value");
    if (field.kind === "date" && isDate)
      return day
        ? { text: day }
        : new Fault("must have a format that shows the day, month and year, and no time of day");
    // General shows what fits its column. The formula bar has the number, to 15 digits.
    const whole = Number(stored.toPrecision(15)).toLocaleString("en-US", {
      useGrouping: false,
      maximumFractionDigits: 20,
    });
    const text = isGeneral && (/E/.test(shown) || !isSame(Number(shown), stored, field)) ? whole : shown;
    if (isAmount(field)) {
      const amount = readAmount(text, { point: "." });
      if (amount instanceof Fault || isSame(Number(amount), stored, field)) return { text };
      return {
        text,
        doubt: [
          "rounded",
          "is shown rounded or scaled, so the sheet holds another number than it shows. Round it in the sheet, or show all its digits",
        ],
      };
    }
    if (Math.abs(stored) >= 1e15) return new Fault(`is a number of over 15 digits, which a sheet cuts. ${AS_TEXT}`);
    if (isDate && field.kind !== "time" && !/^\d+$/.test(text))
      return {
        text,
        doubt: ["spreadsheet", `has been made a date by the sheet. ${AS_TEXT}`],
      };
    if (/^\d+$/.test(text) && !isDate && !Number.isInteger(stored))
      return { text, doubt: ["rounded", "is shown rounded, so the sheet holds another number than it shows"] };
    return { text };
  }
}
