/** What REPLACING and REPLACE do to text. */
import type { Words } from "./cursor.js";
import type { Token } from "./source.js";

export interface Replacement {
  /** Only the start or the end of a word is matched. */
  readonly part: "LEADING" | "TRAILING" | undefined;
  readonly from: readonly Token[];
  readonly to: readonly Token[];
}

const isLiteral = ({ text }: Token): boolean => /["']$/.test(text);

/** Brackets and colons are words of their own here, which is how `==:TAG:==` meets the start of `:TAG:-NAME`. */
function textWords(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token) => {
    if (isLiteral(token) || !/[():]/.test(token.text)) return token;
    const pieces = token.text.match(/[():]|[^():]+/g)!;
    return pieces.map((text, index) => ({ ...token, text, written: text, joined: index > 0 || token.joined }));
  });
}

function rejoined(pieces: readonly Token[]): Token[] {
  const tokens: Token[] = [];
  for (const piece of pieces) {
    const last = tokens.at(-1);
    if (last && piece.joined && last.text !== "." && !isLiteral(last) && !isLiteral(piece))
      tokens[tokens.length - 1] = { ...last, text: last.text + piece.text, written: last.written + piece.written };
    else tokens.push(piece);
  }
  return tokens;
}

/** Pseudo-text, or one word or literal. */
function operandOf(words: Words): Token[] {
  const tokens: Token[] = [];
  if (words.skip("==")) while (!words.skip("==")) tokens.push(words.next("the == that ends the text"));
  else if (words.peek() === ".") throw words.fault("a period comes where the text of a replacement is due");
  else tokens.push(words.next("the text of a replacement"));
  return textWords(tokens);
}

/** Reads up to the period that ends the statement. */
export function replacementsOf(words: Words): Replacement[] {
  const replacements: Replacement[] = [];
  do {
    const part = (["LEADING", "TRAILING"] as const).find((word) => words.skip(word));
    const from = operandOf(words);
    if (from.length === 0) throw words.fault("there is no text to replace");
    words.take("BY", /^BY$/);
    replacements.push({ part, from: part ? rejoined(from) : from, to: operandOf(words) });
    if (part && replacements.at(-1)!.from.length > 1) throw words.fault(`${part} takes a part of one word`);
  } while (words.peek() !== "." && words.peek() !== "");
  return replacements;
}

/** The words that take the place of those at `at`, if the replacement matches there. */
function replacedAt(pieces: readonly Token[], at: number, { part, from, to }: Replacement): Token[] | undefined {
  const piece = pieces[at]!;
  if (!part) {
    if (!from.every(({ text }, index) => pieces[at + index]?.text === text)) return undefined;
    return to.map((token, index) => ({ ...token, line: piece.line, joined: index > 0 ? token.joined : piece.joined }));
  }
  const [old, put] = [from[0]!.text, to.map(({ text }) => text).join("")];
  if (!(part === "LEADING" ? piece.text.startsWith(old) : piece.text.endsWith(old))) return undefined;
  const text = part === "LEADING" ? put + piece.text.slice(old.length) : piece.text.slice(0, -old.length) + put;
  return text === "" ? [] : [{ ...piece, text, written: text }];
}

/** The first replacement that matches is made, and what it puts in is not looked at again. */
export function replaced(
  tokens: readonly Token[],
  replacements: readonly Replacement[],
  spend: (characters: number) => void,
): readonly Token[] {
  if (replacements.length === 0) return tokens;
  const pieces = textWords(tokens);
  // Comparing counts too, at a lower rate, so that a long list over a long text ends.
  spend((pieces.length * replacements.reduce((sum, { from }) => sum + from.length, 0)) / 32);
  const result: Token[] = [];
  for (let at = 0; at < pieces.length;) {
    let put: Token[] | undefined;
    const match = replacements.find((each) => (put = replacedAt(pieces, at, each)));
    const { joined } = pieces[at]!;
    if (put) spend(sizeOf(put));
    for (const token of put ?? [pieces[at]!]) result.push(token);
    at += match?.from.length ?? 1;
    // The space before a word that is taken out stays.
    if (put?.length === 0 && !joined && at < pieces.length) pieces[at] = { ...pieces[at]!, joined };
  }
  return rejoined(result);
}

export function sizeOf(tokens: readonly Token[]): number {
  return tokens.reduce((sum, { text }) => sum + text.length + 1, 0);
}
