/** One reader's way through one entry. */
import type { RecordBatch } from "../../codec/batch.js";
import { readChunk } from "../../recovery/contents.js";
import { passed } from "../../recovery/cursors.js";
import type { Sql } from "../../recovery/database.js";
import type { Entry, FileEntry } from "../../recovery/entries.js";
import { loadTimeOf } from "../../recovery/files/load-time.js";
import { DamageError } from "../../recovery/integrity/damage.js";
import { isEntrySound } from "../../recovery/integrity/verify.js";
import { readMessages } from "../../recovery/messages/stored.js";
import type { DtcFile } from "./parcel.js";
import { Parcel, countOf, endOf } from "./parcel.js";
import type { Decoding } from "./runs.js";
import { dtcFileOf, fileRuns, isMixed, mayHold, messageRuns } from "./runs.js";

export interface Step {
  /** None if the reader wants nothing of what was read. */
  readonly parcel?: Parcel | undefined;
  /** The `record` of the position that follows. */
  readonly done: number;
}

const proofs = new WeakMap<Sql, Map<number, Promise<boolean>>>();

/** Readers that reach a file together share one pass over it. No result is kept, since damage may come at any time. */
function prove(sql: Sql, entry: FileEntry): Promise<boolean> {
  const underWay = proofs.get(sql) ?? new Map<number, Promise<boolean>>();
  const { content } = entry.file;
  const proof = underWay.get(content) ?? isEntrySound(sql, entry).finally(() => underWay.delete(content));
  proofs.set(sql, underWay.set(content, proof));
  return proof;
}

export class EntryReading {
  #file: DtcFile | undefined;
  /** How many of its records were done before the first step. */
  #from: number | undefined;
  #hasGiven = false;

  constructor(
    private readonly sql: Sql,
    readonly entry: Entry,
    private readonly decoding: Decoding,
    private readonly fileEvents: boolean = false,
  ) {}

  /** Reads on after the first `done` records. It may throw a `DamageError`. */
  async step(done: number, most: number): Promise<Step> {
    const { entry } = this;
    if (!entry.file) return this.#messageStep(done, most);
    if (!mayHold(entry.file, this.decoding.functions)) return { done: passed(entry) };
    return this.#fileStep({ ...entry, file: entry.file }, done, most);
  }

  async #messageStep(done: number, most: number): Promise<Step> {
    const { entry } = this;
    const messages = await readMessages(this.sql, entry);
    if (messages?.length !== entry.recordCount) throw new DamageError();
    const runs = messageRuns(entry, messages.slice(done, done + most), this.decoding);
    const parcel = runs.length > 0 ? new Parcel(runs) : undefined;
    return { parcel, done: done + most < entry.recordCount ? done + most : passed(entry) };
  }

  async #fileStep(entry: FileEntry, done: number, most: number): Promise<Step> {
    const { recordCount } = entry;
    const file = (this.#file ??= dtcFileOf(entry, await loadTimeOf(this.sql, entry)));
    const chunk = done < recordCount ? await this.#chunkAfter(entry, done) : undefined;
    // A file is all or nothing, so its last chunk is checked before its first is handed out.
    const isLarge = chunk && done + chunk.ends.length < recordCount;
    if (this.#from === undefined && isLarge && !(await prove(this.sql, entry))) throw new DamageError();
    this.#from ??= done;
    const batch = chunk && { bytes: chunk.bytes, ends: chunk.ends.slice(0, most) };
    const runs = batch ? fileRuns(entry, file, batch, done + 1, this.decoding) : [];
    const reached = done + (batch?.ends.length ?? 0);
    const ends = reached === recordCount && (!this.fileEvents || countOf(runs) < most);
    const hasEvent = ends && this.fileEvents && (runs.length > 0 || (await this.#isWanted(entry, file)));
    const after = ends ? passed(entry) : reached;
    if (runs.length === 0 && !hasEvent) return { done: after };
    const starts = this.#from === 0 && !this.#hasGiven;
    this.#hasGiven = true;
    return { parcel: new Parcel(runs, { ...file, starts, ends }, hasEvent ? endOf(file) : undefined), done: after };
  }

  /** A file of mixed messages concerns a reader with a filter only if one of them passes, be that before a crash. */
  async #isWanted(entry: FileEntry, file: DtcFile): Promise<boolean> {
    if (this.#hasGiven || !this.decoding.functions || !isMixed(file)) return true;
    const quietly = { ...this.decoding, warn: (): void => undefined };
    for (let done = 0; done < this.#from!;) {
      const chunk = await this.#chunkAfter(entry, done);
      if (fileRuns(entry, file, chunk, done + 1, quietly).length > 0) return true;
      done += chunk.ends.length;
    }
    return false;
  }

  async #chunkAfter({ file }: FileEntry, done: number): Promise<RecordBatch> {
    const chunk = await readChunk(this.sql, file.content, done + 1);
    if (!chunk) throw new DamageError();
    return chunk;
  }
}
