/** One sheet's cells, and what is hidden or merged in it. */
import { DataError } from "../../../errors.js";
import type { Book } from "./book.js";
import { isShownText } from "./book.js";
import type { Package } from "./package.js";
import { damaged, isTrue } from "./package.js";
import type { Cell, Stored } from "./show.js";
import { show } from "./show.js";

/** With the empty ones to the left of any that is filled. */
const MAX_CELLS = 10_000_000;
const MAX_COLUMNS = 16_384;

export interface SheetRow {
  /** From 1, as the sheet numbers it. */
  readonly number: number;
  readonly isHidden: boolean;
  /** From 0, with holes where cells are empty. */
  readonly cells: Cell[];
}

/** Rows count from 1 and columns from 0. */
interface Place {
  readonly row: number;
  readonly column: number;
}

export interface Sheet {
  /** Those that hold anything. */
  readonly rows: readonly SheetRow[];
  readonly hiddenColumns: readonly boolean[];
  readonly merged: readonly (readonly [from: Place, to: Place])[];
}

function placeOf(reference: string): Place {
  const [, letters, row] = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference) ?? [];
  if (letters === undefined) throw damaged("a cell has a reference that is not like B7");
  return {
    row: Number(row),
    column: [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1,
  };
}

export async function sheetOf(file: Package, part: string, book: Book): Promise<Sheet> {
  const rows: SheetRow[] = [];
  const hiddenColumns = new Array<boolean>(MAX_COLUMNS).fill(false);
  const merged: [Place, Place][] = [];
  let row: SheetRow = { number: 0, isHidden: false, cells: [] };
  let cell: Stored | undefined;
  let [column, size] = [-1, 0];
  const grow = (by: number): void => {
    if ((size += by) > MAX_CELLS) throw new DataError(`a sheet has more than the limit of ${MAX_CELLS} cells.`);
  };
  await file.visit(part, {
    open(element, { r, t = "n", s = "0", hidden, ht, width, min, max, ref = "" }, within): void {
      const path = `${within.at(-1)}/${element}`;
      if (path === "sheetData/row") {
        // A row or a cell with no reference follows the one before it.
        const number = r === undefined ? row.number + 1 : Number(r);
        if (!(number > row.number)) throw damaged("its rows are out of order");
        [row, column] = [{ number, isHidden: isTrue(hidden) || Number(ht) === 0, cells: [] }, -1];
      } else if (path === "row/c") {
        const place = r === undefined ? { row: row.number, column: column + 1 } : placeOf(r);
        if (place.row !== row.number || place.column <= column) throw damaged("its cells are out of order");
        [cell, column] = [{ type: t, style: Number(s), value: undefined, hasFormula: false }, place.column];
      } else if (path === "c/f" && cell) cell.hasFormula = true;
      else if ((path === "c/v" || path === "c/is") && cell) cell.value = "";
      else if (path === "cols/col" && (isTrue(hidden) || Number(width) === 0)) {
        grow(Math.max(0, Number(max) - Number(min)) || 0);
        hiddenColumns.fill(true, Number(min) - 1, Number(max));
      } else if (path === "mergeCells/mergeCell") {
        const [from = "", to = from] = ref.split(":");
        merged.push([placeOf(from), placeOf(to)]);
      }
    },
    text(text, within): void {
      if (cell && (within.at(-1) === "v" || isShownText(within))) cell.value = (cell.value ?? "") + text;
    },
    close(element): void {
      if (element !== "c" || !cell) return;
      const shown = show(cell, book);
      cell = undefined;
      if (shown === "") return;
      if (row.cells.length === 0) rows.push(row);
      grow(column + 1 - row.cells.length);
      row.cells[column] = shown;
    },
  });
  return { rows, hiddenColumns, merged };
}
