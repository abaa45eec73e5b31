/** The Parquet and CSV consumers. `folder/parts.ts` makes them exactly once. */
import type { Consumer, Feed } from "../feed/feed.js";
import { Parts } from "../folder/parts.js";
import { LakeDelivery } from "./delivery.js";
import type { LakeFormat } from "./format.js";
import { Sheets } from "./sheets.js";

export class LakeConsumer implements Consumer {
  readonly fileEvents = true;
  #sheets: Sheets;

  constructor(
    readonly name: string,
    private readonly folder: string,
    format: LakeFormat,
    readonly functions?: readonly string[],
  ) {
    this.#sheets = new Sheets(format);
  }

  async deliver(feed: Feed): Promise<void> {
    // The clock keeps names in order after a restore. Finding the highest would take a walk of every folder.
    const parts = await Parts.open(this.folder, feed, this.name, Math.floor(Date.now() / 10));
    try {
      while (await this.#deliverSome(feed, new LakeDelivery(parts, this.#sheets)));
    } catch (error) {
      this.#sheets = new Sheets(this.#sheets.format);
      throw error;
    } finally {
      await parts.discard();
    }
  }

  /** Makes at most one commit. Returns whether the feed may have more. */
  async #deliverSome(feed: Feed, delivery: LakeDelivery): Promise<boolean> {
    let isInFile = false;
    for (let parcel; (parcel = await feed.next());) {
      await delivery.add(parcel);
      isInFile = parcel.file?.ends === false;
      if (parcel.file ? parcel.file.ends : delivery.isFull) {
        await delivery.commit();
        return true;
      }
    }
    // A stop inside a file leaves nothing of it, and the next delivery starts it anew.
    if (!isInFile) await delivery.commit();
    return false;
  }
}
