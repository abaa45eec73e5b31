/** A code page and a way of spelling values, arranged for the kernels. */
import type { CodePage } from "../code-page.js";

/** How JSON, or a dialect of rows, writes a value. Its null has at most four bytes. */
export interface Spelling {
  cell(value: unknown): string;
}

/** The character puts its whole cell in quotes. */
export const QUOTES = 1;
/** A cell is spelt in some other way when this is its first character, spaces aside. */
export const GUARDED = 2;
/** Stands for what a table cannot hold. */
export const NOT_PLAIN = -1;

export class Tables {
  readonly space: number;
  readonly zero: number;
  readonly plus: number;
  readonly minus: number;
  /** 1 where every string is in quotes, and 0 otherwise. */
  readonly quoted: number;
  /** Null, as one little-endian store. */
  readonly nullWord: number;
  readonly nullLength: number;
  /** Every byte's character as it is written inside a cell. */
  readonly spelled: readonly Buffer[];
  /** `QUOTES` and `GUARDED`, for each byte. */
  readonly traits = new Uint8Array(256);
  /** A byte's character where that is written as one byte, and 0 otherwise. */
  readonly narrow: Uint8Array;
  /** The whole cell of a one-byte field where that fits four bytes, as `"A"` and `null` do. */
  readonly single: Int32Array;
  #pairs: Int32Array | undefined;

  constructor(
    readonly page: CodePage,
    readonly spelling: Spelling,
  ) {
    ({ space: this.space, zero: this.zero } = page);
    [this.plus = 0, this.minus = 0] = page.encode("+-");
    this.quoted = Number(spelling.cell("x") !== "x");
    this.nullWord = wordOf(spelling.cell(null));
    this.nullLength = spelling.cell(null).length;
    // The spelling is asked about each character, so that the two cannot differ.
    const inside = (cell: string): string => (cell.startsWith('"') ? cell.slice(1, -1) : cell);
    const characters = [...page.characters];
    this.spelled = characters.map((character, byte) => {
      const cell = spelling.cell(`x${character}`);
      const text = inside(cell).slice(1);
      if (!this.quoted && cell.startsWith('"')) this.traits[byte]! |= QUOTES;
      if (!this.quoted && inside(spelling.cell(`${character}=`)) !== `${text}=`) this.traits[byte]! |= GUARDED;
      return Buffer.from(text);
    });
    this.narrow = Uint8Array.from(this.spelled, (bytes) => (bytes.length === 1 ? bytes[0]! : 0));
    this.single = Int32Array.from(characters, (character, byte) =>
      page.isBlank(Uint8Array.of(byte), 0, 1) ? this.nullWord : wordOf(spelling.cell(character)),
    );
  }

  /**
   * For two bytes read as one little-endian number: their two characters, and above those a bit for each that is
   * not a space. It is `NOT_PLAIN` unless each is written as one byte and has no bearing on the rest of its cell.
   */
  get pairs(): Int32Array {
    if (this.#pairs) return this.#pairs;
    const { narrow, traits, space } = this;
    const pairs = new Int32Array(0x10000).fill(NOT_PLAIN);
    const plain = [...narrow.keys()].filter((byte) => narrow[byte] !== 0 && (traits[byte] === 0 || byte === space));
    for (const first of plain) {
      const low = narrow[first]! | (first === space ? 0 : 0x10000);
      for (let index = 0; index < plain.length; index++) {
        const second = plain[index]!;
        pairs[first | (second << 8)] = low | (narrow[second]! << 8) | (second === space ? 0 : 0x20000);
      }
    }
    return (this.#pairs = pairs);
  }
}

function wordOf(cell: string): number {
  if (cell.length > 4) return NOT_PLAIN;
  let word = 0;
  for (let at = 0; at < cell.length; at++) {
    if (cell.charCodeAt(at) > 0x7f) return NOT_PLAIN;
    word |= cell.charCodeAt(at) << (8 * at);
  }
  return word;
}

const known = new WeakMap<Spelling, Map<CodePage, Tables>>();

export function tablesFor(page: CodePage, spelling: Spelling): Tables {
  const pages = known.get(spelling) ?? new Map<CodePage, Tables>();
  if (!pages.has(page)) known.set(spelling, pages.set(page, new Tables(page, spelling)));
  return pages.get(page)!;
}
