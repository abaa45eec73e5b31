/** What a workbook's sheets share: their names, strings, styles and the date system (ECMA-376, part 1, chapter 18). */
import { DataError } from "../../../errors.js";
import type { Package } from "./package.js";
import { isTrue } from "./package.js";

export interface CellStyle {
  /** Undefined for a built-in format that differs from country to country. */
  readonly format: string | undefined;
  readonly isStruck: boolean;
}

export interface Book {
  /** Those with cells, and not charts. */
  readonly sheets: readonly { readonly name: string; readonly part: string; readonly isHidden: boolean }[];
  readonly strings: readonly string[];
  readonly styles: readonly CellStyle[];
  /** Day 0 is 1 January 1904, as on old Macs. */
  readonly is1904: boolean;
  /** The program that wrote it asks for its formulas to be worked out when it is opened. */
  readonly isUncalculated: boolean;
}

/** Section 18.8.30, with the currency and accounting formats as Excel has them in the United States. */
const BUILT_IN: Readonly<Record<string, string>> = {
  0: "General",
  1: "0",
  2: "0.00",
  3: "#,##0",
  4: "#,##0.00",
  5: "$#,##0_);($#,##0)",
  6: "$#,##0_);[Red]($#,##0)",
  7: "$#,##0.00_);($#,##0.00)",
  8: "$#,##0.00_);[Red]($#,##0.00)",
  9: "0%",
  10: "0.00%",
  11: "0.00E+00",
  12: "# ?/?",
  13: "# ??/??",
  14: "m/d/yyyy",
  15: "d-mmm-yy",
  16: "d-mmm",
  17: "mmm-yy",
  18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM",
  20: "h:mm",
  21: "h:mm:ss",
  22: "m/d/yyyy h:mm",
  37: "#,##0 ;(#,##0)",
  38: "#,##0 ;[Red](#,##0)",
  39: "#,##0.00;(#,##0.00)",
  40: "#,##0.00;[Red](#,##0.00)",
  41: "_(* #,##0_);_(* (#,##0);_(* 0_);_(@_)",
  42: "_($* #,##0_);_($* (#,##0);_($* 0_);_(@_)",
  43: "_(* #,##0.00_);_(* (#,##0.00);_(* 0.00_);_(@_)",
  44: "_($* #,##0.00_);_($* (#,##0.00);_($* 0.00_);_(@_)",
  45: "mm:ss",
  46: "[h]:mm:ss",
  47: "mm:ss.0",
  48: "##0.0E+0",
  49: "@",
};

/** Text is in `t`, alone or in runs. That in `rPh` is a guide to its pronunciation. */
export const isShownText = (within: readonly string[]): boolean => within.at(-1) === "t" && within.at(-2) !== "rPh";

/** Section 22.9.2.19: a character that XML cannot hold is written like `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

export async function readBook(file: Package): Promise<Book> {
  const main = (await file.relations("")).find(({ kind }) => kind === "officeDocument")?.part;
  const relations = main?.endsWith(".xml") ? await file.relations(main) : [];
  if (main === undefined || !relations.some(({ kind }) => kind === "worksheet"))
    throw new DataError("it is an archive or a document, and not an .xlsx workbook. Save the sheet as .xlsx or CSV.");
  const sheets: Book["sheets"][number][] = [];
  let [is1904, isUncalculated] = [false, false];
  await file.visit(main, {
    open(element, { name = "", id, state = "visible", date1904, fullCalcOnLoad }, within): void {
      if (within.length === 1 && element === "workbookPr") is1904 = isTrue(date1904);
      if (element === "calcPr") isUncalculated = isTrue(fullCalcOnLoad);
      const sheet = element === "sheet" ? relations.find((each) => each.id === id) : undefined;
      if (sheet?.kind === "worksheet")
        sheets.push({ name: unescaped(name), part: sheet.part, isHidden: state !== "visible" });
    },
  });
  const [strings, styles] = ["sharedStrings", "styles"].map(
    (wanted) => relations.find(({ kind }) => kind === wanted)?.part,
  );
  return {
    sheets,
    strings: strings === undefined ? [] : await readStrings(file, strings),
    styles: styles === undefined ? [] : await readStyles(file, styles),
    is1904,
    isUncalculated,
  };
}

async function readStrings(file: Package, part: string): Promise<string[]> {
  const strings: string[] = [];
  await file.visit(part, {
    open: (element) => void (element === "si" && strings.push("")),
    text: (text, within) => void (isShownText(within) && (strings[strings.length - 1] += text)),
  });
  return strings.map(unescaped);
}

async function readStyles(file: Package, part: string): Promise<CellStyle[]> {
  const formats = new Map(Object.entries(BUILT_IN));
  const struck: boolean[] = [];
  const styles: CellStyle[] = [];
  await file.visit(part, {
    open(element, { numFmtId = "0", fontId = "0", formatCode = "General", val = "1" }, within): void {
      const path = `${within.slice(1).join("/")}/${element}`;
      if (path === "numFmts/numFmt") formats.set(numFmtId, formatCode);
      if (path === "fonts/font") struck.push(false);
      if (path === "fonts/font/strike") struck[struck.length - 1] = isTrue(val);
      if (path === "cellXfs/xf")
        styles.push({ format: formats.get(numFmtId), isStruck: struck[Number(fontId)] ?? false });
    },
  });
  return styles;
}
