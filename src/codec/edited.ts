/** COBOL's editing of a number for print. A picture here has one symbol for each byte, so no S, V, P or brackets. */

/** The symbol that is written more than once, and so floats up to the first digit. */
function floatingSymbol(picture: string): string | undefined {
  return [..."+-$"].find((symbol) => picture.indexOf(symbol) !== picture.lastIndexOf(symbol));
}

/** Between the usual point and commas and those of DECIMAL-POINT IS COMMA, either way. */
export function swapMarks(text: string): string {
  return text.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
}

/** The places in the picture that can hold a digit. */
export function digitPlaces(picture: string): number[] {
  const floating = floatingSymbol(picture);
  const first = floating === undefined ? -1 : picture.indexOf(floating);
  return [...picture].flatMap((symbol, at) =>
    "9Z*".includes(symbol) || (symbol === floating && at > first) ? at : [],
  );
}

/** Takes out what the picture put in, and leaves signs, digits and the point. Undefined if the text is of another form. */
export function unedit(picture: string, scale: number, characters: readonly string[]): string | undefined {
  let text = "";
  for (const [at, character] of characters.entries()) {
    const symbol = picture[at]!;
    const inserted = (symbol === "B" && picture[at - 1] !== "D" && character === " ") || symbol + character === "00";
    if (character === "," && symbol !== ",") return undefined;
    if (!inserted) text += character;
  }
  if (/^\*+(\.\*+)?$/.test(text)) return "0";
  if (picture.includes(".")) return text.includes(".") ? text.replace(/\*+$/, "") : undefined;
  // An implied point is known only by counting from the last digit's place.
  return scale === 0 || /\d/.test(characters[digitPlaces(picture).at(-1)!]!) ? text : undefined;
}

/** Undefined if there are too many digits. Zero keeps a digit, since a field of spaces has no value. */
export function edit(picture: string, scale: number, digits: string, negative: boolean): string | undefined {
  const places = digitPlaces(picture);
  if (digits.length > places.length) return undefined;
  const signs: Record<string, string> = { "+": negative ? "-" : "+", "-": negative ? "-" : " ", B: " " };
  const printed = [...picture].map((symbol) => signs[symbol] ?? symbol);
  if (/(CR|DB)$/.test(picture)) printed.splice(-2, 2, ...(negative ? picture.slice(-2) : "  "));
  const padded = digits.padStart(places.length, "0");
  places.forEach((at, index) => (printed[at] = padded[index]!));
  const firstKept = places.at(-Math.min(places.length, Math.max(1, scale, digits.length)))!;
  const shownFrom = Math.min(firstKept, ...[..."9."].map((symbol) => picture.indexOf(symbol)).filter((at) => at >= 0));
  const floating = floatingSymbol(picture);
  const from = floating === undefined ? places[0]! : picture.indexOf(floating);
  printed.fill(picture.includes("*") ? "*" : " ", from, shownFrom);
  if (floating !== undefined) printed[shownFrom - 1] = signs[floating] ?? floating;
  return printed.join("");
}
