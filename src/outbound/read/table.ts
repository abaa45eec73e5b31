/** Rows of cells under a header, from a CSV or a sheet, as records. */
import type { Field, Fields } from "../../codec/fields.js";
import { valueFields } from "../../codec/fields.js";
import { nearest } from "../../nearest.js";
import type { Batch } from "../batch.js";
import type { Style } from "./cells.js";
import { isAmount, pointOf } from "./cells.js";
import type { Column } from "./columns.js";
import { columnOf, place } from "./columns.js";
import { orderOf } from "./dates.js";
import type { NumberCell } from "./workbook/number-cell.js";

/** How far down the header may be. */
export const TITLE_ROWS = 20;
/** Columns that `decode` writes beside the fields. */
const OUTER = ["function", "type", "errors", "problems"];
/** A cell of the row of notes that `layout --format csv --notes` puts under the header. */
const NOTE = /^\((required|sometimes required|filled in|optional)\b[^)]*\)$/;

/** A row of a sheet has holes where its cells are empty. */
export type Cells = readonly (string | NumberCell)[];

const isEmpty = (cell: Cells[number]): boolean => typeof cell === "string" && cell.trim() === "";

/** One header serves all the record types, and two of them may give one name to groups with different members. */
function merged(all: readonly Fields[]): Fields {
  const fields = new Map<string, Field>();
  for (const [name, field] of all.flatMap(valueFields)) {
    const earlier = fields.get(name);
    const isShared = earlier && "fields" in earlier && "fields" in field;
    fields.set(name, isShared ? { ...field, fields: merged([earlier.fields, field.fields]) } : field);
  }
  return Object.fromEntries(fields);
}

function namesOf({ input }: Batch): [keys: string[], fields: Fields] {
  const fields = merged(input.dtc.records.map((type) => type.fields));
  return [[...OUTER, ...Object.keys(fields), ...(input.ignored ?? [])], fields];
}

/** How many of a row's cells name a field. The header is the row with the most. */
export function knownNames(batch: Batch, names: readonly string[]): number {
  const known = namesOf(batch);
  return names.filter((name) => columnOf(name, ...known)).length;
}

export function refuseHeadless(batch: Batch, more: string = ""): void {
  const advice = `\`dtclink layout ${batch.input.dtc.name} --format csv\` writes one`;
  batch.refuse(1, null, `there is no header row with field names${more}. ${advice}`);
}

export class Table {
  /** False if the header cannot be used, which has been reported. */
  readonly isSound: boolean;
  /** By column. */
  readonly amounts: readonly boolean[];
  readonly #ignored: readonly boolean[];
  readonly #columns: readonly (Column | undefined)[];
  readonly #strangers = new Set<number>();
  readonly #points = new Set<Style["point"]>();
  readonly #orders = new Set<ReturnType<typeof orderOf>>();

  constructor(
    private readonly batch: Batch,
    private readonly names: readonly string[],
    private readonly headerRow: number,
  ) {
    const known = namesOf(batch);
    this.#ignored = names.map((name, at) => batch.ignores(name || this.nameOf(at)));
    this.#columns = names.map((name, at) => (this.#ignored[at] ? undefined : columnOf(name, ...known)));
    this.amounts = this.#columns.map((column) => isAmount(column?.field));
    const paths = this.#columns.flatMap((column) => column?.path.join(".") ?? []);
    const twice = paths.find((path, at) => paths.indexOf(path) < at);
    if (twice) batch.refuse(headerRow, twice, "has two columns");
    this.isSound = twice === undefined;
  }

  nameOf(at: number): string {
    return this.names[at] || `(column ${at + 1})`;
  }

  ignores(at: number): boolean {
    return this.#ignored[at] ?? this.batch.ignores(this.nameOf(at));
  }

  /** A title has a few cells. A row above the header that is half as full as it would be a record lost in silence. */
  title(row: number, cells: readonly unknown[]): void {
    if (
      cells.filter((cell) => cell !== "").length >= Math.min(5, Math.max(3, this.#columns.filter(Boolean).length / 2))
    )
      this.batch.refuse(row, null, "is above the header row, and is too full to be a title. Put the header first");
  }

  /** Notes what a row's text shows of the decimal mark and the order of dates. */
  study(cells: readonly unknown[]): void {
    cells.forEach((cell, at) => {
      if (typeof cell !== "string") return;
      if (this.amounts[at]) this.#points.add(pointOf(unwrap(cell)));
      if (this.#columns[at]?.field?.kind === "date") this.#orders.add(orderOf(unwrap(cell)));
    });
  }

  /** From the rows studied. In a file that `mayBeForeign`, the month is first only if a date shows that it is. */
  style(mayBeForeign: boolean): Style {
    const points = [...this.#points].filter(Boolean);
    const point = points.length === 1 ? points[0] : undefined;
    const isMonthFirst = this.#orders.has("mdy") && !this.#orders.has("dmy");
    return { point, datesInDoubt: point === "," || (mayBeForeign && !isMonthFirst) };
  }

  add(row: number, cells: Cells, style: Style): void {
    const isNote = (cell: Cells[number]): boolean => isEmpty(cell) || (typeof cell === "string" && NOTE.test(cell));
    if (row === this.headerRow + 1 && cells.every(isNote)) return;
    const record: Record<string, unknown> = {};
    let isRecord = false;
    cells.forEach((cell, at) => {
      if (isEmpty(cell) || this.ignores(at)) return;
      isRecord = true;
      const column = this.#columns[at];
      if (!column) this.#strangers.add(at);
      else if (!place(record, column, typeof cell === "string" ? unwrap(cell) : cell))
        this.batch.refuse(row, this.nameOf(at), "is given in another column too");
    });
    if (isRecord) this.batch.addRecord(row, record, style);
  }

  /** Refuses the unknown columns that hold anything. */
  finish(): void {
    const { batch, names, headerRow } = this;
    for (const at of this.#strangers) {
      const guess = names[at] && nearest(names[at], namesOf(batch)[0]);
      const advice = `${guess ? `Did you mean ${guess}? If not,` : "If it holds remarks,"} --ignore-column passes over it`;
      batch.refuse(headerRow, this.nameOf(at), `is not a field of ${batch.input.dtc.name}. ${advice}`);
    }
  }
}

/** Takes off what keeps a spreadsheet from reading a cell as a number or a formula. */
function unwrap(cell: string): string {
  return cell.replace(/^="(.*)"$/, "$1").replace(/^'(?=\s*[=+\-@]|\d+$)/, "");
}
