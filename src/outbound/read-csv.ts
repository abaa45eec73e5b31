/** CSV as spreadsheets save it. */
import { CsvError } from "csv-parse";
import { parse } from "csv-parse/sync";
import type { Fields } from "../codec/fields.js";
import { valueFields } from "../codec/fields.js";
import { nearest } from "../nearest.js";
import type { Batch } from "./batch.js";
import type { Style } from "./cells.js";
import { parseExactly } from "./read-jsonl.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may be. */
const TITLE_ROWS = 20;
const MAX_ROW_LENGTH = 1 << 20;
const MAX_ENTRIES = 1000;
/** Columns that `decode` writes beside the fields. */
const OUTER = ["function", "type", "errors", "problems"];

const plain = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}[\].]/gu, "");

/** Where a column's cells go: a key, or a key of one entry of a repeating group. */
type Column = readonly [key: string, entry?: number, inner?: string];

export function readCsv(text: string, batch: Batch): void {
  const fields: Fields = Object.fromEntries(batch.input.dtc.records.flatMap((type) => valueFields(type.fields)));
  const keys = [...OUTER, ...Object.keys(fields), ...(batch.input.ignored ?? [])];
  const header = findHeader(text, keys, fields);
  if (!header) {
    const advice = `\`dtclink layout ${batch.input.dtc.name} --format csv\` writes one`;
    return batch.refuse(1, null, `there is no header row with field names, and the file is not JSON Lines. ${advice}`);
  }
  const { names, delimiter, row: headerRow, body } = header;
  const columns = names.map((name) => columnOf(name, keys, fields));
  const twice = columns.find((each, at) => each && columns.findIndex((other) => String(other) === String(each)) < at);
  if (twice) return batch.refuse(headerRow, twice[0], "has two columns");
  const style = styleOf(body, delimiter);
  const strangers = new Set<number>();
  let row = headerRow;

  const take = (cells: string[]): null => {
    row++;
    if (cells.every((cell) => cell.trim() === "")) return null;
    if (cells.findLastIndex((cell) => cell.trim() !== "") >= names.length) {
      batch.refuse(row, null, `has more cells than the header. A value with "${delimiter}" in it needs quotes`);
      return null;
    }
    const record: Record<string, unknown> = {};
    cells.forEach((cell, at) => {
      if (cell.trim() === "") return;
      if (columns[at]) place(record, columns[at], unwrap(cell), fields);
      else strangers.add(at);
    });
    batch.addRecord(row, record, style);
    return null;
  };
  try {
    parse(body, { ...optionsFor(delimiter), on_record: take });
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

function columnOf(name: string, keys: readonly string[], fields: Fields): Column | undefined {
  const find = (wanted: string, among: readonly string[]): string | undefined =>
    among.find((key) => plain(key) === wanted);
  const [, outer = "", entry, inner = ""] = /^(?:fields\.)?(.*?)(?:\[(\d+)\]\.(.*))?$/.exec(plain(name)) ?? [];
  const key = find(outer, keys);
  if (key === undefined || entry === undefined) return key === undefined ? undefined : [key];
  const field = fields[key];
  const member = field?.kind === "repeat" ? find(inner, Object.keys(field.fields)) : undefined;
  return member === undefined || Number(entry) >= MAX_ENTRIES ? undefined : [key, Number(entry), member];
}

function place(record: Record<string, unknown>, [key, entry, inner]: Column, cell: string, fields: Fields): void {
  if (entry !== undefined && inner !== undefined) {
    const entries = (record[key] ??= []);
    if (Array.isArray(entries)) entries[entry] = { ...(entries[entry] as object | undefined), [inner]: cell };
    return;
  }
  try {
    const nested = /^[[{]/.test(cell) && !["text", "id", "code"].includes(fields[key]?.kind ?? "");
    record[key] = nested ? parseExactly(cell) : cell;
  } catch {
    record[key] = cell;
  }
}

/** Takes off what keeps a spreadsheet from reading a cell as a number or a formula. */
function unwrap(cell: string): string {
  return cell.replace(/^="(.*)"$/, "$1").replace(/^'(?=\s*[=+\-@]|\d+$)/, "");
}

/** Commas between cells mean points in numbers. With another delimiter, the numbers themselves must show which. */
function styleOf(body: string, delimiter: string): Style {
  if (delimiter === ",") return { point: "." };
  const shows = (point: string, other: string): boolean =>
    new RegExp(`(^|[${delimiter}])[" $-]*[\\d${other}]+[${point}](\\d\\d?|\\d{4,})[" ]*([${delimiter}]|$)`, "m").test(
      body,
    );
  const [point, comma] = [shows(".", ","), shows(",", ".")];
  return { point: point === comma ? undefined : point ? "." : "," };
}
