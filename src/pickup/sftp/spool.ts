/**
 * Where fetched bytes wait for the journal. A mailbox may offer a file only once, so they must outlive a kill,
 * a full disk, or a journal that is away. Each transfer is ID.json, which says what it is, and ID.part or ID.whole.
 */
import { randomBytes } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { lstat, mkdir, open, readFile, readdir, rename, rm, stat, statfs, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Chunks } from "../../blocking/cursor.js";
import { CHUNK_BYTES } from "../../blocking/cursor.js";
import { syncFolder } from "../../delivery/folder/parts.js";
import { NotNowError, UsageError } from "../../errors.js";
import { InputFile } from "../../reader/input.js";

/** Beyond a file's listed size, which may be missing. */
const SPARE_BYTES = 16 << 20;

/** The journal's list of the transfers, by id. It shows those of a spool that has been cleared, or is another node's. */
export interface Ledger<Facts> {
  read(): Promise<Map<string, Facts>>;
  write(id: string, facts: Facts | undefined): Promise<void>;
}

export class Spooled<Facts> {
  constructor(
    private readonly ledger: Ledger<Facts>,
    private readonly stem: string,
    readonly facts: Facts,
    /** False for what came before a transfer broke. */
    public isWhole: boolean,
  ) {}

  get id(): string {
    return basename(this.stem);
  }

  get #path(): string {
    return `${this.stem}.${this.isWhole ? "whole" : "part"}`;
  }

  async size(): Promise<number> {
    return (await stat(this.#path)).size;
  }

  /** What has been written is on disk afterwards, even if the chunks end in a failure. */
  fill(chunks: Chunks): Promise<void> {
    return using(this.#path, "r+", (handle) => writeFile(handle, chunks).finally(() => handle.sync()));
  }

  async complete(): Promise<void> {
    await rename(this.#path, `${this.stem}.whole`);
    this.isWhole = true;
    await syncFolder(join(this.stem, ".."));
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const file = await InputFile.open(this.#path);
    try {
      yield* file.chunks();
    } finally {
      await file.close();
    }
  }

  /** Whether the other has every byte of this one. A zero stands for a byte that had yet to be written. */
  isWithin(other: Spooled<Facts>): Promise<boolean> {
    return using(other.#path, "r", async (handle) => {
      let theirs = Buffer.alloc(CHUNK_BYTES);
      for await (const mine of this.chunks()) {
        if (theirs.length < mine.length) theirs = Buffer.alloc(mine.length);
        const { bytesRead } = await handle.read(theirs, 0, mine.length);
        if (mine.equals(theirs.subarray(0, bytesRead))) continue;
        if (mine.some((byte, at) => byte !== 0 && (at >= bytesRead || byte !== theirs[at]))) return false;
      }
      return true;
    });
  }

  async remove(): Promise<void> {
    await this.ledger.write(this.id, undefined);
    for (const path of [this.#path, `${this.stem}.json`]) await rm(path, { force: true });
  }
}

async function using<T>(path: string, flags: string, work: (handle: FileHandle) => Promise<T>): Promise<T> {
  const handle = await open(path, flags);
  return work(handle).finally(() => handle.close());
}

/** Only the holder of the source's lock may use it. */
export class Spool<Facts> {
  /** `isPublic` where anyone could have made the folder, as in /tmp. */
  constructor(
    private readonly folder: string,
    private readonly isPublic: boolean,
    private readonly ledger: Ledger<Facts>,
  ) {}

  /** What earlier turns have left, oldest first. One whose bytes are not here counts as broken off at its start. */
  async held(): Promise<Spooled<Facts>[]> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    // What lies here is taken for DTC's data.
    if (this.isPublic && (await lstat(this.folder)).uid !== (process.getuid?.() ?? 0))
      throw new UsageError(`${this.folder} belongs to another user. Give the source a \`spool\` folder of its own.`);
    const names = await readdir(this.folder);
    const held: Spooled<Facts>[] = [];
    for (const name of names.filter((each) => /^\d{13}-[0-9a-f]{8}\.json$/.test(each)).sort()) {
      const [ending] = ["whole", "part"].filter((each) => names.includes(name.replace(/json$/, each)));
      const path = join(this.folder, name);
      if (!ending) await rm(path, { force: true });
      else
        held.push(
          new Spooled(
            this.ledger,
            path.slice(0, -5),
            JSON.parse(await readFile(path, "utf8")) as Facts,
            ending === "whole",
          ),
        );
    }
    for (const [id, facts] of await this.ledger.read())
      if (!held.some((each) => each.id === id)) held.push(await this.#create(id, facts));
    return held;
  }

  /** Called before the remote file is opened, so that none is opened with nowhere to go. */
  async begin(facts: Facts, size: number): Promise<Spooled<Facts>> {
    const { bavail, bsize, blocks } = await statfs(this.folder);
    if (blocks > 0 && bavail * bsize < size + SPARE_BYTES)
      throw new NotNowError(`${this.folder} has no room for a file of ${size} bytes, so it is not fetched. Make room.`);
    const id = `${Date.now()}-${randomBytes(4).toString("hex")}`;
    // This fails if the journal is away, or the source's lock has been lost.
    await this.ledger.write(id, facts);
    return this.#create(id, facts);
  }

  async #create(id: string, facts: Facts): Promise<Spooled<Facts>> {
    const stem = join(this.folder, id);
    await writeFile(`${stem}.json`, JSON.stringify(facts), { flag: "wx", mode: 0o600, flush: true });
    await writeFile(`${stem}.part`, "", { mode: 0o600 });
    await syncFolder(this.folder);
    return new Spooled(this.ledger, stem, facts, false);
  }
}
