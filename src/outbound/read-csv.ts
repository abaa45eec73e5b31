/** CSV as spreadsheets save it. */
import { finished } from "node:stream/promises";
import { CsvError, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import type { Fields } from "../codec/fields.js";
import { valueFields } from "../codec/fields.js";
import { nearest } from "../nearest.js";
import type { Batch } from "./batch.js";
import type { Style } from "./cells.js";
import { pointOf } from "./cells.js";
import type { Column } from "./columns.js";
import { columnOf, place } from "./columns.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may be. */
const TITLE_ROWS = 20;
const MAX_ROW_LENGTH = 1 << 20;
/** Columns that `decode` writes beside the fields. */
const OUTER = ["function", "type", "errors", "problems"];

export async function readCsv(text: string, batch: Batch): Promise<void> {
  const fields: Fields = Object.fromEntries(batch.input.dtc.records.flatMap((type) => valueFields(type.fields)));
  const keys = [...OUTER, ...Object.keys(fields), ...(batch.input.ignored ?? [])];
  const header = findHeader(text, keys, fields);
  if (!header) {
    const advice = `\`dtclink layout ${batch.input.dtc.name} --format csv\` writes one`;
    return batch.refuse(1, null, `there is no header row with field names, and the file is not JSON Lines. ${advice}`);
  }
  const { names, delimiter, row: headerRow, body } = header;
  const columns = names.map((name) => columnOf(name, keys, fields));
  const twice = columns.find(
    (each, at) => each && columns.findIndex((other) => String(other?.path) === String(each.path)) < at,
  );
  if (twice) return batch.refuse(headerRow, twice.path.join("."), "has two columns");
  for (const [at, line] of text.split("\n", headerRow - 1).entries())
    if (isLikeData(cellsOf(line, delimiter), columns))
      batch.refuse(at + 1, null, "is above the header row, and is too full to be a title. Put the header first");
  const isAmount = columns.map((column) => ["decimal", "count"].includes(column?.field?.kind ?? ""));
  const style = await styleOf(body, delimiter, isAmount);
  let isShort = false;
  const strangers = new Set<number>();
  let row = headerRow;

  const take = (cells: string[]): void => {
    row++;
    isShort = false;
    if (cells.every((cell) => cell.trim() === "")) return;
    isShort = cells.length <= names.findLastIndex((name) => name !== "");
    const isSplit = delimiter === "," && cells.length !== names.length && hasSplitAmount(cells, isAmount);
    if (isSplit || cells.findLastIndex((cell) => cell.trim() !== "") >= names.length) {
      batch.refuse(
        row,
        null,
        `has ${cells.length} cells, and the header has ${names.length}. A value with "${delimiter}" in it needs quotes`,
      );
      return;
    }
    const record: Record<string, unknown> = {};
    cells.forEach((cell, at) => {
      if (cell.trim() === "") return;
      if (!columns[at]) strangers.add(at);
      else if (!place(record, columns[at], unwrap(cell)))
        batch.refuse(row, names[at]!, "is given in another column too");
    });
    batch.addRecord(row, record, style);
  };
  try {
    await eachRow(body, delimiter, take);
    if (isShort && !body.endsWith("\n"))
      batch.refuse(row, null, "has fewer cells than the header and no line end, so the file seems to be cut short");
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const long = error.code === "CSV_MAX_RECORD_SIZE";
    batch.refuse(
      row + 1,
      null,
      long
        ? `is longer than the limit of ${MAX_ROW_LENGTH} characters`
        : "has a quote that is not closed where its cell ends",
    );
  }
  for (const at of strangers) {
    const guess = nearest(names[at]!, keys);
    const advice = guess ? `. Did you mean ${guess}` : "";
    batch.refuse(headerRow, names[at] || `(column ${at + 1})`, `is not a field of ${batch.input.dtc.name}${advice}`);
  }
}

/** A title has a few cells. A row that is half as full as the header would be a record lost in silence. */
function isLikeData(cells: readonly string[], columns: readonly (Column | undefined)[]): boolean {
  return cells.filter((cell) => cell !== "").length >= Math.min(5, Math.max(3, columns.filter(Boolean).length / 2));
}

/** Whether an amount and the cell after it read as one number that has been cut at its comma. */
function hasSplitAmount(cells: readonly string[], isAmount: readonly boolean[]): boolean {
  return cells.some((cell, at) => isAmount[at] && /^\$?\d{1,3},\d{3}(\.\d+)?$/.test(`${cell},${cells[at + 1]}`));
}

/** The parser's own `on_record` leaves enough garbage to raise a large file's peak memory by a quarter. */
async function eachRow(body: string, delimiter: string, take: (cells: string[]) => void): Promise<void> {
  const parser = new Parser(optionsFor(delimiter));
  parser.push = (cells: string[] | null): boolean => {
    if (cells) take(cells);
    return true;
  };
  await finished(parser.end(body), { readable: false });
}

function optionsFor(delimiter: string): {
  delimiter: string;
  trim: true;
  relax_column_count: true;
  relax_quotes: true;
  record_delimiter: string;
  max_record_size: number;
} {
  return {
    delimiter,
    trim: true,
    relax_column_count: true,
    relax_quotes: true,
    record_delimiter: "\n",
    max_record_size: MAX_ROW_LENGTH,
  };
}

/** The row near the top, and the delimiter, that give the most field names. */
function findHeader(
  text: string,
  keys: readonly string[],
  fields: Fields,
): { names: string[]; delimiter: string; row: number; body: string } | undefined {
  let best: ReturnType<typeof findHeader>;
  let most = 0;
  for (let row = 1, start = 0; row <= TITLE_ROWS && start < text.length; row++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    for (const delimiter of DELIMITERS) {
      const names = cellsOf(text.slice(start, end), delimiter);
      const known = names.filter((name) => columnOf(name, keys, fields)).length;
      if (known > most) [most, best] = [known, { names, delimiter, row, body: text.slice(end) }];
    }
    start = end;
  }
  return best;
}

function cellsOf(line: string, delimiter: string): string[] {
  try {
    return parse(line.slice(0, 1 << 16), optionsFor(delimiter))[0] ?? [];
  } catch {
    return [];
  }
}

/** Takes off what keeps a spreadsheet from reading a cell as a number or a formula. */
function unwrap(cell: string): string {
  return cell.replace(/^="(.*)"$/, "$1").replace(/^'(?=\s*[=+\-@]|\d+$)/, "");
}

/** Commas between cells mean points in numbers. With another delimiter, the amounts themselves must show which. */
async function styleOf(body: string, delimiter: string, isAmount: readonly boolean[]): Promise<Style> {
  if (delimiter === ",") return { point: "." };
  const points = new Set<Style["point"]>();
  const look = (cells: string[]): void => {
    for (const [at, cell] of cells.entries()) if (isAmount[at]) points.add(pointOf(unwrap(cell)));
  };
  try {
    await eachRow(body, delimiter, look);
  } catch (error) {
    // Reading the rows reports it.
    if (!(error instanceof CsvError)) throw error;
  }
  points.delete(undefined);
  return { point: points.size === 1 ? [...points][0] : undefined };
}
