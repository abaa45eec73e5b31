import type { Layout } from "../../codec/layout.js";
import type { ConsumerCursor, Position } from "../../recovery/cursors.js";
import { isBefore, passed, readCursor, writeCursor } from "../../recovery/cursors.js";
import type { Entry } from "../../recovery/entries.js";
import { entriesFrom } from "../../recovery/entries.js";
import { DamageError, entryAt, findDamage, reportDamage } from "../../recovery/integrity/damage.js";
import type { Journal } from "../../recovery/journal.js";
import type { Stretch } from "../../recovery/lacking.js";
import { layoutsOf } from "../../recovery/layouts.js";
import { isMarked, unmark } from "../../recovery/marks.js";
import type { Region } from "../../recovery/region.js";
import { bookmarkAt, followBookmark, prunedAfter, replayMark, startOfFile } from "./bookmark.js";
import type { Step } from "./entry-reading.js";
import { EntryReading } from "./entry-reading.js";
import type { Parcel } from "./parcel.js";
import type { Decoding } from "./runs.js";

export interface Consumer {
  readonly name: string;
  /** The functions that it wants. Without a list it wants all. */
  readonly functions?: readonly string[] | undefined;
  /** The one region that it wants. Without it, both. */
  readonly region?: Region | undefined;
  /** Whether it is told of each file's end, an empty file's too. */
  readonly fileEvents?: boolean | undefined;
  /** Whether sensitive fields, and whatever could hold them, are kept from it. */
  readonly redact?: boolean | undefined;
  /** Takes parcels until the feed runs dry, committing as it makes them safe. */
  deliver(feed: Feed): Promise<void>;
  /** Tries its connection without delivering anything, and says what was tried. It is given the config's copybooks. */
  check?(layouts?: readonly Layout[]): Promise<string>;
  /** Lets go of any connection that it has kept between deliveries. */
  close?(): Promise<void>;
}

type Reader = Pick<Consumer, "name" | "functions" | "region" | "fileEvents" | "redact"> &
  Pick<Decoding, "catalog" | "onUndecoded" | "onUnmarked">;

const ENTRIES_PER_READ = 200;

/** One consumer's view of the journal. Whoever opens it must hold that consumer's lock. */
export class Feed {
  /** Where it was opened. */
  readonly start: Position;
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
  /** Told of entries that `resume` should go back to, but that have been pruned. */
  onPruned: ((stretch: Stretch) => Promise<void>) | undefined;
  #reading: EntryReading | undefined;
  #replaying = false;
  /** The entry that was last read anew after a failure. */
  #retried: number | undefined;
  #uncommitted = 0;
  #position: Position;
  #nextEntry: number;
  #entries: Entry[] = [];
  #layouts: Layout[] = [];

  private constructor(
    readonly journal: Journal,
    private readonly reader: Reader,
    private cursor: ConsumerCursor,
    private readonly warn: Decoding["warn"],
  ) {
    this.start = this.#position = cursor;
    this.#nextEntry = cursor.entry;
  }

  static async open(journal: Journal, reader: Reader, warn: Decoding["warn"]): Promise<Feed> {
    return new Feed(journal, reader, await readCursor(journal.database, reader.name), warn);
  }

  /** For a reader that only looks, and so needs no lock. It passes over damage, and must not commit. */
  static from(journal: Journal, reader: Reader, position: Position, warn: Decoding["warn"]): Feed {
    const feed = new Feed(journal, reader, { ...position, memo: null }, warn);
    feed.onDamaged = (): void => undefined;
    return feed;
  }

  /** What the consumer noted at its last commit. */
  get memo(): string | null {
    return this.cursor.memo;
  }

  /** The place after everything handed out so far, for a consumer that commits it together with its data. */
  bookmark(): Promise<string> {
    return bookmarkAt(this.journal, this.#position);
  }

  /**
   * Goes on from a bookmark, which is ahead of the cursor after a crash and behind it if the target has been restored.
   * Only a replay outweighs it. The target may hold some of the records to come.
   */
  async resume(bookmark: string | undefined): Promise<void> {
    const { journal, cursor } = this;
    const position = await followBookmark(journal, bookmark, cursor);
    const reportPruned = async (): Promise<void> => {
      const stretch = await prunedAfter(journal, bookmark, cursor);
      if (stretch) await this.onPruned?.(stretch);
    };
    await reportPruned();
    if (isBefore(position, cursor)) {
      // Retention goes by the cursor, and may take more until that has been moved back.
      await this.#keep({ ...cursor, ...position });
      await reportPruned();
    }
    this.#replaying = await isMarked(journal.database, replayMark(this.reader.name));
    this.#goTo(await startOfFile(journal, this.#replaying ? this.cursor : position));
  }

  /** Goes back to the last commit, so that what has been handed out since comes again. */
  rewind(): void {
    this.#goTo(this.cursor);
  }

  #goTo(position: Position): void {
    this.#position = position;
    this.#nextEntry = position.entry;
    this.#entries = [];
    this.#uncommitted = 0;
    this.damage = undefined;
  }

  /** The next records that the consumer wants. With its event, a parcel has no more than `most` lines. */
  async next(most: number = Infinity): Promise<Parcel | undefined> {
    for (let entry; !this.signal?.aborted && !this.damage && (entry = await this.#unfinishedEntry());) {
      const read = await this.#read(entry, most).catch(unlessDamaged);
      if (!read) {
        await this.#meetDamage(entry);
        continue;
      }
      const { parcel, done } = read;
      this.#position = { entry: entry.position, record: done };
      this.#uncommitted += parcel?.count ?? 0;
      if (parcel) return parcel;
    }
    return undefined;
  }

  async #read(entry: Entry, most: number): Promise<Step> {
    const { region = entry.region } = this.reader;
    if (!entry.sound) throw new DamageError();
    if (entry.region !== region || this.wants?.(entry) === false) return { done: passed(entry) };
    if (this.#reading?.entry !== entry) {
      const decoding = { ...this.reader, layouts: this.#layouts, warn: this.warn };
      this.#reading = new EntryReading(this.journal.database, entry, decoding, this.reader.fileEvents);
    }
    return this.#reading.step(this.#doneOf(entry), most);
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
    const isSame = entry === this.cursor.entry && record === this.cursor.record && memo === this.cursor.memo;
    if (isSame && !this.#replaying && this.#uncommitted === 0) return;
    const cursor = { entry, record, memo };
    await this.journal.database.transaction(async (sql) => {
      await writeCursor(sql, this.reader.name, cursor);
      if (this.#replaying) await unmark(sql, replayMark(this.reader.name));
    });
    this.#replaying = false;
    this.cursor = cursor;
    this.delivered += this.#uncommitted;
    this.#uncommitted = 0;
    this.onCommit?.();
  }

  /** Changes the memo alone, before records that are not yet safe are sent. */
  async note(memo: string): Promise<void> {
    if (memo !== this.cursor.memo) await this.#keep({ ...this.cursor, memo });
  }

  async #keep(cursor: ConsumerCursor): Promise<void> {
    await this.journal.database.transaction((sql) => writeCursor(sql, this.reader.name, cursor));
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
      if (!entry?.sound || this.#doneOf(entry) < passed(entry)) return entry;
      this.#entries.shift();
      this.#position = { entry: entry.position, record: passed(entry) };
      this.#nextEntry = entry.position + 1;
    }
  }
}

function unlessDamaged(error: unknown): undefined {
  if (error instanceof DamageError) return undefined;
  throw error;
}
