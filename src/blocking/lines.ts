import type { CodePage } from "../codec/code-page.js";
import { DataError, locate } from "../errors.js";
import type { Deblocker, Emit, LineFraming, Window } from "./framing.js";
import { MAX_RECORD_BYTES } from "./limits.js";

const CR = 0x0d;
const DOS_END = 0x1a;
export const FORM_FEED = 0x0c;

/** 0x85 is what iconv makes of EBCDIC's 0x15. */
const terminatorsOf = (page: CodePage): number[] => (page.ebcdic ? [0x15, 0x25] : [0x0a, 0x85]);

/** Where a byte stands, up to `most` times. */
export function placesOf(bytes: Buffer, byte: number, most: number): number[] {
  const places: number[] = [];
  for (let at = bytes.indexOf(byte); at >= 0 && places.length < most; at = bytes.indexOf(byte, at + 1)) places.push(at);
  return places;
}

/** The first line end may be a stray byte in a field. It gives way to one that is more common, or that ends the text. */
export function usualTerminator(bytes: Buffer, first: number, page: CodePage): number {
  const some = bytes.subarray(0, 16 * 1024);
  const weight = (byte: number): number => {
    const places = placesOf(some, byte, Infinity).filter(
      (at) => byte !== CR || !terminatorsOf(page).includes(some[at + 1]!),
    );
    return places.length + (bytes.at(-1) === byte ? 1.5 : 0);
  };
  const usual = terminatorsOf(page).filter((byte) => byte !== 0x85 && byte !== first);
  return usual.find((byte) => weight(byte) > weight(first)) ?? first;
}

/** The first line end in a range: its place, and the byte that ends lines in such a file. */
export function findLineEnd(
  bytes: Buffer,
  start: number,
  end: number,
  page: CodePage,
): { at: number; terminator: number } | undefined {
  const terminators = terminatorsOf(page);
  for (let at = start; at < Math.min(end, bytes.length); at++) {
    let after = at;
    while (bytes[after] === CR) after++;
    if (terminators.includes(bytes[after] ?? -1)) return { at, terminator: bytes[after]! };
    if (after > at && !page.ebcdic) return { at, terminator: CR };
    at = after;
  }
  return undefined;
}

export class LineDeblocker implements Deblocker {
  /** How many terminators inside the line in hand have a carriage return before them. */
  #returns = 0;

  constructor(private readonly framing: LineFraming) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const { terminator, paged, width, crlf } = this.framing;
    let at = 0;
    while (at < bytes.length) {
      if (paged && bytes[at] === FORM_FEED) {
        // A line that has just its full width with that byte holds it as data.
        if (width !== undefined && edge !== "end" && at + width >= bytes.length) return at;
        if (width === undefined || ![CR, terminator].includes(bytes[at + width]!)) at++;
      }
      let stop = this.#endOfLine(bytes, at);
      if (stop >= 0 && (crlf ? bytes[stop - 1] !== CR : width !== undefined && stop - at < width)) {
        if (edge !== "end" && at + (crlf?.longest ?? width!) + 2 > bytes.length) return at;
        stop = this.#trueEnd(bytes, at, stop, offset);
      }
      let end = stop < 0 ? bytes.length : stop;
      if (end - at > MAX_RECORD_BYTES) {
        throw new DataError(`a line is over the limit of ${MAX_RECORD_BYTES} bytes.`, { offset: offset + at });
      }
      if (stop < 0) {
        if (edge !== "end") return at;
        while (end > at && bytes[end - 1] === DOS_END) end--;
        if (end === at) return bytes.length;
        if (width !== undefined && end - at < width && !this.framing.otherWidths?.includes(end - at)) {
          throw new DataError(
            `the last line has ${end - at} characters and no line end, and the others have ${width}. It was cut short: fetch the file again. If only its spaces were cut, give --recfm lines.`,
            { offset: offset + at },
          );
        }
      }
      while (end > at && bytes[end - 1] === CR && (!this.#isOpaque(end - 1 - at) || this.#isText(bytes, at, end)))
        end--;
      const mended = this.#returns > 0 ? this.framing.mend!(bytes.subarray(at, end)) : undefined;
      const more = mended ? emit(mended, 0, mended.length, offset + at) : emit(bytes, at, end, offset + at);
      at = stop < 0 ? bytes.length : stop + 1;
      if (!more) break;
    }
    return at;
  }

  /** The end of a line whose first terminator, at `stop`, may be data. It is negative if the line runs to the end. */
  #trueEnd(bytes: Buffer, start: number, stop: number, offset: number): number {
    const { terminator, width = 0, crlf } = this.framing;
    if (!crlf) return stop > start && bytes[start + width] === terminator ? start + width : stop;
    const near = bytes.subarray(start, start + crlf.longest + 2);
    const length = near.indexOf(Buffer.of(CR, terminator));
    if (length < 0 && (near.length > crlf.longest || near.at(-1) === terminator)) return stop;
    try {
      if (!crlf.joins(length < 0 ? near : near.subarray(0, length), stop - start)) return stop;
    } catch (error) {
      throw locate(error, { offset: offset + stop });
    }
    return length < 0 ? -1 : start + length + 1;
  }

  #endOfLine(bytes: Buffer, start: number): number {
    const { terminator, mend } = this.framing;
    this.#returns = 0;
    let stop = bytes.indexOf(terminator, start);
    while (stop >= 0) {
      const returns = this.#returns + Number(mend !== undefined && bytes[stop - 1] === CR);
      if (!this.#isOpaque(stop - start, returns) || this.#isText(bytes, start, stop)) break;
      this.#returns = returns;
      stop = bytes.indexOf(terminator, stop + 1);
    }
    return stop;
  }

  #isText(bytes: Buffer, start: number, end: number): boolean {
    return this.framing.isText?.(bytes, start, bytes[end - 1] === CR ? end - 1 : end) ?? false;
  }

  /** Up to `added` of the bytes before the column may not be the record's own. */
  #isOpaque(column: number, added: number = 0): boolean {
    return this.framing.opaque?.some(([start, end]) => column >= start && column - added < end) ?? false;
  }
}
