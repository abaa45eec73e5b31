/** What a file may have between its messages: padding, banner lines, DTC's prefixes and the network's acknowledgements. */
import { CARD_BYTES } from "../blocking/framing.js";
import { DataError } from "../errors.js";
import { skipBetween } from "./parse.js";

/** What DTC may put before a message: the MQ header, the message prefix, or both. */
const START = /([AR][12]\d{8}.{56}\d{8})?(.{3}\w{10}-\d{6})?\{1:/y;
const MAX_BANNER_LINES = 20;
/** A printer's line, with its control column. */
const MAX_BANNER_WIDTH = 133;
const BANNER_LINE = new RegExp(`([^\\r\\n\\x85…]{1,${MAX_BANNER_WIDTH}}?)([\\r\\n\\x85…]|@@|$)`, "y");
const BANNER_CARDS = new RegExp(`^[^\\r\\n\\x85…]{1,${(MAX_BANNER_LINES + 1) * CARD_BYTES}}$`);
/** Part of a message, one of DTC's prefixes or file headers, or binary data. None may be passed over. */
const NO_BANNER = /[{}]|(^|\s):\d\d[A-Z]?:|^-\s*$|^[AR][12]\d{8}|\w{10}-\d{6}\s*$|(\d\d\/\d\d\/\d\d){2}|[^\P{Cc}\t\f]/u;
/** Block 4 of an acknowledgement is tags in braces. Its trailers are like any message's. */
const ACKNOWLEDGEMENT = /\{1:[FAL]21[^{}]*\}\s*\{4:((?:\s*\{[^{}]*\})+)\s*\}/y;
const TRAILER = /\{[5S]:(\{[^{}]*\})*\}/y;

function skipGap(text: string, from: number): number {
  let at = skipBetween(text, from);
  while (text.startsWith("@@", at)) at = skipBetween(text, at + 2);
  return at;
}

/** Past the trailer blocks, if any, of what ends at `from`. */
export function pastTrailers(text: string, from: number): number {
  let end = from;
  for (TRAILER.lastIndex = skipGap(text, end); TRAILER.test(text); TRAILER.lastIndex = skipGap(text, end))
    end = TRAILER.lastIndex;
  return end;
}

function startAt(text: string, from: number): number | undefined {
  // A prefix may begin with spaces, which would otherwise pass for the gap between two messages.
  const gapEnd = skipGap(text, from);
  for (let at = gapEnd; at >= Math.max(from, gapEnd - 3); at--) {
    START.lastIndex = at;
    if (START.test(text)) return START.lastIndex - "{1:".length;
  }
  return undefined;
}

export interface Next {
  readonly kind: "message" | "end" | "other";
  readonly at: number;
}

/** What comes after any padding and banners. `width` is that of a card's text. */
export function nextAfter(text: string, from: number, width: number): Next {
  for (let at = from, lines = 0; ; lines++) {
    const start = startAt(text, at);
    if (start !== undefined) return { kind: "message", at: start };
    const gapEnd = skipGap(text, at);
    if (gapEnd === text.length) return { kind: "end", at: gapEnd };
    const end = lines < MAX_BANNER_LINES ? (bannerLineEnd(text, gapEnd) ?? bannerCardsEnd(text, at, width)) : undefined;
    if (end === undefined) return { kind: "other", at: skipGap(text, from) };
    at = end;
  }
}

function bannerLineEnd(text: string, start: number): number | undefined {
  BANNER_LINE.lastIndex = start;
  const [, line, lineEnd] = BANNER_LINE.exec(text) ?? [];
  // eslint-disable-next-line no-control-regex -- DOS's end mark
  if (line === undefined || NO_BANNER.test(line.replace(/\x1a+$/, ""))) return undefined;
  // A last line with no end could be the start of a prefix, cut short.
  const isWhole =
    lineEnd !== "" ||
    (/[\r\n\x85…@]\s*$/.test(text.slice(Math.max(0, start - MAX_BANNER_WIDTH), start)) && /[a-z*=#-]{3}/i.test(line));
  return isWhole ? BANNER_LINE.lastIndex : undefined;
}

/** Cards have no line ends, so a banner is whole cards of text up to the next message. */
function bannerCardsEnd(text: string, start: number, width: number): number | undefined {
  const brace = text.indexOf("{", start);
  const end = brace < 0 ? text.length : brace;
  const cards = text.slice(start, end);
  const isPadded = cards.endsWith(" ") || cards.length % width === 0;
  return cards.length >= width && BANNER_CARDS.test(cards) && isPadded && !NO_BANNER.test(cards) ? end : undefined;
}

/** Where the message starts that an acknowledgement at `start` stands before. Without one, that is `start`. */
export function pastAcknowledgement(text: string, start: number): number {
  ACKNOWLEDGEMENT.lastIndex = start;
  const tags = ACKNOWLEDGEMENT.exec(text)?.[1];
  if (tags === undefined) return start;
  if (!tags.includes("{451:0}")) {
    const code = /\{405:(\w{3})/.exec(tags)?.[1];
    throw new DataError(
      `the network refused the message that follows (a NAK${code ? `, error ${code}` : ""}), so it was never delivered. Take both out of the file.`,
      { offset: start },
    );
  }
  const next = startAt(text, pastTrailers(text, ACKNOWLEDGEMENT.lastIndex));
  if (next !== undefined && !/^\{1:[FAL]21/.test(text.slice(next, next + 6))) return next;
  throw new DataError("an acknowledgement ({1:F21) has no message after it, so the file was cut short.", {
    offset: start,
  });
}
