/** The JSON Lines consumer. `parts.ts` makes it exactly once. */
import { JsonLinesWriter } from "../../codec/output/json-lines.js";
import type { Consumer, Feed } from "../feed/feed.js";
import type { Parcel } from "../feed/parcel.js";
import { Parts } from "./parts.js";

const FILE_BYTES = 64 << 20;

export class JsonLinesConsumer implements Consumer {
  readonly #writer = new JsonLinesWriter();

  constructor(
    readonly name: string,
    private readonly folder: string,
    readonly functions?: readonly string[],
    private readonly fileBytes: number = FILE_BYTES,
  ) {}

  async deliver(feed: Feed): Promise<void> {
    const parts = await Parts.open(this.folder, feed, this.name);
    try {
      for (let parcel; (parcel = await feed.next());) {
        await this.#writePart(parts, parcel, feed);
        await parts.commit();
      }
      await feed.commit();
    } catch (error) {
      this.#writer.flush();
      await parts.discard();
      throw error;
    }
  }

  async #writePart(parts: Parts, first: Parcel, feed: Feed): Promise<void> {
    const { output } = await parts.create((stem) => `${stem}.jsonl`);
    for (
      let parcel: Parcel | undefined = first;
      parcel;
      parcel = output.size < this.fileBytes ? await feed.next() : undefined
    ) {
      for (const piece of parcel.lines(this.#writer)) await output.write(piece);
    }
    await output.write(this.#writer.flush());
  }
}
