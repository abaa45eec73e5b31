import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Deblocker, Emit, LineFraming, Window } from "./framing.js";
import { MAX_RECORD_BYTES } from "./limits.js";

const CR = 0x0d;
const DOS_END = 0x1a;

/** The first line end in a range: its place, and the byte that ends lines in such a file. */
export function findLineEnd(
  bytes: Buffer,
  start: number,
  end: number,
  page: CodePage,
): { at: number; terminator: number } | undefined {
  // 0x85 is what iconv makes of EBCDIC's 0x15.
  const terminators = page.ebcdic ? [0x15, 0x25] : [0x0a, 0x85];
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
  constructor(private readonly framing: LineFraming) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    let at = 0;
    while (at < bytes.length) {
      const stop = this.#endOfLine(bytes, at);
      let end = stop < 0 ? bytes.length : stop;
      if (end - at > MAX_RECORD_BYTES) {
        throw new DataError(`a line is over the limit of ${MAX_RECORD_BYTES} bytes.`, { offset: offset + at });
      }
      if (stop < 0) {
        if (edge !== "end") return at;
        while (end > at && bytes[end - 1] === DOS_END) end--;
        if (end === at) return bytes.length;
      }
      while (end > at && bytes[end - 1] === CR && !this.#isOpaque(end - 1 - at)) end--;
      const more = emit(bytes, at, end, offset + at);
      at = stop < 0 ? bytes.length : stop + 1;
      if (!more) break;
    }
    return at;
  }

  #endOfLine(bytes: Buffer, start: number): number {
    let stop = bytes.indexOf(this.framing.terminator, start);
    while (stop >= 0 && this.#isOpaque(stop - start)) stop = bytes.indexOf(this.framing.terminator, stop + 1);
    return stop;
  }

  #isOpaque(column: number): boolean {
    return this.framing.opaque?.some(([start, end]) => column >= start && column < end) ?? false;
  }
}
