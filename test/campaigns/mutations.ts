/** Ways to spoil an input: at random, and with the values and words that parsers trip over. */
import type { Random } from "../../src/simulator/random.js";
import { hex, join } from "../support/bytes.js";

const EDGES = [
  "00",
  "ff",
  "7f",
  "80",
  "0000",
  "ffff",
  "0001",
  "0100",
  "00000000",
  "ffffffff",
  "7fffffff",
  "ffffff7f",
  "80000000",
].map(hex);
const MOST_BYTES = 400_000;

/** `words` are the format's own, and `other` is another sound input to borrow from. */
export function mutate(random: Random, input: Buffer, other: Buffer, words: readonly string[]): Buffer {
  let bytes = input;
  do {
    // Headers are at the start, and directories at the end.
    const near = random.below(Math.min(bytes.length, 64) + 1);
    const at = random.oneIn(2) ? random.below(bytes.length + 1) : random.pick([near, bytes.length - near]);
    const span = 1 + random.below(random.pick([2, 16, 600]));
    const splice = (drop: number, add: Buffer) => join(bytes.subarray(0, at), add, bytes.subarray(at + drop));
    const overwrite = (add: Buffer) => splice(add.length, add);
    const word = () => (words.length > 0 ? Buffer.from(random.pick(words), "latin1") : random.pick(EDGES));
    const repeated = (piece: Buffer) =>
      piece.length > 0
        ? Buffer.alloc(piece.length * random.pick([2, 3, 50, random.oneIn(10) ? 50_000 : 500]), piece)
        : piece;
    bytes = random
      .pick([
        () => overwrite(Buffer.of((bytes[at] ?? 0) ^ (1 << random.below(8)))),
        () => overwrite(Buffer.of((bytes[at] ?? 0) + random.pick([-1, 1]))),
        () => overwrite(Buffer.of(random.below(256))),
        () => overwrite(random.pick(EDGES)),
        () => overwrite(Buffer.alloc(span)),
        () => overwrite(word()),
        () => splice(0, word()),
        () => splice(0, repeated(word())),
        () => splice(0, repeated(bytes.subarray(at, at + span))),
        () => splice(span, Buffer.alloc(0)),
        () => splice(random.below(span), other.subarray(random.below(other.length)).subarray(0, span)),
        () => splice(bytes.length, random.pick([Buffer.alloc(0), other])),
      ])()
      .subarray(0, MOST_BYTES);
  } while (random.oneIn(2));
  return bytes;
}
