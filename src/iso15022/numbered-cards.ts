/** Cards whose columns 73 to 80 hold a sequence number, as an editor on the mainframe leaves them. */
import type { Deblocker, Emit, Window } from "../blocking/framing.js";
import { CARD_BYTES } from "../blocking/framing.js";
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { placed, skipBetween } from "./parse.js";

export const TEXT_COLUMNS = 72;
/** The number may have a deck's name before it, or spaces in place of zeros. */
const NUMBERED = /^[^\r\n\x85…]{72}([A-Z\d@#$ ]{4}\d{4}| {5}[ \d]{2}\d)$/;
/** A message takes no fewer. */
const LEAST_CARDS = 3;

/** What ends each card, which is nothing unless they came as text. Undefined if the text is not numbered cards. */
export function numberedCardEnd(text: string): string | undefined {
  const lineEnd = /^[\r\n\x85…]{0,3}/.exec(text.slice(CARD_BYTES, CARD_BYTES + 3))![0];
  const stride = CARD_BYTES + lineEnd.length;
  const cards = Array.from({ length: LEAST_CARDS }, (_, index) =>
    text.slice(index * stride, index * stride + CARD_BYTES),
  );
  // A header can have digits in those columns too, but it is not padded up to them.
  const isPadded = cards.some((card) => card.charAt(TEXT_COLUMNS - 1) === " ");
  return isPadded && cards.every((card) => NUMBERED.test(card)) ? lineEnd : undefined;
}

export function withoutNumbers(text: string, lineEnd: string): string {
  return text.replace(new RegExp(`(.{${TEXT_COLUMNS}}).{8}${lineEnd}`, "gs"), "$1");
}

/** Hands the first 72 columns of each card on. */
export class NumberedCards implements Deblocker {
  /** How much of the window's first card has been read already. */
  #used = 0;
  /** Whether columns 73 and 74 are blank. If only some cards' are, they hold text, as on DTC's RJE cards. */
  #isShort: boolean | undefined;

  constructor(
    private readonly inner: Deblocker,
    private readonly page: CodePage,
    private readonly lineEnd: string,
  ) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const stride = CARD_BYTES + this.lineEnd.length;
    const used = this.#used;
    const inFile = (at: number): number =>
      offset + Math.floor((used + at) / TEXT_COLUMNS) * stride + ((used + at) % TEXT_COLUMNS);
    const window = { bytes: this.#textOf({ bytes, offset, edge }).subarray(used), offset: 0, edge };
    const read = placed(inFile, () =>
      this.inner.read(window, (record, start, end, at) => emit(record, start, end, inFile(at))),
    );
    if (edge === "end" && read === window.bytes.length) {
      this.#used = 0;
      return bytes.length;
    }
    this.#used = (used + read) % TEXT_COLUMNS;
    return Math.floor((used + read) / TEXT_COLUMNS) * stride;
  }

  #textOf({ bytes, offset, edge }: Window): Buffer {
    const all = this.page.decode(bytes);
    const stride = CARD_BYTES + this.lineEnd.length;
    const parts: Buffer[] = [];
    for (let at = 0; edge === "end" ? at < all.length : at + stride <= all.length; at += stride) {
      const [card, end] = [all.slice(at, at + CARD_BYTES), all.slice(at + CARD_BYTES, at + stride)];
      const isSound = NUMBERED.test(card) && (end === this.lineEnd || isGap(all.slice(at + CARD_BYTES)));
      if (!isSound && !isGap(all.slice(at, at + stride))) {
        throw new DataError(
          "the cards have sequence numbers in columns 73 to 80, and this one has none there. The file was cut short, or lost or gained bytes.",
          { offset: offset + at },
        );
      }
      const isShort = card.startsWith("  ", TEXT_COLUMNS);
      if (isSound && isShort !== (this.#isShort ??= isShort)) {
        throw new DataError("the cards are numbered, and some have text past column 72, where the number is due.", {
          offset: offset + at,
        });
      }
      parts.push(bytes.subarray(at, at + TEXT_COLUMNS));
    }
    return Buffer.concat(parts);
  }
}

const isGap = (text: string): boolean => skipBetween(text, 0) === text.length;
