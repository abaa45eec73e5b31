import { isAmong } from "../catalog/index.js";
import type { Layout } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import { readChunk } from "../recovery/contents.js";
import type { ConsumerCursor, Position } from "../recovery/cursors.js";
import { readCursor, writeCursor } from "../recovery/cursors.js";
import type { Entry } from "../recovery/entries.js";
import { entriesFrom } from "../recovery/entries.js";
import type { Journal } from "../recovery/journal.js";
import { savedLayouts } from "../recovery/layouts.js";
import type { Parcel, Warn } from "./parcel.js";
import { fileParcel } from "./parcel.js";

export interface Consumer {
  readonly name: string;
  /** The functions that it wants. Without a list it wants all. */
  readonly functions?: readonly string[] | undefined;
  /** Takes parcels until the feed runs dry, committing as it makes them safe. */
  deliver(feed: Feed): Promise<void>;
}

const ENTRIES_PER_READ = 200;

/** One consumer's view of the journal. Whoever opens it must hold that consumer's lock. */
export class Feed {
  /** Records handed out and committed. */
  delivered = 0;
  onCommit: (() => void) | undefined;
  #uncommitted = 0;
  #position: Position;
  #nextEntry: number;
  #entries: Entry[] = [];
  #layouts: Layout[] = [];

  private constructor(
    readonly journal: Journal,
    private readonly consumer: Consumer,
    private cursor: ConsumerCursor,
    private readonly warn: Warn,
  ) {
    this.#position = cursor;
    this.#nextEntry = cursor.entry;
  }

  static async open(journal: Journal, consumer: Consumer, warn: Warn): Promise<Feed> {
    return new Feed(journal, consumer, await readCursor(journal.database, consumer.name), warn);
  }

  /** What the consumer noted at its last commit. */
  get memo(): string | null {
    return this.cursor.memo;
  }

  async next(): Promise<Parcel | undefined> {
    for (let entry; (entry = await this.#unfinishedEntry());) {
      const done = this.#doneOf(entry);
      const { functions } = this.consumer;
      if (functions && !isAmong(entry.file.function, functions)) {
        this.#position = { entry: entry.position, record: entry.recordCount };
        continue;
      }
      const batch = await readChunk(this.journal.database, entry.content, done + 1);
      if (!batch)
        throw new UsageError(
          `Entry ${entry.position} of the journal has lost its records. Restore the journal from a backup.`,
        );
      const parcel = fileParcel(entry, batch, done + 1, this.#layouts, this.warn);
      this.#position = { entry: entry.position, record: done + batch.ends.length };
      this.#uncommitted += parcel.count;
      return parcel;
    }
    return undefined;
  }

  /** Records that everything handed out so far is safe with the consumer. */
  async commit(memo: string | null = this.cursor.memo): Promise<void> {
    const { entry, record } = this.#position;
    if (entry === this.cursor.entry && record === this.cursor.record && memo === this.cursor.memo) return;
    const cursor = { entry, record, memo };
    await this.journal.database.transaction((sql) => writeCursor(sql, this.consumer.name, cursor));
    this.cursor = cursor;
    this.delivered += this.#uncommitted;
    this.#uncommitted = 0;
    this.onCommit?.();
  }

  #doneOf(entry: Entry): number {
    return entry.position === this.#position.entry ? this.#position.record : 0;
  }

  async #unfinishedEntry(): Promise<Entry | undefined> {
    for (;;) {
      if (this.#entries.length === 0) {
        this.#entries = await entriesFrom(this.journal.database, this.#nextEntry, ENTRIES_PER_READ);
        this.#layouts = await savedLayouts(this.journal.database);
      }
      const [entry] = this.#entries;
      if (!entry || this.#doneOf(entry) < entry.recordCount) return entry;
      this.#entries.shift();
      this.#position = { entry: entry.position, record: entry.recordCount };
      this.#nextEntry = entry.position + 1;
    }
  }
}
