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

/** A stretch of one buffer, but for its gaps: each is a start and an end. */
interface Run {
  readonly bytes: Buffer;
  readonly start: number;
  end: number;
  readonly gaps: number[];
}

const NO_RUN: Run = { bytes: Buffer.alloc(0), start: 0, end: 0, gaps: [] };
/** Descriptors, line ends and card numbers are shorter than this. */
const MAX_GAP = 16;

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
  #runs: Run[] = [];
  #run: Run = NO_RUN;

  /** Set where only the count is wanted. Records ended from then on are in no batch. */
  discarding = false;

  /** Records ended since the last batch was taken. */
  get held(): number {
    return this.#ends.length;
  }

  append(bytes: Buffer, start: number, end: number): void {
    if (this.discarding) return;
    const run = this.#run;
    this.size += end - start;
    if (bytes !== run.bytes || start < run.end || start > run.end + MAX_GAP) {
      this.#runs.push((this.#run = { bytes, start, end, gaps: [] }));
      return;
    }
    if (start > run.end) run.gaps.push(run.end, start);
    run.end = end;
  }

  endRecord(offset: number): void {
    this.total++;
    if (this.discarding) return;
    this.#ends.push(this.size);
    this.#offsets.push(offset);
  }

  /** Hands over the ended records, and keeps the start of an unfinished one. */
  take(): PlacedBatch {
    const all = joined(this.#runs);
    const used = this.#ends.at(-1) ?? 0;
    const batch = { bytes: all.subarray(0, used), ends: this.#ends, offsets: this.#offsets };
    this.#run = NO_RUN;
    this.#runs = used < all.length ? [{ bytes: all, start: used, end: all.length, gaps: [] }] : [];
    this.size -= used;
    this.#ends = [];
    this.#offsets = [];
    return batch;
  }
}

/** Copying a stretch whole and closing its gaps in place makes no object for each record, as copying each would. */
function joined(runs: readonly Run[]): Buffer {
  const [first] = runs;
  if (runs.length === 1 && first!.gaps.length === 0) return first!.bytes.subarray(first!.start, first!.end);
  const all = Buffer.allocUnsafe(runs.reduce((size, { start, end }) => size + end - start, 0));
  let size = 0;
  for (const { bytes, start, end, gaps } of runs) {
    const shift = size - start;
    bytes.copy(all, size, start, end);
    size = (gaps[0] ?? end) + shift;
    for (let index = 1; index < gaps.length; index += 2) {
      const from = gaps[index]! + shift;
      const to = (index + 1 < gaps.length ? gaps[index + 1]! : end) + shift;
      all.copyWithin(size, from, to);
      size += to - from;
    }
  }
  return all.subarray(0, size);
}
