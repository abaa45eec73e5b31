/** CSV files with the columns that `decode` gives, and then the keys that delivery adds. */
import { defaultEbcdic } from "../../codec/code-page.js";
import { fieldColumns } from "../../codec/output/columns.js";
import { CSV, rowOf } from "../../codec/output/dialects.js";
import type { Column } from "../../codec/output/rows.js";
import { isoColumns } from "../../iso15022/record.js";
import { snakeCase } from "../tables/names.js";
import { SOURCE_TYPES, UNKNOWN_TABLE } from "../tables/schema.js";
import type { FileEncoder, LakeFormat } from "./format.js";

type Headed = readonly [heading: string, column: Column];

const keys = (...names: Extract<Column, { key: string }>["key"][]): Headed[] => names.map((key) => [key, { key }]);

const BEFORE = keys("function", "type");
const AFTER: readonly Headed[] = [
  ...keys("errors", "problems"),
  ["id", { stamp: "record_id" }],
  ["fileId", { stamp: "file_id" }],
  ...Object.keys(SOURCE_TYPES).map((key): Headed => [`source.${key}`, { stamp: `source_${snakeCase(key)}` }]),
  ["receivedAt", { stamp: "received_at" }],
];

/** DuckDB and Spark ignore case, and put the folder's `date` in place of any column of that name. */
const TAKEN = new Set(["date", ...[...BEFORE, ...AFTER].map(([heading]) => heading.toLowerCase())]);

/**
 * The last heading is quoted, though it has no need to be. DuckDB guesses the quote from the first rows that it sees,
 * and if they have none it takes every later quote for data.
 */
function headerOf(headings: readonly string[]): string {
  return rowOf(CSV, headings).replace(/(\w+)\r\n$/, '"$1"\r\n');
}

const PIECE_BYTES = 256 << 10;

class CsvFile implements FileEncoder {
  held = 0;
  readonly #pieces: Uint8Array[];

  constructor(header: string) {
    this.#pieces = [Buffer.from(header)];
  }

  add(rows: Uint8Array): Uint8Array[] {
    this.#pieces.push(Buffer.from(rows));
    this.held += rows.length;
    return this.held < PIECE_BYTES ? [] : this.drain();
  }

  drain(): Uint8Array[] {
    this.held = 0;
    const pieces = this.#pieces.splice(0);
    return pieces.length > 1 ? [Buffer.concat(pieces)] : pieces;
  }

  finish(): Uint8Array[] {
    return this.drain();
  }
}

export const CSV_FORMAT: LakeFormat = {
  extension: "csv",
  dialect: CSV,
  sheetOf(table, layout) {
    const fields = (paths: readonly string[]): Headed[] =>
      [...new Set(paths)].map((field) => [TAKEN.has(field.toLowerCase()) ? `fields.${field}` : field, { field }]);
    const own =
      table === UNKNOWN_TABLE
        ? keys("text", "raw")
        : fields(layout ? fieldColumns([layout]) : isoColumns(defaultEbcdic()));
    const all = [...BEFORE, ...own, ...AFTER];
    const header = headerOf(all.map(([heading]) => heading));
    return { columns: all.map(([, column]) => column), newFile: () => new CsvFile(header) };
  },
};
