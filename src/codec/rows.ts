import type { RecordBatch } from "./batch.js";
import { valueAt } from "./columns.js";
import type { Decoder } from "./decode.js";
import type { Dialect } from "./dialects.js";
import { rowOf } from "./dialects.js";
import type { OnProblems } from "./json-lines.js";
import type { AnyRecord } from "./layout.js";
import { decodeBatch } from "./objects.js";

export type Column =
  /** A path into the fields, as `valueAt` takes it. It is null in a record that has no such field. */
  | { readonly field: string }
  /** A key of the record itself. One of no known type has no columns, so its `raw` also goes with each problem. */
  | { readonly key: "function" | "type" | "fields" | "errors" | "problems" | "text" | "raw" }
  /** A key of the stamp. */
  | { readonly stamp: string };

/** A stamped value that is `prefix` and then a number, which is `first` in a batch's first record and counts up. */
export class Counted {
  constructor(
    readonly first: number,
    readonly prefix: string = "",
  ) {}
}

/** What the records of a batch have in common. */
export type RowStamp = Readonly<Record<string, unknown>>;

export interface RowOptions {
  readonly stamp?: RowStamp | undefined;
  readonly onProblems?: OnProblems | undefined;
  /** Only records whose `type` is this are written. The others still count. */
  readonly type?: string | undefined;
}

const PIECE_BYTES = 512 * 1024;

/** Turns batches of records into rows, from bytes to bytes. A piece stays valid until the one after next is asked for. */
export class RowWriter {
  #text = "";

  constructor(
    private readonly dialect: Dialect,
    private readonly columns: readonly Column[],
  ) {}

  /** Yields each piece as it fills. What is left over waits for the next batch, or for `flush`. */
  *write(decoder: Decoder, batch: RecordBatch, { stamp, onProblems, type }: RowOptions = {}): Generator<Buffer> {
    for (const [index, record] of decodeBatch(decoder, batch).entries()) {
      if (type !== undefined && record.type !== type) continue;
      if (record.problems) onProblems?.(record, index);
      yield* this.writeObject(record, stamp, index);
    }
  }

  /** Adds a record that has been decoded already. */
  *writeObject(record: AnyRecord, stamp: RowStamp = {}, index: number = 0): Generator<Buffer> {
    if (this.#text.length >= PIECE_BYTES) yield this.flush();
    this.#text += rowOf(
      this.dialect,
      this.columns.map((column) => valueOf(column, record, stamp, index, this.columns)),
    );
  }

  /** The rows not yet handed over. */
  flush(): Buffer {
    const piece = Buffer.from(this.#text);
    this.#text = "";
    return piece;
  }
}

function valueOf(column: Column, record: AnyRecord, stamp: RowStamp, index: number, all: readonly Column[]): unknown {
  if ("field" in column) return "fields" in record ? valueAt(record.fields, column.field) : undefined;
  if ("stamp" in column) {
    const value = stamp[column.stamp];
    return value instanceof Counted ? `${value.prefix}${value.first + index}` : value;
  }
  if (column.key === "problems" && "raw" in record && !all.some((each) => "key" in each && each.key === "raw"))
    return record.problems?.map((problem) => ({ ...problem, raw: record.raw }));
  return (record as Partial<Record<typeof column.key, unknown>>)[column.key];
}
