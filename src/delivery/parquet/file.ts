/**
 * Rows to the bytes of one Parquet file, a row group at a time.
 * hyparquet-writer supplies the encodings, the compression and the footer. Its own `write` wants a JavaScript value for
 * each cell, which costs several times as much as all the rest, so the columns are gathered here.
 */
import { deserialize, serialize } from "node:v8";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import type { TableColumn } from "../tables/schema.js";
import { Cells, MAX_CELLS } from "./cells.js";
import { writeChunk } from "./chunk.js";
import type { Storage } from "./types.js";
import { storageOf } from "./types.js";

/** A row group ends early once its columns hold this much memory. */
const GROUP_BYTES = 24 << 20;
const PIECE_BYTES = 256 << 10;
const MAGIC = Buffer.from("PAR1");

type RowGroup = ParquetWriter["row_groups"][number];

export class ParquetFile {
  readonly #storage: readonly Storage[];
  #out = new ByteWriter();
  /** What the footer will say of each row group. It is packed, since the open files can have thousands between them. */
  readonly #groups: Uint8Array[] = [];
  #cells: Cells[];
  #rows = 0;

  constructor(columns: readonly TableColumn[]) {
    this.#storage = columns.map(storageOf);
    this.#cells = columns.map(() => new Cells());
    this.#out.appendBytes(MAGIC);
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
    const group: RowGroup = { columns, total_byte_size, num_rows: BigInt(this.#rows) };
    this.#groups.push(new Uint8Array(deflateRawSync(serialize(group))));
    this.#rows = 0;
    yield this.#take();
  }

  *finish(): Generator<Uint8Array> {
    yield* this.drain();
    const schema = [
      { name: "root", num_children: this.#storage.length },
      ...this.#storage.map(({ element }) => element),
    ];
    // It starts by writing the magic, which this file has already.
    const footer = new ParquetWriter({ writer: new ByteWriter(), schema });
    footer.writer = this.#out;
    footer.row_groups = this.#groups.map((packed) => deserialize(inflateRawSync(packed)) as RowGroup);
    footer.num_rows = footer.row_groups.reduce((sum, { num_rows }) => sum + num_rows, 0n);
    void footer.finish();
    yield this.#take();
  }

  #fill(rows: Uint8Array, at: number): number {
    const cells = this.#cells;
    for (; at < rows.length && this.#rows < MAX_CELLS; this.#rows++)
      for (let column = 0; column < cells.length; column++) at = cells[column]!.add(rows, at);
    return at;
  }

  /** The buffer goes with the piece, since dozens of files can be open. `offset` stays the place in the file. */
  #take(): Uint8Array {
    const full = this.#out;
    this.#out = new ByteWriter();
    this.#out.offset = full.offset;
    return full.getBytes();
  }
}
