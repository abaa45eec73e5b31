/** CSV as spreadsheets save it. */
import { finished } from "node:stream/promises";
import { CsvError, Parser } from "csv-parse";
import { parse } from "csv-parse/sync";
import type { Batch } from "../batch.js";
import type { Style } from "./cells.js";
import { TITLE_ROWS, Table, knownNames, refuseHeadless } from "./table.js";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_ROW_LENGTH = 1 << 20;

export async function readCsv(text: string, batch: Batch): Promise<void> {
  const header = findHeader(text, batch);
  if (!header) return refuseHeadless(batch, ", and the file is not JSON Lines");
  const { names, delimiter, row: headerRow, body } = header;
  const table = new Table(batch, names, headerRow);
  if (!table.isSound) return;
  for (const [at, line] of text.split("\n", headerRow - 1).entries()) table.title(at + 1, cellsOf(line, delimiter));
  const style = await styleOf(body, delimiter, table);
  let isShort = false;
  let row = headerRow;

  const take = (cells: string[]): void => {
    row++;
    isShort = false;
    if (cells.every((cell) => cell.trim() === "")) return;
    isShort = cells.length <= names.findLastIndex((name) => name !== "");
    const split = delimiter === "," ? splitAmount(cells, table.amounts) : -1;
    // The second half of an amount may fill the place of a remark that was left out, and so keep the count right.
    if (split >= 0 && table.ignores(split + 1))
      batch.refuse(
        row,
        table.nameOf(split),
        "seems to go on in the next column. An amount with a comma in it needs quotes",
      );
    else if (
      (split >= 0 && cells.length !== names.length) ||
      cells.findLastIndex((cell) => cell.trim() !== "") >= names.length
    )
      batch.refuse(
        row,
        null,
        `has ${cells.length} cells, and the header has ${names.length}. A value with "${delimiter}" in it needs quotes`,
      );
    else table.add(row, cells, style);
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
  table.finish();
}

/** Where an amount and the cell after it read as one number that has been cut at its comma, or -1. */
function splitAmount(cells: readonly string[], isAmount: readonly boolean[]): number {
  return cells.findIndex((cell, at) => isAmount[at] && /^\$?\d{1,3},\d{3}(\.\d+)?$/.test(`${cell},${cells[at + 1]}`));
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
  batch: Batch,
): { names: string[]; delimiter: string; row: number; body: string } | undefined {
  let best: ReturnType<typeof findHeader>;
  let most = 0;
  for (let row = 1, start = 0; row <= TITLE_ROWS && start < text.length; row++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    for (const delimiter of DELIMITERS) {
      const names = cellsOf(text.slice(start, end), delimiter);
      const known = knownNames(batch, names);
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

/**
 * Commas between cells mean points in numbers. With another delimiter, the amounts themselves must show which.
 * Semicolons and decimal commas come from countries that mostly put the day first.
 */
async function styleOf(body: string, delimiter: string, table: Table): Promise<Style> {
  if (delimiter === ",") return { point: "." };
  try {
    await eachRow(body, delimiter, (cells) => table.study(cells));
  } catch (error) {
    // Reading the rows reports it.
    if (!(error instanceof CsvError)) throw error;
  }
  return table.style(delimiter === ";");
}
