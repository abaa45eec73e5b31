/** A layout's lengths count characters. But many programs pad a UTF-8 field to so many bytes, which shifts all after it. */
import type { Emit } from "../blocking/framing.js";
import { narrow } from "../blocking/narrow.js";
import type { Decoder } from "../codec/decode.js";
import { binarySpans } from "../codec/layout.js";
import type { Place } from "../errors.js";
import { DataError } from "../errors.js";
import { leavesOf, longestOf } from "./leaves.js";

/** Descriptors count bytes, so UTF-8 behind them is narrowed a record at a time. */
export function narrowing(take: Emit): Emit {
  return (bytes, start, end, offset) => {
    const record = narrow(bytes.subarray(start, end), offset);
    return take(record, 0, record.length, offset);
  };
}

/** Cuts each field from the UTF-8 by its bytes, and narrows it in its place. */
export function countingBytes(decoder: Decoder): (take: Emit) => Emit {
  const edges = edgesOf(decoder);
  const binary = binarySpans(decoder.layout);
  return (take) => (bytes, start, end, offset) => {
    if (!hasWide(bytes, start, end)) return take(bytes, start, end, offset);
    const record = aligned(bytes.subarray(start, end), edges, offset, binary);
    return take(record, 0, record.length, offset);
  };
}

/** Watches narrowed lines for which of the two was counted. */
export class PositionWatch {
  #counted: "characters" | "bytes" | undefined;
  /** The size in bytes of every line so far, or -1 once they differ. */
  #size: number | undefined;
  /** The first line that has gone by as characters, and would have other values as bytes. */
  #guessedAt: Place | undefined;
  #isDoubtful = false;
  readonly #edges: number[];
  readonly #starts: number[];
  readonly #length: number;

  /** `isUtf8` says whether any character has been narrowed so far. */
  constructor(
    private readonly decoder: Decoder,
    private readonly isUtf8: () => boolean,
    private readonly total: () => number,
  ) {
    this.#edges = edgesOf(decoder);
    this.#starts = [...new Set(decoder.layout.records.flatMap(leavesOf).map(({ start }) => start))];
    this.#length = longestOf(decoder.layout.records);
  }

  watching(take: Emit): Emit {
    return (bytes, start, end, offset) => {
      if (this.#counted === "characters" || start === end) return take(bytes, start, end, offset);
      const isWide = this.isUtf8() && hasWide(bytes, start, end);
      const utf8 = isWide ? Buffer.from(this.decoder.page.decode(bytes, start, end)) : undefined;
      if (utf8) this.#counted ??= this.#judge(bytes.subarray(start, end), utf8, offset);
      const size = utf8?.length ?? end - start;
      this.#size = (this.#size ?? size) === size ? size : -1;
      if (!utf8 || this.#counted !== "bytes") return take(bytes, start, end, offset);
      const record = aligned(utf8, this.#edges, offset);
      return take(record, 0, record.length, offset);
    };
  }

  /** A doubt waits until the end, since any later line may show that characters were counted. */
  finish(): void {
    if (this.#isDoubtful && this.#counted !== "characters") throw paddedByBytes(this.#guessedAt);
  }

  #judge(line: Buffer, utf8: Buffer, offset: number): "characters" | "bytes" | undefined {
    if (line.length >= this.#length || !this.decoder.page.isPadding(utf8, this.#length, utf8.length))
      return "characters";
    if (this.#edges.some((edge) => (utf8[edge]! & 0xc0) === 0x80)) return "characters";
    const [asCharacters, asBytes] = [this.#measure(line), this.#measure(aligned(utf8, this.#edges, offset))];
    if (asCharacters.values === asBytes.values) return undefined;
    const mended = asCharacters.problems - asBytes.problems;
    const lead = mended || asBytes.starts - asCharacters.starts;
    if (lead < 0) return "characters";
    const isFull = utf8.length === (this.#size ?? this.#length);
    const isShown = mended > 0 || (lead > 0 && isFull && this.#size !== undefined);
    if (isShown && this.#guessedAt === undefined) return "bytes";
    this.#guessedAt ??= { record: this.total() + 1, offset };
    this.#isDoubtful ||= lead > 0 || isFull;
    return undefined;
  }

  /** `starts` counts the fields that begin just where the padding before them ends. */
  #measure(line: Buffer): { values: string; problems: number; starts: number } {
    const { space } = this.decoder.page;
    const record = Buffer.alloc(this.#length, space);
    line.copy(record);
    const decoded = this.decoder.decode(record);
    const starts = this.#starts.filter((at) => record[at - 1] === space && record[at] !== space).length;
    return { values: JSON.stringify(decoded), problems: decoded.problems?.length ?? 0, starts };
  }
}

export function paddedByBytes(place: Place | undefined): DataError {
  return new DataError(
    "its UTF-8 text looks padded by bytes, where the layout counts characters. If so, give --positions bytes. If not, --positions characters.",
    place,
  );
}

function hasWide(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at]! > 0x7f) return true;
  return false;
}

/** The places where a field of any record type starts or ends, in order. */
function edgesOf({ layout }: Decoder): number[] {
  const leaves = layout.records.flatMap(leavesOf);
  return [...new Set(leaves.flatMap(({ start, field }) => [start, start + field.length]))].sort((a, b) => a - b);
}

function aligned(
  utf8: Buffer,
  edges: readonly number[],
  offset: number,
  binary: readonly [number, number][] = [],
): Buffer {
  const record = Buffer.alloc(utf8.length, " ");
  let start = 0;
  for (const end of [...edges, utf8.length]) {
    if (end <= start || end > utf8.length) continue;
    const piece = utf8.subarray(start, end);
    const isText = !binary.some(([from, to]) => start >= from && start < to);
    (isText && hasWide(piece, 0, piece.length) ? narrow(piece, offset + start) : piece).copy(record, start);
    start = end;
  }
  return record;
}
