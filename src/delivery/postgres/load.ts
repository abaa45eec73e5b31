/** The rows of one transaction, each on its way to its record's table. */
import type { Layout } from "../../codec/layout.js";
import { COPY } from "../../codec/output/dialects.js";
import { RowWriter } from "../../codec/output/rows.js";
import type { DtcFile, Parcel } from "../feed/parcel.js";
import type { Table } from "../tables/schema.js";
import { stampOf, tablesOf } from "../tables/schema.js";
import { sharesOf } from "../tables/shares.js";
import type { Schema } from "./schema.js";
import { FILES, recordTable } from "./tables.js";
import type { Target } from "./target.js";

/** A writer compiles code for each decoder, so it outlives the transaction. After a failure it may hold stale rows. */
export type Writers = WeakMap<Table, RowWriter>;

/** Each writer can fill a megabyte before it hands rows over, and a copybook may have hundreds of types. */
const MOST_BUFFERED_TABLES = 32;

interface Lane {
  readonly writer: RowWriter;
  readonly target: Target;
  merges?: boolean;
}

export class Load {
  readonly #lanes = new Map<Table, Lane>();

  constructor(
    private readonly schema: Schema,
    private readonly writers: Writers,
    /** Without this, rows are merged only into a table that has the first of them already. */
    private readonly mustMerge: boolean,
  ) {}

  async add({ runs, file }: Parcel): Promise<void> {
    for (const run of runs) {
      for (const { table, write } of sharesOf(run, file?.id)) {
        const lane = this.#lanes.get(table) ?? (await this.#open(table));
        for (const piece of write(lane.writer)) await this.#send(lane, piece);
      }
    }
    if (this.#lanes.size > MOST_BUFFERED_TABLES) await this.flush();
  }

  async #open(table: Table): Promise<Lane> {
    const fitted = recordTable(table);
    const sources = fitted.columns.map(({ from }) => from);
    const writer = this.writers.get(table) ?? new RowWriter(COPY, sources);
    const lane = { writer, target: await this.schema.prepare(fitted) };
    this.writers.set(table, writer);
    this.#lanes.set(table, lane);
    return lane;
  }

  async #send(lane: Lane, rows: Buffer): Promise<void> {
    if (rows.length === 0) return;
    lane.merges ??= this.mustMerge || (await lane.target.hasFirstOf(rows));
    await (lane.merges ? lane.target.merge(rows) : lane.target.insert(rows));
  }

  /** Gives a file its row. A query must find its layout's tables too, even those that it had no record for. */
  async addFile({ id, function: name, source, receivedAt }: DtcFile, layout: Layout | undefined): Promise<void> {
    const { schema } = this;
    const unused = (layout ? tablesOf(layout) : []).filter((table) => !this.#lanes.has(table)).map(recordTable);
    if (unused.length > 0 && (await schema.rights()).mayCreate)
      for (const table of unused) if (!(await schema.has(table))) await schema.prepare(table);
    await (await schema.prepare(FILES)).put({ ...stampOf({ id, fileId: id, source, receivedAt }), function: name });
  }

  /** Sends the rows that are still in hand. */
  async flush(): Promise<void> {
    for (const lane of this.#lanes.values()) await this.#send(lane, lane.writer.flush());
  }
}
