/** From lines to words: margins, comments, continuations and literals. */
import type { Line } from "./error.js";
import { CopybookError } from "./error.js";
import { startsClause } from "./words.js";

/** `text` is in upper case. A period that ends an entry is a token of its own. */
export interface Token {
  readonly text: string;
  /** In its own case, which the name of a file may need. */
  readonly written: string;
  readonly line: Line;
  /** No space comes between it and the token before. */
  readonly joined: boolean;
}

const SEQUENCE_COLUMNS = 6;
export const LAST_COLUMN = 72;
const TAB_COLUMNS = 8;

const LEVEL_IN_MARGIN = /^ {0,5}\d\d? +[A-Z:('"]/i;
const LISTING_CONTROL = /^(EJECT|SKIP[123]|TITLE +('[^']*'|"[^"]*"))\.?$|^>> *SOURCE\b/i;
/** An inline comment, a literal with any prefix, a literal left open, the bound of pseudo-text, or a word. */
const WORD = /\*>.*|[A-Z]{0,2}(?:"[^"]*")+|[A-Z]{0,2}(?:'[^']*')+|["']|==?|[^\s"'=]+/gi;
const SQL_BOUND = /\bEXEC\s+SQL\b|\bEND-EXEC\b/gi;

export function withoutTabs(line: string): string {
  let added = 0;
  return line.replace(/[\t\xa0\f]/g, (character, at: number) => {
    const width = character === "\t" ? TAB_COLUMNS - ((at + added) % TAB_COLUMNS) : 1;
    added += width - 1;
    return " ".repeat(width);
  });
}

export function tokensOf(lines: readonly string[], file: string | undefined): Token[] {
  const free = lines.some((line) => LEVEL_IN_MARGIN.test(line));
  const joined: { parts: string[]; line: Line }[] = [];
  let inSql = false;
  lines.forEach((whole, index) => {
    const { indicator, code: all } = columnsOf(whole, free);
    const code = inSql ? all.replace(/(^|\s)--.*/, "") : all;
    const last = joined.at(-1)?.parts;
    // A picture may start with asterisks, on a line of its own.
    const isComment = code.startsWith("*") && !/\bPIC(TURE)?( +IS)?$/i.test(last?.at(-1)?.slice(-40) ?? "");
    if (/[*/D$]/i.test(indicator) || isComment || code === "" || LISTING_CONTROL.test(code)) return;
    inSql = code.match(SQL_BOUND)?.at(-1)?.toUpperCase().startsWith("EXEC") ?? inSql;
    // Literals are never used, so one that goes on needs only to lose its second opening quote.
    if (indicator === "-" && last)
      last.push(/^["']/.test(code) && !/\bVALUES?$/i.test(last.at(-1)!) ? code.slice(1) : code);
    else joined.push({ parts: [code], line: { file, number: index + 1 } });
  });
  return joined.flatMap(({ parts, line }) => wordsOf(parts.join(""), line));
}

function columnsOf(line: string, free: boolean): { indicator: string; code: string } {
  const margin = line.slice(0, SEQUENCE_COLUMNS).trim();
  const indicator = line.charAt(SEQUENCE_COLUMNS);
  const isMarked = /^[-*/$]|^D /i.test(line.slice(SEQUENCE_COLUMNS));
  const asCode = { indicator: "", code: line.trim() };
  if (margin.startsWith("*")) return { indicator: "*", code: "" };
  if (/^- +["']/.test(asCode.code)) return { indicator: "-", code: asCode.code.slice(1).trim() };
  const word = margin.toUpperCase().split(" ")[0]!;
  if (free ? margin !== "" : startsClause(word) || word === "COPY" || word === "EXEC") return asCode;
  if (isMarked) return { indicator, code: line.slice(SEQUENCE_COLUMNS + 1).trim() };
  // A word that runs on through column 7 is no sequence number.
  const runsOn = indicator.trim() !== "" && /\D/.test(margin);
  return runsOn ? asCode : { indicator: "", code: line.slice(SEQUENCE_COLUMNS).trim() };
}

function wordsOf(code: string, line: Line): Token[] {
  const tokens: Token[] = [];
  if (code.includes("\x1b"))
    throw new CopybookError(line, "it holds a terminal's control codes. Save it as plain text");
  for (const { 0: word, index } of code.matchAll(WORD)) {
    if (word.startsWith("*>")) break;
    if (word === '"' || word === "'") throw new CopybookError(line, "a literal has no closing quote");
    const written = word.replace(/[.,;]$/, "");
    const joined = /[^\s.,;]/.test(code.charAt(index - 1));
    if (written !== "") tokens.push({ text: written.toUpperCase(), written, line, joined });
    if (word.endsWith(".")) tokens.push({ text: ".", written: ".", line, joined: false });
  }
  return tokens;
}
