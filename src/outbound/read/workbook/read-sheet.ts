/** A workbook's rows, as its sheet shows them. Where what is shown and what is held could differ, it is refused. */
import { Fault } from "../../../codec/numbers.js";
import { DataError, UsageError } from "../../../errors.js";
import type { Batch } from "../../batch.js";
import type { Cells } from "../table.js";
import { TITLE_ROWS, Table, knownNames, refuseHeadless } from "../table.js";
import type { Book } from "./book.js";
import { readBook } from "./book.js";
import { Package } from "./package.js";
import type { Sheet, SheetRow } from "./sheet.js";
import { sheetOf } from "./sheet.js";

export async function readSheet(bytes: Buffer, batch: Batch): Promise<void> {
  const file = await Package.open(bytes);
  const { rows, hiddenColumns, merged } = await choose(file, await readBook(file), batch.options.sheet);
  const header = findHeader(rows, batch);
  if (!header) return refuseHeadless(batch);
  const table = new Table(batch, namesOf(header), header.number);
  if (!table.isSound) return;
  const body = rows.filter(({ number }) => number > header.number);
  for (const { number, cells } of rows.slice(0, rows.indexOf(header))) table.title(number, cells);
  for (const { cells } of body) table.study(cells);
  // A sheet keeps a date as text when it is not in the order that its own country uses.
  const style = table.style(true);
  const hidden = new Set<number>();
  for (const { number, isHidden, cells } of body) {
    const read = cells.flatMap((_, at) => (table.ignores(at) ? [] : [at]));
    const faults = read.filter((at) => cells[at] instanceof Fault);
    for (const at of read) if (hiddenColumns[at]) hidden.add(at);
    if (isHidden && read.length > 0)
      batch.refuse(number, null, "is hidden or filtered out. Show it to send it, or delete it");
    else {
      for (const at of faults) batch.refuse(number, table.nameOf(at), (cells[at] as Fault).message);
      if (faults.length === 0) table.add(number, cells as Cells, style);
    }
  }
  for (const at of hidden)
    batch.refuse(header.number, table.nameOf(at), "is a hidden column. Show it to send it, or give --ignore-column");
  const last = body.at(-1)?.number ?? header.number;
  for (const [from, to] of merged) {
    const at = header.cells.findIndex(
      (name, column) => name && column >= from.column && column <= to.column && !table.ignores(column),
    );
    // A header may be merged with the titles above it.
    if (at >= 0 && to.row > header.number && from.row <= last)
      batch.refuse(from.row, table.nameOf(at), "is merged with other cells. Unmerge them, and give each its own value");
  }
  table.finish();
}

function namesOf({ cells }: SheetRow): string[] {
  return Array.from(cells, (cell) => (typeof cell === "string" ? cell : ""));
}

function findHeader(rows: readonly SheetRow[], batch: Batch): SheetRow | undefined {
  const top = rows.filter(({ number }) => number <= TITLE_ROWS);
  const known = top.map((row) => knownNames(batch, namesOf(row)));
  return top[known.indexOf(Math.max(1, ...known))];
}

/** The sheet that is named, or else the only one that is shown and holds anything. */
async function choose(file: Package, book: Book, wanted: string | undefined): Promise<Sheet> {
  const list = (sheets: Book["sheets"]): string => sheets.map(({ name }) => `"${name}"`).join(", ");
  if (wanted !== undefined) {
    const named = book.sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (!named) throw new UsageError(`The workbook has no sheet "${wanted}". It has ${list(book.sheets)}.`);
    return sheetOf(file, named.part, book);
  }
  const shown = book.sheets.filter(({ isHidden }) => !isHidden);
  let found: Sheet | undefined;
  for (const { part } of shown) {
    const sheet = await sheetOf(file, part, book);
    if (sheet.rows.length === 0) continue;
    if (found) throw new UsageError(`The workbook has several sheets: ${list(shown)}. Name one with --sheet.`);
    found = sheet;
  }
  if (!found) throw new DataError("no sheet that it shows holds anything.");
  return found;
}
