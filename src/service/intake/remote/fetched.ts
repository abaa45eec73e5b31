/**
 * Which remote files have been fetched. A name, size and time do not prove it: a server may leave them out, or give
 * a new file those of the last. So a file has only a note, which goes when the file does, until a later fetch has
 * found the same bytes. Only then is it marked for good.
 */
import { easternTime } from "../../../catalog/clock.js";
import type { SftpSource } from "../../../config/sources.js";
import { isMarked, mark } from "../../../recovery/marks.js";
import { readNotes, writeNote } from "../../../recovery/notes.js";
import type { Context } from "../../context.js";
import type { Listing, Offer } from "./offers.js";

interface Note {
  /** The size and time of each listed copy that has been had. */
  readonly copies: readonly string[];
  /** Of the latest contents that the path has given. */
  readonly digests: readonly string[];
  /** When it last gave new bytes. */
  readonly changedAt: number;
  /** When it was last fetched, and found still listed afterwards. 0 until that has been looked at. */
  readonly checkedAt: number;
  /** Its listing has been seen to say nothing of its contents. */
  readonly isDoubtful: boolean;
  /** It has given the same bytes twice running, so it is not a file that can be had only once. */
  readonly isLasting?: boolean;
}

const HOUR_MS = 3_600_000;
const DOUBTFUL_MS = 900_000;
const DIGESTS_KEPT = 20;
/** The note under this name says that the server has been seen to give a file only once. */
const GIVES_ONCE = "";

const copiesOf = ({ copies }: Offer): string[] => copies.map(({ size, modifiedMs }) => `${size} ${modifiedMs}`);

/** Such a time is that of a server that knows only the day, or nothing. */
function isMidnight(ms: number): boolean {
  return ms % (24 * HOUR_MS) === 0 || easternTime(new Date(ms)) === "00:00:00";
}

/** Each of `others` takes away one. */
function without(all: readonly string[], others: readonly string[]): string[] {
  const left = [...all];
  for (const each of others) if (left.includes(each)) left.splice(left.indexOf(each), 1);
  return left;
}

export class Fetched {
  private constructor(
    private readonly context: Context,
    private readonly source: string,
    private readonly mayRefetch: boolean,
    private readonly notes: Map<string, Note>,
    private givesOnce: boolean,
  ) {}

  static async of(context: Context, { name: source, refetch = true }: SftpSource): Promise<Fetched> {
    const notes = await readNotes<Note>(context.journal.database, `fetched ${source}`);
    return new Fetched(context, source, refetch, notes, notes.delete(GIVES_ONCE));
  }

  /** Whether the listing shows a copy that has not been had. */
  isNew(offer: Offer): boolean {
    return without(copiesOf(offer), this.notes.get(offer.path)?.copies ?? []).length > 0;
  }

  async isDue(offer: Offer): Promise<boolean> {
    const note = this.notes.get(offer.path);
    if (!note)
      return (
        (this.mayRefetch && offer.awaited) || !(await isMarked(this.context.journal.database, this.#markOf(offer)))
      );
    if (this.isNew(offer)) return true;
    if (!this.mayRefetch) return false;
    const ago = (at: number): number => Math.abs(this.context.now().getTime() - at);
    if (!note.isDoubtful && (note.isLasting || !this.givesOnce)) return ago(note.checkedAt) >= HOUR_MS;
    return offer.awaited || ago(note.changedAt) < DOUBTFUL_MS || ago(note.checkedAt) >= DOUBTFUL_MS;
  }

  /** Whether another file may stand behind the one that has just been had. */
  mayHaveMore(offer: Offer): boolean {
    return (this.mayRefetch && this.givesOnce) || this.isNew(offer);
  }

  has(path: string, digest: string): boolean {
    return this.notes.get(path)?.digests.includes(digest) === true;
  }

  /** Called once the bytes are in the journal, and before the server is told. */
  async add(offer: Offer, digest: string, size: number): Promise<void> {
    const old = this.notes.get(offer.path);
    const [listed, { modifiedMs, size: listedSize }] = [copiesOf(offer), offer.copies[0]!];
    const unseen = without(listed, old?.copies ?? []);
    const isRepeat = this.has(offer.path, digest);
    await this.#write(offer.path, {
      // Bytes that were known do not account for a second copy.
      copies: without(listed, isRepeat && listed.length > 1 ? unseen : unseen.slice(1)),
      digests: [digest, ...without(old?.digests ?? [], [digest])].slice(0, DIGESTS_KEPT),
      changedAt: old && isRepeat ? old.changedAt : this.context.now().getTime(),
      checkedAt: 0,
      isLasting: old?.digests[0] === digest,
      isDoubtful:
        old?.isDoubtful === true || isMidnight(modifiedMs) || size !== listedSize || (!isRepeat && unseen.length === 0),
    });
  }

  /** A file that has been had is still listed, and the server will not give it again. */
  async refused(offer: Offer): Promise<void> {
    const none = { digests: [], changedAt: this.context.now().getTime(), checkedAt: 0 };
    await this.#write(offer.path, {
      ...none,
      ...this.notes.get(offer.path),
      copies: copiesOf(offer),
      isDoubtful: true,
    });
    await this.#learnGivesOnce();
  }

  /** `listing` was made after these had been fetched. */
  async review(fetched: readonly Offer[], listing: Listing): Promise<void> {
    const now = this.context.now();
    for (const before of fetched) {
      const [note, offer] = [this.notes.get(before.path)!, listing.offers.get(before.path)];
      const hasGone = offer ? offer.copies.length < before.copies.length : listing.lacks(before.path);
      if (hasGone) await this.#learnGivesOnce();
      if (!offer) continue;
      const isProved = !hasGone && !note.isDoubtful && !this.isNew(offer) && now.getTime() - note.changedAt >= HOUR_MS;
      if (isProved && offer.copies.length === 1 && !offer.awaited) {
        await this.context.journal.database.transaction((sql) => mark(sql, this.#markOf(offer), now));
        await this.#write(offer.path, undefined);
      } else await this.#write(offer.path, { ...note, ...(hasGone && { copies: [] }), checkedAt: now.getTime() });
    }
    for (const path of [...this.notes.keys()]) if (listing.lacks(path)) await this.#write(path, undefined);
  }

  #markOf(offer: Offer): string {
    return `fetched ${this.source} ${copiesOf(offer).join(" ")} ${offer.path}`;
  }

  async #learnGivesOnce(): Promise<void> {
    if (!this.givesOnce) await this.#store(GIVES_ONCE, true);
    this.givesOnce = true;
  }

  async #write(path: string, note: Note | undefined): Promise<void> {
    await this.#store(path, note);
    if (note) this.notes.set(path, note);
    else this.notes.delete(path);
  }

  #store(name: string, value: unknown): Promise<void> {
    return this.context.journal.database.transaction((sql) => writeNote(sql, `fetched ${this.source}`, name, value));
  }
}
