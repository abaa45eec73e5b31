/** SIMH's tape image: each block between two copies of its length, in little-endian words. The names are sim_tape.h's. */
import { UnfinishedError } from "../../errors.js";
import type { Sample } from "../data-set.js";
import { variableTrials } from "../detect.js";
import { MAX_BLOCK_BYTES } from "../limits.js";
import type { TapeBlock, TapeItem } from "./reader.js";
import { TapeReader } from "./reader.js";

const WORD = 4;
const Marker = { mark: 0, endOfMedium: 0xffffffff, gap: 0xfffffffe, halfGap: 0xfffeffff } as const;
/** A length word's top four bits. */
const Class = { good: 0x0, bad: 0x8, description: 0xe } as const;
const LENGTH_MASK = 0x0fffffff;
/** A drive takes anything shorter for noise. A row of equal numbers can look like such blocks. */
const LEAST_REAL_BLOCK = 18;
/** A tape mark is four nulls, and a tape ends with two or three. Many more are a part that was never written. */
const MAX_MARKS_IN_A_ROW = 16;

function markerSize(word: number): number | undefined {
  if (word === Marker.halfGap) return WORD / 2;
  return word === Marker.mark || word >= Marker.gap ? WORD : undefined;
}

/** Where the block at `at` ends, if its second length agrees. SIMH pads an odd length, and E11 does not. */
function blockEnd(bytes: Buffer, at: number): number | undefined {
  const word = bytes.readUInt32LE(at);
  const length = word & LENGTH_MASK;
  const unpadded = at + length + 2 * WORD;
  const closes = (end: number): boolean => end <= bytes.length && bytes.readUInt32LE(end - WORD) === word;
  if (closes(unpadded + (length & 1))) return unpadded + (length & 1);
  return closes(unpadded) ? unpadded : undefined;
}

export function looksLikeSimh(sample: Sample): boolean {
  const { bytes, complete } = sample;
  let [at, blocks, real, marks] = [0, 0, 0, 0];
  while (at + WORD <= bytes.length) {
    const word = bytes.readUInt32LE(at);
    const size = markerSize(word);
    const end = size === undefined ? blockEnd(bytes, at) : at + size;
    if (end === undefined) break;
    if (size === undefined) blocks++;
    if (end - at >= LEAST_REAL_BLOCK + 2 * WORD) real++;
    if (word === Marker.mark && blocks > 0) marks++;
    if (real > 1) return true;
    at = end;
  }
  if (marks > 0 && complete && at === bytes.length) return true;
  // An image that breaks off after its first block, or inside a second of the same length.
  const breaksOff = at + WORD > bytes.length || bytes.readUInt32LE(at) === bytes.readUInt32LE(0);
  return real === 1 && blocks === 1 && breaksOff && variableTrials(sample, {}).every(({ fault }) => fault);
}

export class SimhReader extends TapeReader {
  readonly kind = "simh";
  /** Where the last thing ends that is not a tape mark. */
  #nullsFrom = 0;

  blockInHand(): TapeBlock | undefined {
    const { at } = this;
    const item = this.nextInHand();
    if (typeof item === "object") return item;
    this.at = at;
    return undefined;
  }

  nextInHand(): TapeItem | undefined {
    const { bytes } = this.cursor;
    for (;;) {
      this.wanted = WORD;
      if (this.at + WORD > bytes.length) return undefined;
      const word = bytes.readUInt32LE(this.at);
      const size = markerSize(word);
      if (size !== undefined) {
        this.at += size;
        if (word === Marker.mark) return this.#mark();
        this.#nullsFrom = this.offset;
        // What lies past the end of the medium is read too, since images get joined.
        continue;
      }
      const length = this.#lengthOf(word);
      this.wanted = length + (length & 1) + 2 * WORD;
      if (this.at + this.wanted > bytes.length) return undefined;
      const end = blockEnd(bytes, this.at);
      if (end === undefined) throw this.fault("the lengths before and after a block differ, so the image is damaged");
      const start = this.at + WORD;
      this.at = end;
      this.#nullsFrom = this.offset;
      if (word >>> 28 === Class.good)
        return { bytes: bytes.subarray(start, start + length), offset: this.cursor.offset + start };
    }
  }

  #mark(): "mark" {
    if (this.offset - this.#nullsFrom <= MAX_MARKS_IN_A_ROW * WORD) return "mark";
    throw new UnfinishedError(
      `the tape image has nulls where a block is due, as if over ${MAX_MARKS_IN_A_ROW} tape marks came in a row, so it is still being written or was cut short.`,
      { offset: this.#nullsFrom },
    );
  }

  #lengthOf(word: number): number {
    const kind = word >>> 28;
    if (kind === Class.bad) throw this.fault("a block is marked as one that the drive could not read");
    if (kind !== Class.good && kind !== Class.description)
      throw this.fault("a length has flags that no data block uses, so the image is damaged");
    if ((word & LENGTH_MASK) > MAX_BLOCK_BYTES) throw this.tooLarge();
    return word & LENGTH_MASK;
  }
}
