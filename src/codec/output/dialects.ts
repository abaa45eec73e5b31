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

const escaped = (text: string): string => text.replace(/[\\\t\n\r]/g, (character) => COPY_ESCAPES[character]!);

/** Cells between tabs, with `\N` for null and a backslash before what would end one. Nothing is lost. */
export const TABS: Dialect = {
  separator: "\t",
  lineEnd: "\n",
  cell(value) {
    if (value === null || value === undefined) return "\\N";
    return escaped(typeof value === "string" ? value : JSON.stringify(value));
  },
};

/** The text format of PostgreSQL's COPY. Neither `text` nor `jsonb` can hold a NUL or half a surrogate pair. */
export const COPY: Dialect = {
  ...TABS,
  cell(value) {
    if (typeof value === "string") return escaped(value.replace(/[\0\p{Cs}]/gu, "\ufffd"));
    if (typeof value !== "object" || value === null) return TABS.cell(value);
    return escaped(
      JSON.stringify(value).replace(/(\\\\)|\\u0000|\\ud[89a-f]../g, (_, kept?: string) => kept ?? "\ufffd"),
    );
  },
};

export function rowOf(dialect: Dialect, values: readonly unknown[]): string {
  return values.map((value) => dialect.cell(value)).join(dialect.separator) + dialect.lineEnd;
}
