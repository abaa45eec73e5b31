/** Fixed records put digits under digits and letters under letters, so their length shows with no layout at all. */
import type { CodePage } from "../../codec/code-page.js";
import { isControl } from "./evidence.js";

const LOOKED_AT = 16 * 1024;
const COMPARED = 2048;

const [PADDING, DIGIT, CONTROL, LETTER] = [1, 2, 4, 8];

export function classOf(byte: number, page: CodePage): number {
  if (byte === page.space || byte === 0) return PADDING;
  if (byte >= page.zero && byte <= page.zero + 9) return DIGIT;
  return isControl(byte, page) ? CONTROL : LETTER;
}

export class Rhythm {
  readonly #classes: Uint8Array;
  readonly #drifts: number[] = [];

  constructor(bytes: Buffer, page: CodePage) {
    const table = Uint8Array.from({ length: 256 }, (_, byte) => classOf(byte, page));
    this.#classes = new Uint8Array(Math.min(bytes.length, LOOKED_AT));
    for (let at = 0; at < this.#classes.length; at++) this.#classes[at] = table[bytes[at]!]!;
  }

  /** The share of bytes that differ in class from the byte `lag` further on. It is 1 where nothing can be compared. */
  drift(lag: number): number {
    return (this.#drifts[lag] ??= this.#measure(lag));
  }

  #measure(lag: number): number {
    const classes = this.#classes;
    const count = Math.min(classes.length - lag, Math.max(COMPARED, lag * 2));
    let unlike = 0;
    for (let at = 0; at < count; at++) {
      const pair = classes[at]! ^ classes[at + lag]!;
      // Names differ in length, so a letter over a space says less than the other pairs do.
      if (pair !== 0) unlike += pair === (PADDING ^ LETTER) ? 0.5 : 1;
    }
    return count > 0 ? unlike / count : 1;
  }

  /** Whether the columns line up better at this length than at a byte more or less. */
  beatsAt(length: number): boolean {
    const drift = this.drift(length);
    return drift === 0 || drift < 0.85 * Math.min(this.drift(length + 1), length > 1 ? this.drift(length - 1) : 1);
  }
}
