/** Records side by side in one buffer. Record `i` runs from the end of record `i - 1` to `ends[i]`. */
export interface RecordBatch {
  readonly bytes: Buffer;
  readonly ends: readonly number[];
}

export function startOf(batch: RecordBatch, index: number): number {
  return index === 0 ? 0 : batch.ends[index - 1]!;
}

export function recordAt(batch: RecordBatch, index: number): Buffer {
  return batch.bytes.subarray(startOf(batch, index), batch.ends[index]);
}

export function recordsOf(batch: RecordBatch): Buffer[] {
  return batch.ends.map((_, index) => recordAt(batch, index));
}

export function batchOf(records: readonly Uint8Array[]): RecordBatch {
  let end = 0;
  return { bytes: Buffer.concat(records), ends: records.map(({ length }) => (end += length)) };
}

/** The records from index `from` on. */
export function sliceBatch(batch: RecordBatch, from: number): RecordBatch {
  if (from === 0) return batch;
  const start = startOf(batch, from);
  return { bytes: batch.bytes.subarray(start), ends: batch.ends.slice(from).map((end) => end - start) };
}

/** A batch that knows where in its file each record began. */
export interface PlacedBatch extends RecordBatch {
  readonly offsets: readonly number[];
}

/**
 * Gathers pieces of records into batches. Pieces that already lie side by side are not copied,
 * so a fixed-length file passes through untouched.
 */
export class BatchBuilder {
  /** Records ended so far, in all batches. */
  total = 0;
  /** Bytes held, including those of a record not yet ended. */
  size = 0;
  #ends: number[] = [];
  #offsets: number[] = [];
  #pieces: Buffer[] = [];
  #run: Buffer | undefined;
  #runStart = 0;
  #runEnd = 0;

  /** Records ended since the last batch was taken. */
  get held(): number {
    return this.#ends.length;
  }

  append(bytes: Buffer, start: number, end: number): void {
    if (bytes !== this.#run || start !== this.#runEnd) {
      this.#closeRun();
      this.#run = bytes;
      this.#runStart = start;
    }
    this.#runEnd = end;
    this.size += end - start;
  }

  endRecord(offset: number): void {
    this.#ends.push(this.size);
    this.#offsets.push(offset);
    this.total++;
  }

  /** Hands over the ended records, and keeps the start of an unfinished one. */
  take(): PlacedBatch {
    this.#closeRun();
    const all = this.#pieces.length === 1 ? this.#pieces[0]! : Buffer.concat(this.#pieces, this.size);
    const used = this.#ends.at(-1) ?? 0;
    const batch = { bytes: all.subarray(0, used), ends: this.#ends, offsets: this.#offsets };
    this.#pieces = used < all.length ? [all.subarray(used)] : [];
    this.size -= used;
    this.#ends = [];
    this.#offsets = [];
    return batch;
  }

  #closeRun(): void {
    if (this.#run) this.#pieces.push(this.#run.subarray(this.#runStart, this.#runEnd));
    this.#run = undefined;
  }
}
