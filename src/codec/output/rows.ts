import type { RecordBatch } from "../batch.js";
import { startOf } from "../batch.js";
import type { Program } from "../compile/program.js";
import { programs, viewOf } from "../compile/program.js";
import { compileRow } from "../compile/row.js";
import { Stamps } from "../compile/stamps.js";
import { CHECK_TARGET } from "../compile/values.js";
import type { Decoder } from "../decode.js";
import type { AnyRecord } from "../layout.js";
import type { Column, RowStamp } from "./columns.js";
import { Counted, valueAt } from "./columns.js";
import type { Dialect } from "./dialects.js";
import { rowOf } from "./dialects.js";
import type { OnProblems } from "./json-lines.js";
import { Pieces } from "./pieces.js";

export type { Column, RowStamp };
export { Counted };

export interface RowOptions {
  readonly stamp?: RowStamp | undefined;
  readonly onProblems?: OnProblems | undefined;
  /** Only the records at these indexes are written. */
  readonly picked?: readonly number[] | undefined;
}

/** Turns batches of records into rows, from bytes to bytes. A piece stays valid until the one after next is asked for. */
export class RowWriter {
  readonly #pieces: Pieces;
  readonly #stamps: Stamps;
  readonly #programOf: (decoder: Decoder) => Program;

  /** Writers may share `pieces`, provided that each is flushed before another writes. */
  constructor(
    private readonly dialect: Dialect,
    private readonly columns: readonly Column[],
    pieces: Pieces = new Pieces(),
  ) {
    this.#pieces = pieces;
    const form = { dialect, columns, stamps: (this.#stamps = new Stamps(dialect)) };
    this.#programOf = programs(CHECK_TARGET, (scope, record, name) => compileRow(scope, record, name, form));
  }

  /** Yields each piece as it fills. What is left over waits for the next batch, or for `flush`. */
  *write(decoder: Decoder, batch: RecordBatch, options: RowOptions = {}): Generator<Buffer> {
    const count = (options.picked ?? batch.ends).length;
    for (let done = 0; (done = this.#fill(decoder, batch, done, options)) < count;) yield this.flush();
  }

  /** Adds a record that has been decoded already. */
  *writeObject(record: AnyRecord, stamp: RowStamp = {}, index: number = 0): Generator<Buffer> {
    if (this.#pieces.isFull) yield this.flush();
    this.#add(record, stamp, index);
  }

  /** The rows not yet handed over. */
  flush(): Buffer {
    return this.#pieces.take();
  }

  /** Writes records until the piece is full, and returns how many are then done. */
  #fill(decoder: Decoder, batch: RecordBatch, done: number, { stamp = {}, onProblems, picked }: RowOptions): number {
    const { bytes, ends } = batch;
    const [program, pieces, stamps, view] = [this.#programOf(decoder), this.#pieces, this.#stamps, viewOf(bytes)];
    stamps.set(stamp);
    for (const count = (picked ?? ends).length; done < count && !pieces.isFull; done++) {
      const index = picked ? picked[done]! : done;
      const start = startOf(batch, index);
      const type = program.begin(bytes, start, ends[index]!);
      if (type) {
        stamps.index = index;
        pieces.reserve(type.room + stamps.room);
        const o = type.run(bytes, view, start, pieces.out, pieces.view, pieces.used);
        if (o >= 0) {
          pieces.used = o;
          continue;
        }
      }
      const record = decoder.decode(bytes.subarray(start, ends[index]));
      if (record.problems) onProblems?.(record, index);
      this.#add(record, stamp, index);
    }
    return done;
  }

  #add(record: AnyRecord, stamp: RowStamp, index: number): void {
    const valueOf = (column: Column): unknown => {
      if ("field" in column) return "fields" in record ? valueAt(record.fields, column.field) : undefined;
      if ("stamp" in column) {
        const value = stamp[column.stamp];
        return value instanceof Counted ? value.at(index) : value;
      }
      if (
        column.key === "problems" &&
        "raw" in record &&
        !this.columns.some((each) => "key" in each && each.key === "raw")
      )
        return record.problems?.map((problem) => ({ ...problem, raw: record.raw }));
      return (record as Partial<Record<typeof column.key, unknown>>)[column.key];
    };
    this.#pieces.write(rowOf(this.dialect, this.columns.map(valueOf)));
  }
}
