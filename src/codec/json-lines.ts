import type { RecordBatch } from "./batch.js";
import { recordAt } from "./batch.js";
import type { CompiledRecord } from "./compile/json.js";
import { compileRecord } from "./compile/json.js";
import { copy, counter, GIVE_UP, tablesFor } from "./compile/kernels.js";
import type { Decoder } from "./decode.js";
import type { AnyRecord } from "./layout.js";
import { neededLength } from "./layout.js";

/** Keys added to every record of a batch. The last is a string, which may end in the record's number. */
export interface Stamp {
  /** JSON from the comma before the first added key up to the end of that string, without its quote. */
  readonly text: Buffer;
  readonly firstNumber?: number;
  /** Where the number is wanted twice: what stands between the two. */
  readonly between?: Buffer | undefined;
}

/** Told of each record that has problems, with its index in the batch. */
export type OnProblems = (record: AnyRecord, index: number) => void;

/** Output is handed over in pieces of about this size: large enough for few writes, small enough to stay in cache. */
const PIECE_BYTES = 512 * 1024;
/** A record's number, the quote and brace after it, and the line end. */
const TAIL_BYTES = 16;

interface Compiled extends CompiledRecord {
  readonly needed: number;
}

const compiled = new WeakMap<Decoder, (Compiled | undefined)[]>();

/**
 * Turns batches of records into JSON Lines, from bytes to bytes.
 * It fills two buffers in turn, so a piece stays valid until the one after next is asked for.
 */
export class JsonLinesWriter {
  #out: Buffer = Buffer.allocUnsafeSlow(0);
  #spare: Buffer = this.#out;
  #view: DataView = new DataView(this.#out.buffer);
  #used = 0;

  /** Yields each piece as it fills. What is left over waits for the next batch, or for `flush`. */
  *write(decoder: Decoder, batch: RecordBatch, onProblems: OnProblems, stamp?: Stamp): Generator<Buffer> {
    let index = 0;
    while ((index = this.#fill(decoder, batch, index, onProblems, stamp)) < batch.ends.length) yield this.flush();
  }

  /** Adds a record that no layout describes. */
  *writeObject(record: object): Generator<Buffer> {
    if (this.#used >= PIECE_BYTES) yield this.flush();
    const line = `${JSON.stringify(record)}\n`;
    this.#reserve(line.length * 3);
    this.#used += this.#out.write(line, this.#used);
  }

  /** The lines not yet handed over. */
  flush(): Buffer {
    const piece = this.#out.subarray(0, this.#used);
    const spare = this.#spare;
    this.#spare = this.#out;
    this.#use(spare);
    this.#used = 0;
    return piece;
  }

  /** Writes records until the buffer is full, and returns the index of the first that it left. */
  #fill(decoder: Decoder, batch: RecordBatch, from: number, onProblems: OnProblems, stamp?: Stamp): number {
    const { bytes, ends } = batch;
    const types = compiled.get(decoder) ?? [];
    compiled.set(decoder, types);
    const extra = 2 * TAIL_BYTES + (stamp?.text.length ?? 0) + (stamp?.between?.length ?? 0);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let index = from;
    for (; index < ends.length && this.#used < PIECE_BYTES; index++) {
      const start = index === 0 ? 0 : ends[index - 1]!;
      const end = ends[index]!;
      const typeIndex = decoder.plainTypeOf(bytes, start, end);
      const type = typeIndex < 0 ? undefined : (types[typeIndex] ??= compile(decoder, typeIndex));
      let o = GIVE_UP;
      if (type && end - start >= type.needed) {
        this.#reserve(type.room + extra);
        type.walk?.begin(bytes, start, end);
        o = type.write(bytes, view, start, this.#out, this.#view, this.#used);
      }
      if (o === GIVE_UP) o = this.#writeByObject(decoder.decode(recordAt(batch, index)), index, onProblems, extra);
      const out = this.#out;
      if (stamp) {
        o = copy(stamp.text, out, o);
        if (stamp.firstNumber !== undefined) o = counter(stamp.firstNumber + index, out, o);
        if (stamp.between) o = counter(stamp.firstNumber! + index, out, copy(stamp.between, out, o));
        out[o++] = 0x22;
      }
      out[o] = 0x7d;
      out[o + 1] = 0x0a;
      this.#used = o + 2;
    }
    return index;
  }

  #writeByObject(record: AnyRecord, index: number, onProblems: OnProblems, extra: number): number {
    if (record.problems) onProblems(record, index);
    const json = JSON.stringify(record).slice(0, -1);
    this.#reserve(json.length * 3 + extra);
    return this.#used + this.#out.write(json, this.#used);
  }

  #reserve(room: number): void {
    if (this.#used + room <= this.#out.length) return;
    const larger = Buffer.allocUnsafeSlow(PIECE_BYTES + room * 2);
    this.#out.copy(larger, 0, 0, this.#used);
    this.#use(larger);
  }

  #use(buffer: Buffer): void {
    this.#out = buffer;
    this.#view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  }
}

function compile({ name, layout, page }: Decoder, typeIndex: number): Compiled {
  const record = layout.records[typeIndex]!;
  return { ...compileRecord(name, record, tablesFor(page)), needed: neededLength(record) };
}
