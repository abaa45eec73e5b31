/** Where one message in a file ends, and its text with ordinary line ends, however the file shows them. */
import { CARD_BYTES } from "../blocking/framing.js";
import { DataError } from "../errors.js";
import { LINE_END, TEXT_END } from "./parse.js";

export interface TextBlock {
  /** Just past its closing -}. */
  readonly end: number;
  /** The message up to there. */
  readonly text: string;
}

/** Telex gateways write @@ for a line end. */
const AT_SIGNS_END = /@@\s*- *\}/g;
/** Far more than blocks 1 to 3 can hold, each on cards of its own. */
const MAX_HEADERS_LENGTH = 4096;
const OPENING = /\{[\r\n\x85…]*4[\r\n\x85…]*: */;
const HAS_LINE_END = /[\r\n\x85…]/;
const CARDS_END = /^- *\}/;

/** `message` may run on past the message's end. Undefined if that end is not in it. `width` is that of a card's text. */
export function throughTextBlock(message: string, width: number): TextBlock | undefined {
  const opening = OPENING.exec(message.slice(0, MAX_HEADERS_LENGTH));
  if (!opening) return undefined;
  const start = opening.index + opening[0].length;
  const rest = message.slice(start);
  const body = rest.startsWith("@@") ? withAtSigns(rest) : (fromCards(rest, width) ?? asLines(rest));
  const headers = unfolded(message.slice(0, start));
  return body && { end: start + body.end, text: headers + body.text };
}

function endOf(text: string, pattern: RegExp): number | undefined {
  pattern.lastIndex = 0;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

function asLines(text: string): TextBlock | undefined {
  const end = endOf(text, TEXT_END);
  return end === undefined ? undefined : { end, text: text.slice(0, end) };
}

function withAtSigns(text: string): TextBlock | undefined {
  const end = endOf(text, AT_SIGNS_END);
  if (end === undefined) return undefined;
  const lines = text.slice(0, end).split(/@@(?: *[\r\n\x85…]+)?/);
  if (lines.some((line) => HAS_LINE_END.test(line)))
    throw new DataError("an ISO 15022 message has both @@ and other line ends, so its lines cannot be told.");
  return { end, text: lines.join("\r\n") };
}

/** Undefined if the text has line ends of its own. */
function fromCards(text: string, width: number): TextBlock | undefined {
  const lines = [""];
  for (let at = 0; at < text.length; at += width) {
    const card = text.slice(at, at + width);
    const closing = CARDS_END.exec(card)?.[0];
    if (closing && at > 0) return { end: at + closing.length, text: [...lines, "-}"].join("\r\n") };
    if (HAS_LINE_END.test(card)) return undefined;
    if (/ -\}|^\}/.test(card))
      throw new DataError(`an ISO 15022 message is padded as cards, and its lines are not ${CARD_BYTES} bytes apart.`);
    lines.push(card.trimEnd());
  }
  return undefined;
}

/** The headers are one line, longer than a card. A text transfer of cards puts a line end inside a block of it. */
function unfolded(headers: string): string {
  let lineStart = 0;
  return headers.replace(LINE_END, (lineEnd, at: number) => {
    const isFold = at - lineStart === CARD_BYTES && count(headers, "{", at) > count(headers, "}", at);
    lineStart = at + lineEnd.length;
    return isFold ? "" : lineEnd;
  });
}

const count = (text: string, character: string, before: number): number =>
  text.slice(0, before).split(character).length;
