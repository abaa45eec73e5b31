export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export const CHUNK_BYTES = 256 * 1024;

/** Cuts up large chunks, so that the work done for each stays small. */
export async function* boundedChunks(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (!(chunk instanceof Uint8Array)) throw new TypeError("The input must be a stream of bytes, not of text.");
    for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield chunk.subarray(at, at + CHUNK_BYTES);
  }
}

/** Buffers that start with the end of the chunk before theirs, and in which nothing changes while a chunk is in use. */
export const OVERLAPPING = new WeakSet<ArrayBufferLike>();

/** Pieces that were cut from one buffer, or from two that overlap, are joined again without a copy. */
function joined(pieces: readonly Uint8Array[], size: number): Buffer {
  const [first, second] = pieces;
  if (pieces.length === 2 && OVERLAPPING.has(second!.buffer) && second!.byteOffset >= first!.length) {
    const both = Buffer.from(second!.buffer, second!.byteOffset - first!.length, size);
    if (both.compare(first!, 0, first!.length, 0, first!.length) === 0) return both;
  }
  const follows = ({ buffer, byteOffset }: Uint8Array, index: number): boolean => {
    const before = pieces[index - 1];
    return !before || (buffer === before.buffer && byteOffset === before.byteOffset + before.length);
  };
  return first && pieces.every(follows)
    ? Buffer.from(first.buffer, first.byteOffset, size)
    : Buffer.concat(pieces, size);
}

/** Reads ahead in a stream of chunks. It never writes to a chunk, so slices of `bytes` stay valid. */
export class Cursor {
  /** The bytes in hand that have not been consumed. */
  bytes: Buffer = Buffer.alloc(0);
  /** Whether `bytes` is all that is left. */
  ended = false;
  /** The latest chunk. `bytes` may be a copy, and only the original can be joined to the next chunk without one. */
  #last: Uint8Array | undefined;
  readonly #chunks: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  /** `offset` is the place of `bytes[0]` in the whole stream. */
  constructor(
    chunks: Chunks,
    public offset: number = 0,
  ) {
    this.#chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Reads until at least `wanted` bytes are in hand, and says whether there were that many. */
  async fill(wanted: number): Promise<boolean> {
    let size = this.bytes.length;
    if (size >= wanted) return true;
    const last = this.#last;
    const left = last && size <= last.length ? last.subarray(last.length - size) : this.bytes;
    const pieces: Uint8Array[] = size > 0 ? [left] : [];
    while (size < wanted && !this.ended) {
      const next = await this.#chunks.next();
      if (next.done) this.ended = true;
      else {
        pieces.push((this.#last = next.value));
        size += next.value.length;
      }
    }
    this.bytes = joined(pieces, size);
    return size >= wanted;
  }

  consume(count: number): void {
    this.bytes = this.bytes.subarray(count);
    this.offset += count;
  }

  /** Everything not yet consumed, as a stream of its own. */
  async *rest(): AsyncGenerator<Buffer> {
    while (await this.fill(1)) {
      const { bytes } = this;
      this.consume(bytes.length);
      yield bytes;
    }
  }

  /** The next `count` bytes, or undefined if there are fewer. */
  async take(count: number): Promise<Buffer | undefined> {
    if (!(await this.fill(count))) return undefined;
    const bytes = this.bytes.subarray(0, count);
    this.consume(count);
    return bytes;
  }

  /** Passes over any of these bytes, and says whether something else follows. */
  async skipAny(padding: readonly number[]): Promise<boolean> {
    while (await this.fill(1)) {
      const other = this.bytes.findIndex((byte) => !padding.includes(byte));
      this.consume(other < 0 ? this.bytes.length : other);
      if (other >= 0) return true;
    }
    return false;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}
