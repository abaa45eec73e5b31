/** bzip2, a block at a time. Streams may be joined end to end, as pbzip2 writes them. */
import { createRequire } from "node:module";
import { setImmediate as turn } from "node:timers/promises";
import { DataError } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { CHUNK_BYTES } from "../cursor.js";
import { checkExpansion } from "../limits.js";
import { PADDING } from "./layer.js";

/** A block has at most 900,000 symbols of at most 20 bits, and its tables. */
const MAX_STORED_BLOCK = 2_400_000;

/** Each stream costs the decoder megabytes, whatever it holds. Parallel compressors put at least this much in one. */
const FULL_STREAM_BYTES = 50_000;
const MAX_SMALL_STREAMS = 500;

/** seek-bzip's public calls want all the input at once. These are the steps that they take. */
interface Decoder {
  readonly streamCRC: number;
  readonly reader: { read(bits: number): number };
  /** False at the end of the stream. */
  _init_block(): boolean;
  _read_bunzip(): void;
}

class Source {
  at = 0;

  constructor(private readonly cursor: Cursor) {}

  readByte(): number {
    const byte = this.cursor.bytes[this.at++];
    if (byte === undefined) throw new RangeError("no more input");
    return byte;
  }

  read(into: Buffer, start: number, length: number): number {
    for (let index = 0; index < length; index++) into[start + index] = this.readByte();
    return length;
  }
}

class Sink {
  #full: Buffer[] = [];
  #chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  #size = 0;

  writeByte(byte: number): void {
    this.#chunk[this.#size++] = byte;
    if (this.#size < this.#chunk.length) return;
    this.#full.push(this.#chunk);
    [this.#chunk, this.#size] = [Buffer.allocUnsafe(CHUNK_BYTES), 0];
  }

  take(): Buffer[] {
    const chunks = [...this.#full, this.#chunk.subarray(0, this.#size)];
    [this.#full, this.#chunk, this.#size] = [[], this.#chunk.subarray(this.#size), 0];
    return chunks;
  }
}

export async function* bunzip(cursor: Cursor): AsyncGenerator<Buffer> {
  const Bunzip = createRequire(import.meta.url)("seek-bzip") as new (source: Source, sink: Sink) => Decoder;
  const [source, sink] = [new Source(cursor), new Sink()];
  const step = async <T>(work: () => T): Promise<T> => {
    if (cursor.bytes.length < MAX_STORED_BLOCK) await cursor.fill(2 * MAX_STORED_BLOCK);
    // A block takes a tenth of a second, and a service has other things to do.
    await turn();
    try {
      const result = work();
      cursor.consume(source.at);
      source.at = 0;
      return result;
    } catch {
      throw new DataError("the bzip2 data is cut short or damaged. Fetch the file again.", { offset: cursor.offset });
    }
  };
  let [expanded, streams] = [0, 0];
  do {
    if (++streams > MAX_SMALL_STREAMS + expanded / FULL_STREAM_BYTES)
      throw new DataError(
        `it joins more than the limit of ${MAX_SMALL_STREAMS} small bzip2 streams. Decompress it first.`,
        { offset: cursor.offset },
      );
    const decoder = await step(() => new Bunzip(source, sink));
    while (await step(() => nextBlock(decoder))) {
      const chunks = sink.take();
      checkExpansion(cursor.offset, (expanded += chunks.reduce((size, { length }) => size + length, 0)));
      yield* chunks;
    }
    if (!(await cursor.skipAny(PADDING))) return;
    await cursor.fill(3);
  } while (cursor.bytes.toString("latin1", 0, 3) === "BZh");
  throw new DataError("other data follows the end of the bzip2 stream. Give each part as a file of its own.", {
    offset: cursor.offset,
  });
}

function nextBlock(decoder: Decoder): boolean {
  const more = decoder._init_block();
  if (more) decoder._read_bunzip();
  else if (decoder.reader.read(32) >>> 0 !== decoder.streamCRC) throw new RangeError("wrong checksum");
  return more;
}
