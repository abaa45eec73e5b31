import type { Layout } from "../codec/layout.js";
import { readChunk } from "../recovery/contents.js";
import type { ConsumerCursor, Position } from "../recovery/cursors.js";
import { readCursor, writeCursor } from "../recovery/cursors.js";
import type { Entry } from "../recovery/entries.js";
import { entriesFrom } from "../recovery/entries.js";
import { DamageError, entryAt, findDamage, reportDamage } from "../recovery/integrity/damage.js";
import { isEntrySound } from "../recovery/integrity/verify.js";
import type { Journal } from "../recovery/journal.js";
import { layoutsOf } from "../recovery/layouts.js";
import { readMessages } from "../recovery/messages/stored.js";
import type { Region } from "../recovery/region.js";
import type { Decoding, Parcel } from "./parcel.js";
import { fileParcel, mayHold, messageParcel } from "./parcel.js";

export interface Consumer {
  readonly name: string;
  /** The functions that it wants. Without a list it wants all. */
  readonly functions?: readonly string[] | undefined;
  /** The one region that it wants. Without it, both. */
  readonly region?: Region | undefined;
  /** Takes parcels until the feed runs dry, committing as it makes them safe. */
  deliver(feed: Feed): Promise<void>;
  /** Tries its connection without delivering anything, and says what was tried. */
  check?(): Promise<string>;
  /** Lets go of any connection that it has kept between deliveries. */
  close?(): Promise<void>;
}

type Reader = Pick<Consumer, "name" | "functions" | "region"> & Pick<Decoding, "catalog" | "onUndecoded">;

const ENTRIES_PER_READ = 200;

/** One consumer's view of the journal. Whoever opens it must hold that consumer's lock. */
export class Feed {
  /** Records handed out and committed. */
  delivered = 0;
  onCommit: (() => void) | undefined;
  /** Once this fires the feed runs dry, so that the batch in hand is the last. */
  signal: AbortSignal | undefined;
  /** Entries that fail this are passed over. */
  wants: ((entry: Entry) => boolean) | undefined;
  /** Why it has run dry before the end of the journal. What was handed out before is sound, and may be committed. */
  damage: DamageError | undefined;
  /** With this, a damaged entry is passed over and nothing is written. For a reader that has no cursor. */
  onDamaged: ((entry: Entry) => void) | undefined;
  /** The entry that was last checked whole, and the one that was last read anew after a failure. */
  #proved: Entry | undefined;
  #retried: number | undefined;
  #uncommitted = 0;
  #position: Position;
  #nextEntry: number;
  #entries: Entry[] = [];
  #layouts: Layout[] = [];

  private constructor(
    readonly journal: Journal,
    private readonly consumer: Reader,
    private cursor: ConsumerCursor,
    private readonly warn: Decoding["warn"],
  ) {
    this.#position = cursor;
    this.#nextEntry = cursor.entry;
  }

  static async open(journal: Journal, consumer: Reader, warn: Decoding["warn"]): Promise<Feed> {
    return new Feed(journal, consumer, await readCursor(journal.database, consumer.name), warn);
  }

  /** What the consumer noted at its last commit. */
  get memo(): string | null {
    return this.cursor.memo;
  }

  /** The next records that the consumer wants, and no more than `most`. */
  async next(most: number = Infinity): Promise<Parcel | undefined> {
    for (let entry; !this.signal?.aborted && !this.damage && (entry = await this.#unfinishedEntry());) {
      const read = await this.#read(entry, this.#doneOf(entry), most).catch(unlessDamaged);
      if (!read) {
        await this.#meetDamage(entry);
        continue;
      }
      const [parcel, record] = read;
      this.#position = { entry: entry.position, record };
      this.#uncommitted += parcel?.count ?? 0;
      if (parcel?.count) return parcel;
    }
    return undefined;
  }

  /** The next of an entry's records that the consumer wants, and how many of the entry's are then done. */
  async #read(entry: Entry, done: number, most: number): Promise<[Parcel | undefined, number]> {
    const { database } = this.journal;
    const { file, recordCount } = entry;
    const { functions, region = entry.region, catalog, onUndecoded } = this.consumer;
    const decoding = { layouts: this.#layouts, catalog, onUndecoded, functions, warn: this.warn };
    if (!entry.sound) throw new DamageError();
    if (entry.region !== region || this.wants?.(entry) === false) return [undefined, recordCount];
    if (!file) {
      const messages = await readMessages(database, entry);
      if (messages?.length !== recordCount) throw new DamageError();
      return [messageParcel(entry, messages.slice(done, done + most), decoding), Math.min(recordCount, done + most)];
    }
    if (!mayHold({ ...entry, file }, functions)) return [undefined, recordCount];
    const chunk = await readChunk(database, file.content, done + 1);
    if (!chunk) throw new DamageError();
    // A file is all or nothing, so its last chunk is checked before its first is handed out.
    if (this.#proved !== entry && done + chunk.ends.length < recordCount && !(await isEntrySound(database, entry)))
      throw new DamageError();
    this.#proved = entry;
    const batch = { bytes: chunk.bytes, ends: chunk.ends.slice(0, most) };
    return [fileParcel({ ...entry, file }, batch, done + 1, decoding), done + batch.ends.length];
  }

  async #meetDamage(entry: Entry): Promise<void> {
    const { database } = this.journal;
    const { position } = entry;
    if (this.#retried !== position) {
      // It may have been repaired or pruned since it was listed.
      this.#retried = position;
      this.#entries = [];
    } else if (this.onDamaged || (await findDamage(database, entryAt(position)))?.accepted) {
      this.onDamaged?.(entry);
      this.#entries.shift();
      this.#nextEntry = position + 1;
      this.#position = { entry: position + 1, record: 0 };
    } else this.damage = await reportDamage(database, entryAt(position));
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

  /** Changes the memo alone, before records that are not yet safe are sent. */
  async note(memo: string): Promise<void> {
    if (memo === this.cursor.memo) return;
    const cursor = { ...this.cursor, memo };
    await this.journal.database.transaction((sql) => writeCursor(sql, this.consumer.name, cursor));
    this.cursor = cursor;
  }

  #doneOf(entry: Entry): number {
    return entry.position === this.#position.entry ? this.#position.record : 0;
  }

  async #unfinishedEntry(): Promise<Entry | undefined> {
    for (;;) {
      if (this.#entries.length === 0) {
        this.#entries = await entriesFrom(this.journal.database, this.#nextEntry, ENTRIES_PER_READ);
        try {
          this.#layouts = await layoutsOf(this.journal);
        } catch (error) {
          if (!(error instanceof DamageError)) throw error;
          this.damage = error;
          return undefined;
        }
      }
      const [entry] = this.#entries;
      if (!entry?.sound || this.#doneOf(entry) < entry.recordCount) return entry;
      this.#entries.shift();
      this.#position = { entry: entry.position, record: entry.recordCount };
      this.#nextEntry = entry.position + 1;
    }
  }
}

function unlessDamaged(error: unknown): undefined {
  if (error instanceof DamageError) return undefined;
  throw error;
}
