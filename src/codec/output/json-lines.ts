import type { RecordBatch } from "../batch.js";
import { startOf } from "../batch.js";
import { compileObject } from "../compile/compiler.js";
import { JSON_TARGET } from "../compile/json.js";
import { counter, GIVE_UP, QUOTE, Words } from "../compile/kernels/bytes.js";
import { programs, viewOf } from "../compile/program.js";
import type { Decoder } from "../decode.js";
import type { AnyRecord } from "../layout.js";
import { Pieces } from "./pieces.js";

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

/** A record's number twice, the quote and brace after it, the line end, and what a wide store runs over. */
const TAIL_BYTES = 32;

/** Writes all but the record's closing brace. */
const programOf = programs(JSON_TARGET, (scope, { type, fields }, name) => {
  scope.code.text(`{"function":${JSON.stringify(name)},"type":${JSON.stringify(type)},"fields":`);
  compileObject(scope, fields);
});

/**
 * Turns batches of records into JSON Lines, from bytes to bytes.
 * A piece stays valid until the one after next is asked for.
 */
export class JsonLinesWriter {
  readonly #pieces = new Pieces();

  /**
   * Yields each piece as it fills. What is left over waits for the next batch, or for `flush`.
   * With `picked`, only the records at those indexes are written.
   */
  *write(
    decoder: Decoder,
    batch: RecordBatch,
    onProblems: OnProblems,
    stamp?: Stamp,
    picked?: readonly number[],
  ): Generator<Buffer> {
    const count = (picked ?? batch.ends).length;
    for (let done = 0; (done = this.#fill(decoder, batch, done, onProblems, stamp, picked)) < count;)
      yield this.flush();
  }

  /** Adds a record that no layout describes. */
  *writeObject(record: object): Generator<Buffer> {
    if (this.#pieces.isFull) yield this.flush();
    this.#pieces.write(`${JSON.stringify(record)}\n`);
  }

  /** The lines not yet handed over. */
  flush(): Buffer {
    return this.#pieces.take();
  }

  /** Writes records until the piece is full, and returns how many are then done. */
  #fill(
    decoder: Decoder,
    batch: RecordBatch,
    done: number,
    onProblems: OnProblems,
    stamp?: Stamp,
    picked?: readonly number[],
  ): number {
    const { bytes, ends } = batch;
    const [program, pieces, view] = [programOf(decoder), this.#pieces, viewOf(bytes)];
    const [text, between] = [stamp && new Words(stamp.text), stamp?.between && new Words(stamp.between)];
    const extra = TAIL_BYTES + (text?.length ?? 0) + (between?.length ?? 0);
    const first = stamp?.firstNumber;
    for (const count = (picked ?? ends).length; done < count && !pieces.isFull; done++) {
      const index = picked ? picked[done]! : done;
      const start = startOf(batch, index);
      const type = program.begin(bytes, start, ends[index]!);
      let o = GIVE_UP;
      if (type) {
        pieces.reserve(type.room + extra);
        o = type.run(bytes, view, start, pieces.out, pieces.view, pieces.used);
      }
      if (o < 0) {
        const record = decoder.decode(bytes.subarray(start, ends[index]));
        if (record.problems) onProblems(record, index);
        pieces.write(JSON.stringify(record).slice(0, -1), extra);
        o = pieces.used;
      }
      const { out } = pieces;
      if (text) {
        o = text.write(pieces.view, o);
        if (first !== undefined) o = counter(first + index, out, o);
        if (between) o = counter(first! + index, out, between.write(pieces.view, o));
        out[o++] = QUOTE;
      }
      out[o] = 0x7d;
      out[o + 1] = 0x0a;
      pieces.used = o + 2;
    }
    return done;
  }
}
