/** Finds the messages in a file of them. */
import type { Deblocker, Emit, Framing, Window } from "../blocking/framing.js";
import { CARD_BYTES } from "../blocking/framing.js";
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { nextAfter, pastAcknowledgement, pastTrailers } from "./between.js";
import { throughTextBlock } from "./line-ends.js";
import { NumberedCards, TEXT_COLUMNS, numberedCardEnd, withoutNumbers } from "./numbered-cards.js";
import { MAX_MESSAGE_LENGTH, anotherAt, cutByAnother, parseMessage, placed } from "./parse.js";

/** Enough for the longest banner, or to tell a trailer block from the start of the next message. */
const LOOKAHEAD = 4096;

export function isoFraming(sample: Buffer, page: CodePage): Framing | undefined {
  const start = page.decode(sample, 0, Math.min(sample.length, LOOKAHEAD));
  const lineEnd = numberedCardEnd(start);
  const width = lineEnd === undefined ? CARD_BYTES : TEXT_COLUMNS;
  const text = lineEnd === undefined ? start : withoutNumbers(start, lineEnd);
  if (nextAfter(text, 0, width).kind !== "message") return undefined;
  const plain = new IsoDeblocker(page, width);
  const deblocker = lineEnd === undefined ? plain : new NumberedCards(plain, page, lineEnd);
  return { kind: "other", description: "ISO 15022 messages", deblocker };
}

class IsoDeblocker implements Deblocker {
  constructor(
    private readonly page: CodePage,
    /** How many columns of text a card has, if the file is cards. */
    private readonly width: number,
  ) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const text = this.page.decode(bytes);
    const last = edge === "end";
    for (let at = 0; ;) {
      const next = nextAfter(text, at, this.width);
      if (next.kind === "end") return last || text.length - at > MAX_MESSAGE_LENGTH ? text.length : at;
      if (!last && text.length - next.at <= LOOKAHEAD) return at;
      if (next.kind === "other")
        throw new DataError("what comes here is not an ISO 15022 message.", { offset: offset + next.at });
      const start = placed(
        (at) => offset + at,
        () => pastAcknowledgement(text, next.at),
      );
      const found = placed(
        (at) => offset + start + at,
        () => messageAt(text.slice(start), last, this.width),
      );
      if (!found) return at;
      at = start + found.end;
      const whole = found.text === text.slice(start, at) ? bytes.subarray(start, at) : this.page.encode(found.text);
      if (!emit(whole, 0, whole.length, offset + start)) return at;
    }
  }
}

/** The message that starts the text, once it is known to be whole and sound. */
function messageAt(text: string, last: boolean, width: number): { end: number; text: string } | undefined {
  const another = anotherAt(text);
  const block = throughTextBlock(text.slice(0, another), width);
  if (!block && another !== undefined) throw cutByAnother(another);
  const end = block ? pastTrailers(text, block.end) : text.length;
  if (!last && (block ? text.length - end <= LOOKAHEAD : end <= MAX_MESSAGE_LENGTH)) return undefined;
  const message = block ? block.text + text.slice(block.end, end).replaceAll("@@", "\r\n") : text;
  parseMessage(message);
  return { end, text: message };
}
