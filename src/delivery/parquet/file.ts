/**
 * Rows to the bytes of one Parquet file, a row group at a time.
 * hyparquet-writer supplies the encodings, the compression and the footer. Its own `write` wants a JavaScript value for
 * each cell, which costs several times as much as all the rest, so the columns are gathered here.
 */
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { TableColumn } from "../tables/schema.js";
import { Cells, MAX_CELLS } from "./cells.js";
import { writeChunk } from "./chunk.js";
import type { Storage } from "./types.js";
import { storageOf } from "./types.js";

/** A row group ends early once its columns hold this much memory. */
const GROUP_BYTES = 24 << 20;
const PIECE_BYTES = 256 << 10;

export class ParquetFile {
  readonly #storage: readonly Storage[];
  readonly #out = new ByteWriter();
  readonly #writer: ParquetWriter;
  #cells: Cells[];
  #rows = 0;

  constructor(columns: readonly TableColumn[]) {
    this.#storage = columns.map(storageOf);
    this.#cells = columns.map(() => new Cells());
    const schema = [{ name: "root", num_children: columns.length }, ...this.#storage.map(({ element }) => element)];
    this.#writer = new ParquetWriter({ writer: this.#out, schema });
  }

  /** The memory that `drain` would free, in bytes. */
  get held(): number {
    return this.#cells.reduce((sum, { size }) => sum + size, 0);
  }

  /** Takes whole rows in the `TABS` dialect, and yields each piece of the file that they complete. */
  *add(rows: Uint8Array): Generator<Uint8Array> {
    for (let at = 0; at < rows.length;) {
      at = this.#fill(rows, at);
      if (this.#rows === MAX_CELLS || this.held >= GROUP_BYTES) yield* this.drain();
    }
  }

  /** Ends the row group in hand. */
  *drain(): Generator<Uint8Array> {
    if (this.#rows === 0) return;
    const columns = [];
    for (const [index, storage] of this.#storage.entries()) {
      columns.push(writeChunk(this.#out, storage, this.#cells[index]!));
      this.#cells[index] = new Cells();
      if (this.#out.index >= PIECE_BYTES) yield this.#take();
    }
    const total_byte_size = columns.reduce((sum, { meta_data }) => sum + meta_data!.total_uncompressed_size, 0n);
    this.#writer.row_groups.push({ columns, total_byte_size, num_rows: BigInt(this.#rows) });
    this.#writer.num_rows += BigInt(this.#rows);
    this.#rows = 0;
    yield this.#take();
  }

  *finish(): Generator<Uint8Array> {
    yield* this.drain();
    void this.#writer.finish();
    yield this.#take();
  }

  #fill(rows: Uint8Array, at: number): number {
    const cells = this.#cells;
    for (; at < rows.length && this.#rows < MAX_CELLS; this.#rows++)
      for (let column = 0; column < cells.length; column++) at = cells[column]!.add(rows, at);
    return at;
  }

  /** The writer's `offset` goes on counting, and so stays the place in the file. */
  #take(): Uint8Array {
    const piece = this.#out.getBytes().slice();
    this.#out.index = 0;
    return piece;
  }
}
