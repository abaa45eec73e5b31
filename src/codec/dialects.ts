/** The ways in which rows are spelt. */

export interface Dialect {
  readonly separator: string;
  readonly lineEnd: string;
  /** A list or an object is spelt as its JSON. */
  cell(value: unknown): string;
}

const FORMULA = /^([\s\p{Cc}]*[=+\-@＝＋－＠]|[\t\r\n])/u;
const NEGATIVE = /^-\d+(\.\d+)?$/;

/** Rows that a spreadsheet can open safely. */
export const CSV: Dialect = {
  separator: ",",
  lineEnd: "\r\n",
  cell(value) {
    if (value === null || value === undefined) return "";
    const text = typeof value === "string" ? value : JSON.stringify(value);
    // Text that a spreadsheet would run gets an apostrophe in front. A plain negative number is safe, and stays a number.
    const safe = FORMULA.test(text) && !NEGATIVE.test(text) ? `'${text}` : text;
    // Quoting the other separators keeps a cell whole where a spreadsheet splits on them instead.
    return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  },
};

const COPY_ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** PostgreSQL holds neither a NUL nor half a surrogate pair, in `text` or in `jsonb`. */
const storable = (text: string): string => text.replace(/[\0\p{Cs}]/gu, "\ufffd");

/** The text format of PostgreSQL's COPY. */
export const COPY: Dialect = {
  separator: "\t",
  lineEnd: "\n",
  cell(value) {
    if (value === null || value === undefined) return "\\N";
    const text =
      typeof value === "string"
        ? storable(value)
        : JSON.stringify(value, (_, each: unknown) => (typeof each === "string" ? storable(each) : each));
    return text.replace(/[\\\t\n\r]/g, (character) => COPY_ESCAPES[character]!);
  },
};

export function rowOf(dialect: Dialect, values: readonly unknown[]): string {
  return values.map((value) => dialect.cell(value)).join(dialect.separator) + dialect.lineEnd;
}
