/** A cell as its sheet shows it. */
import { dateFromSerial, format, getFormatDateInfo, isDateFormat } from "numfmt";
import { Fault } from "../../../codec/numbers.js";
import { IS_AN_ERROR } from "../damage.js";
import type { Book } from "./book.js";
import { unescaped } from "./book.js";
import { NumberCell } from "./number-cell.js";

/** A fault is a cell that shows nothing sure. */
export type Cell = string | NumberCell | Fault;

/** What the file has for a cell. */
export interface Stored {
  readonly type: string;
  readonly style: number;
  value: string | undefined;
  hasFormula: boolean;
}

const DAY_MS = 86_400_000;
/** In the 1900 system, 1 January 1904 and 1 January 1970. */
const [DAY_1904, DAY_1970] = [1462, 25_569];
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(E[+-]?\d+)?$/i;

/** An empty cell is "". */
export function show(cell: Stored, book: Book): Cell {
  const { type, value, hasFormula } = cell;
  // A program that cannot calculate writes no result, or 0.
  if (
    hasFormula &&
    (value === undefined || (value === "" && type !== "str") || (book.isUncalculated && /^0?$/.test(value)))
  )
    return new Fault("is a formula whose result is not in the file. Open the workbook in a spreadsheet, and save it");
  if (!value) return "";
  const { format: pattern, isStruck } = book.styles[cell.style] ?? { format: cell.style === 0 ? "General" : undefined };
  if (type === "e") return new Fault(IS_AN_ERROR);
  let shown: Cell;
  try {
    shown = formatted(type, value, pattern, book);
  } catch {
    return new Fault("has a number format that dtclink cannot show. Give it a plain one");
  }
  return isStruck && shown !== "" ? new Fault("is struck through. Delete it, or take the line away") : shown;
}

function formatted(type: string, value: string, pattern: string | undefined, book: Book): Cell {
  if (type === "b") return value === "1" || value === "true" ? "TRUE" : "FALSE";
  if (type === "n" || type === "d") {
    const iso = /Z$/.test(value) || !value.includes("T") ? value : `${value}Z`;
    const stored = type === "d" ? Date.parse(iso) / DAY_MS + DAY_1970 : NUMBER.test(value.trim()) ? Number(value) : NaN;
    if (!Number.isFinite(stored)) return new Fault("is marked as a number or a date, and holds neither");
    if (pattern === undefined) return new Fault("has a number format that differs by country. Give it a plain one");
    return numberCell(stored, pattern, type === "n" && book.is1904 ? DAY_1904 : 0);
  }
  const text = type === "s" ? book.strings[Number(value)] : unescaped(value);
  if (text === undefined) return new Fault("refers to text that the workbook does not have");
  const shown = pattern === undefined || !/[@;]/.test(pattern) ? text.trim() : format(pattern, text).trim();
  return shown === "" && text.trim() !== "" ? new Fault("has a number format that hides its value") : shown;
}

function numberCell(stored: number, pattern: string, firstDay: number): Cell {
  if (!isDateFormat(pattern)) {
    const isGeneral = /^(general|@)$/i.test(pattern);
    // A tag like [$-407] would give a number that country's separators, and 1250 would be shown as 1.250.
    const untagged = pattern.replace(/\[\$([^\]-]*)-[^\]]*\]/g, (_, sign: string) => sign && `"${sign}"`);
    return new NumberCell({ shown: format(isGeneral ? "General" : untagged, stored).trim(), stored, isGeneral });
  }
  const parts = getFormatDateInfo(pattern);
  const isDate = parts.year || parts.month || parts.day;
  const serial = stored + (isDate ? firstDay : 0);
  // Spreadsheets disagree about the days before 1 March 1900, and an empty cell's formula gives day 0.
  if (isDate && (stored < 1 || serial < 61))
    return new Fault("is shown as a date at the very start of the sheet's calendar");
  const [year, month, day, ...time] = dateFromSerial(serial);
  const showsTime = (parts.hours || parts.minutes) && time.some(Boolean);
  const iso = [year, month, day].map((part) => String(part).padStart(2, "0")).join("-");
  return new NumberCell({
    shown: format(pattern, serial, { dateErrorThrows: true }).trim(),
    stored,
    isGeneral: false,
    isDate,
    day: parts.year && parts.month && parts.day && !showsTime ? iso : undefined,
  });
}
