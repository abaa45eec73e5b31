/** What a PICTURE says of an item. */
import { digitPlaces, swapMarks } from "../codec/edited.js";
import { MAX_LAYOUT_LENGTH } from "../codec/layout.js";
import type { Line } from "./error.js";
import { CopybookError, quoted } from "./error.js";
import { MAX_DIGITS } from "./limits.js";

export interface NumberPicture {
  readonly kind: "number";
  readonly digits: number;
  readonly scale: number;
  readonly signed: boolean;
  /** For an edited number, a symbol for each byte. */
  readonly printed: string | undefined;
}

export interface TextPicture {
  /** `X` or `A`; `N`; or `G`. */
  readonly kind: "text" | "national" | "double-byte";
  /** In characters. */
  readonly length: number;
}

export type Picture = TextPicture | NumberPicture;

const MAX_NUMBER_SYMBOLS = 128;
/** With the insertions taken out: a sign or currency in front, the digits around a point, and a sign behind. */
const NUMBER = /^S?[+-]?\$?(V?P+[9Z*]+|([-+$]*|Z*|\**)9*([V.]([-+$Z*]*|9*)|P+V?)?)([+-]|CR|DB)?$/;

/** Whether the picture makes sense only in a program that says DECIMAL-POINT IS COMMA. */
export function showsDecimalComma(text: string): boolean {
  if (text.length > MAX_NUMBER_SYMBOLS || /[XANG/]/.test(text)) return false;
  const symbols = text.replace(/(.)\((\d+)\)/g, (_, symbol: string, times: string) =>
    symbol.repeat(Math.min(Number(times), 3)),
  );
  return /\..*,|,[^,.V]{1,2}([-+]|CR|DB)?$/.test(symbols.replace(/(?<=[9Z*])B*([-+]|CR|DB)$/, ""));
}

export function parsePicture(text: string, line: Line, decimalComma: boolean): Picture {
  const fault = (reason: string): CopybookError => new CopybookError(line, `the picture ${quoted(text)} ${reason}`);
  let length = 0;
  let symbols = "";
  for (const [, symbol = "", times = "1"] of (decimalComma ? swapMarks(text) : text).matchAll(/(.)(?:\((\d+)\))?/gsu)) {
    if (/[UE1]/.test(symbol)) throw fault(`has the symbol ${symbol}, which is not supported`);
    if (!/[-XANG9SVPZ*+$,.B0/CRD]/.test(symbol) || Number(times) === 0) throw fault("cannot be read");
    length += Number(times);
    if (length > MAX_LAYOUT_LENGTH) throw fault(`is over the limit of ${MAX_LAYOUT_LENGTH} bytes`);
    symbols += symbol.repeat(Math.min(Number(times), MAX_NUMBER_SYMBOLS + 1));
  }
  if (/[NG]/.test(symbols)) {
    if (/[^NB0/]/.test(symbols) && /[^GB]/.test(symbols)) throw fault("cannot be read");
    return { kind: symbols.includes("N") ? "national" : "double-byte", length };
  }
  // With slashes it is a date, which says more as it is printed.
  if (/[XA/]/.test(symbols)) {
    if (/[^XA9B0/]/.test(symbols) && (/[XA]/.test(symbols) || /[^Z9B0/]/.test(symbols))) throw fault("cannot be read");
    return { kind: "text", length };
  }
  if (length > MAX_NUMBER_SYMBOLS) throw fault(`has more than ${MAX_DIGITS} digits`);
  if (decimalComma && showsDecimalComma(swapMarks(text)))
    throw fault("has a decimal point, where the copybook has a decimal comma too");
  // A P that the point parts from the digits scales nothing.
  symbols = symbols.replace(/(?<=9P+V)P+$|(?<=^S?)P+(?=VP+9)/, "");
  const printed = symbols.replace(/[SVP]/g, "");
  const places = digitPlaces(printed);
  const signs = new Set(symbols.match(/[-+S]|CR|DB/g));
  const sound =
    NUMBER.test(symbols.replace(/[,0]|(?<!D)B/g, "")) && signs.size <= 1 && !/^[+-][^+-]*9[^+-]*[+-]$/.test(symbols);
  if (!sound || places.length === 0 || (signs.has("S") && /[^9.]/.test(printed))) throw fault("cannot be read");
  const zeros = symbols.replace(/[^P]/g, "").length;
  if (places.length + zeros > MAX_DIGITS) throw fault(`has more than ${MAX_DIGITS} digits`);
  const point = symbols.replace("S", "").search(/[V.]/);
  const scale =
    zeros > 0
      ? /P[9Z*]/.test(symbols)
        ? places.length + zeros
        : -zeros
      : places.filter((at) => point >= 0 && at >= point).length;
  const edited = /[^9]/.test(printed);
  return {
    kind: "number",
    digits: places.length,
    scale,
    signed: signs.size > 0,
    printed: edited ? printed : undefined,
  };
}
