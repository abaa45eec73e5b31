/** The files of one commit: those of one whole DTC file, and of the messages that came before it. */
import type { RowWriter } from "../../codec/output/rows.js";
import type { FileEnd, Parcel, Run } from "../feed/parcel.js";
import type { Part, Parts } from "../folder/parts.js";
import type { Table } from "../tables/schema.js";
import type { Share } from "../tables/shares.js";
import { sharesOf } from "../tables/shares.js";
import type { FileEncoder } from "./format.js";
import { dayOf, partitionPath } from "./partitions.js";
import type { Sheets } from "./sheets.js";

/** Spark passes over a folder whose name starts so. */
const RECEIPTS = "_files";

/** The memory that all the open files may hold between them. */
const HELD_BYTES = 16 << 20;
/** A backlog of messages is committed whenever it reaches one of these. */
const MOST_MESSAGES = 250_000;
const MOST_FILES = 64;

interface Output {
  readonly writer: RowWriter;
  readonly part: Part;
  readonly encoder: FileEncoder;
  readonly fileId: string | undefined;
}

export class LakeDelivery {
  readonly #outputs: Output[] = [];
  /** By table as well as by place, since a layout can be replaced between two messages. */
  readonly #places = new Map<Table, Map<string, Output>>();
  readonly #started = new Set<string>();
  #records = 0;

  constructor(
    private readonly parts: Parts,
    private readonly sheets: Sheets,
  ) {}

  get isFull(): boolean {
    return this.#records >= MOST_MESSAGES || this.#outputs.length >= MOST_FILES;
  }

  async add({ runs, file, event, count }: Parcel): Promise<void> {
    if (file?.starts) this.#started.add(file.id);
    for (const run of runs) {
      for (const share of sharesOf(run, file?.id)) {
        const { writer, part, encoder } = await this.#outputFor(share, run, file?.id);
        for (const rows of share.write(writer)) await write(part, encoder.add(rows));
        await write(part, encoder.add(writer.flush()));
      }
    }
    this.#records += count;
    await this.#limitMemory();
    // A replay may begin inside a file, and what follows is then no whole file.
    if (event && this.#started.has(event.id)) await this.#writeReceipt(event, file!.receivedAt);
  }

  async commit(): Promise<void> {
    for (const { part, encoder } of this.#outputs) await write(part, encoder.finish());
    await this.parts.commit();
  }

  async #outputFor({ function: name, table }: Share, run: Run, fileId: string | undefined): Promise<Output> {
    const date = dayOf(run);
    const origin = fileId ?? (run.source.region === "test" ? "test-messages" : "messages");
    const outputs = this.#places.get(table) ?? new Map<string, Output>();
    const key = `${origin} ${date} ${name}`;
    let output = outputs.get(key);
    if (!output) {
      const folder = partitionPath({ function: name, type: table.type, date });
      const part = await this.parts.create((stem) => `${folder}/${stem}-${origin}.${this.sheets.format.extension}`);
      const { writer, newFile } = this.sheets.for(table, run);
      output = { writer, part, encoder: newFile(), fileId };
      this.#places.set(table, outputs.set(key, output));
      this.#outputs.push(output);
    }
    return output;
  }

  async #limitMemory(): Promise<void> {
    const sizes = this.#outputs.map((output) => ({ output, held: output.encoder.held }));
    let total = sizes.reduce((sum, { held }) => sum + held, 0);
    for (const { output, held } of sizes.sort((a, b) => b.held - a.held)) {
      if (total <= HELD_BYTES) return;
      await write(output.part, output.encoder.drain());
      total -= held;
    }
  }

  /** It is the last part to be made, and so the last to appear. */
  async #writeReceipt(event: FileEnd, receivedAt: string): Promise<void> {
    const paths = this.#outputs.filter(({ fileId }) => fileId === event.id).map(({ part }) => part.path);
    const folder = partitionPath({ function: event.function, date: dayOf({ source: event.source, receivedAt }) });
    const receipt = await this.parts.create((stem) => `${RECEIPTS}/${folder}/${stem}-${event.id}.json`);
    await write(receipt, [Buffer.from(`${JSON.stringify({ ...event, receivedAt, paths })}\n`)]);
  }
}

async function write({ output }: Part, pieces: Iterable<Uint8Array>): Promise<void> {
  for (const piece of pieces) await output.write(piece);
}
