/** The rows of one transaction, each on its way to its record's table. */
import type { RecordBatch } from "../../codec/batch.js";
import type { Decoder } from "../../codec/decode.js";
import { COPY } from "../../codec/dialects.js";
import type { Layout } from "../../codec/layout.js";
import { decodeBatch } from "../../codec/objects.js";
import { Counted, RowWriter } from "../../codec/rows.js";
import type { DtcFile, Parcel, Run } from "../parcel.js";
import type { Table } from "../tables/schema.js";
import { stampOf, tableOf, tablesOf } from "../tables/schema.js";
import type { Schema } from "./schema.js";
import { FILES, recordTable } from "./tables.js";
import type { Target } from "./target.js";

/** A writer compiles code for each decoder, so it outlives the transaction. After a failure it may hold stale rows. */
export type Writers = WeakMap<Table, RowWriter>;

interface Lane {
  readonly writer: RowWriter;
  readonly target: Target;
}

export class Load {
  readonly #lanes = new Map<Table, Lane>();

  constructor(
    private readonly schema: Schema,
    private readonly writers: Writers,
    /** Whether the tables may have some of the rows already. */
    private readonly merging: boolean,
  ) {}

  async add({ runs, file }: Parcel): Promise<void> {
    for (const run of runs) await this.#addRun(run, file?.id);
  }

  async #addRun(run: Run, fileId: string | undefined): Promise<void> {
    const { id, firstNumber: first, source, receivedAt } = run;
    const numbered = first !== undefined && {
      id: new Counted(first, id),
      source: { ...source, recordNumber: new Counted(first) },
    };
    const stamp = stampOf({ id, source, receivedAt, fileId, ...numbered });
    if ("record" in run)
      return this.#write(tableOf(run.record, undefined), (writer) => writer.writeObject(run.record, stamp));
    const { decoder, batch, onProblems } = run;
    const types = plainTypesIn(decoder, batch);
    if (types) {
      for (const table of tablesOf(decoder.layout).filter(({ type }) => types.has(type)))
        await this.#write(table, (writer) => writer.write(decoder, batch, { stamp, onProblems, type: table.type }));
      return;
    }
    for (const [index, record] of decodeBatch(decoder, batch).entries()) {
      if (record.problems) onProblems(record, index);
      await this.#write(tableOf(record, decoder.layout), (writer) => writer.writeObject(record, stamp, index));
    }
  }

  async #write(table: Table, pieces: (writer: RowWriter) => Iterable<Buffer>): Promise<void> {
    const { writer, target } = this.#lanes.get(table) ?? (await this.#open(table));
    for (const piece of pieces(writer)) await this.#send(target, piece);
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

  async #send(target: Target, rows: Buffer): Promise<void> {
    if (rows.length > 0) await (this.merging ? target.merge(rows) : target.insert(rows));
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
    for (const { writer, target } of this.#lanes.values()) await this.#send(target, writer.flush());
  }
}

/** The types of a batch's records. Undefined if one of them must be decoded before its type is certain. */
function plainTypesIn(decoder: Decoder, { bytes, ends }: RecordBatch): Set<string> | undefined {
  const types = new Set<string>();
  for (let index = 0, start = 0, last = -1; index < ends.length; start = ends[index++]!) {
    const found = decoder.plainTypeOf(bytes, start, ends[index]!);
    if (found < 0) return undefined;
    if (found !== last) types.add(decoder.layout.records[(last = found)]!.type);
  }
  return types;
}
