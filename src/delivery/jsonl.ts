/**
 * The JSON Lines consumer. Exactly once rests on the order of three steps:
 *
 * 1. records go to a hidden `.part` file, which is synced;
 * 2. the cursor commits, together with that file's name;
 * 3. the file is renamed to `*.jsonl`.
 *
 * After a crash, a part that the cursor names is renamed and any other is thrown away.
 * A reader may remove finished files at any time, and a restored journal then gives their numbers out again.
 * So each name ends in a random token, and each part names the consumer whose it is: two may share a folder.
 */
import { hash, randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, open, readFile, readdir, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { JsonLinesWriter } from "../codec/json-lines.js";
import { allMemos } from "../recovery/cursors.js";
import type { Consumer, Feed } from "./feed.js";
import { OverlappedWriter } from "./overlapped-writer.js";
import type { Parcel } from "./parcel.js";

const FILE_BYTES = 64 << 20;
const NUMBER_DIGITS = 12;

export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

/** The number that a part or a finished file starts with. */
function numberOf(name: string): number {
  return Number(/^\.?(\d{12})-/.exec(name)?.[1] ?? 0);
}

function stemFor(number: number): string {
  return `${String(number).padStart(NUMBER_DIGITS, "0")}-${randomBytes(4).toString("hex")}`;
}

export class JsonLinesConsumer implements Consumer {
  readonly #writer = new JsonLinesWriter();

  constructor(
    readonly name: string,
    private readonly folder: string,
    readonly functions?: readonly string[],
    private readonly fileBytes: number = FILE_BYTES,
  ) {}

  async deliver(feed: Feed): Promise<void> {
    if (await mkdir(this.folder, { recursive: true, mode: 0o750 })) await syncFolder(dirname(this.folder));
    const names = await readdir(this.folder);
    const committed = feed.memo ?? "";
    if (names.includes(committed)) await this.#publish(committed);
    // Numbers go on from the folder's highest too, so that paths sort in delivery order even after a restore.
    const finished = names.filter((name) => name.endsWith(".jsonl"));
    let number = finished.reduce((most, name) => Math.max(most, numberOf(name)), numberOf(committed));
    const ending = `.${feed.journal.id}-${hash("sha256", this.name).slice(0, 16)}.part`;
    // The parts of journal format 1 name no consumer.
    const isOurs = (name: string): boolean =>
      name.endsWith(ending) || (name.includes(`-${feed.journal.id}.`) && name.endsWith(".part"));
    const parts = names.filter(isOurs);
    const awaited = parts.length > 0 ? await allMemos(feed.journal.database) : [];
    let leftovers = parts.filter((name) => !awaited.includes(name));
    for (let parcel; (parcel = await feed.next());) {
      const part = `.${stemFor(++number)}${ending}`;
      await this.#writePart(part, parcel, feed);
      await feed.commit(part);
      await this.#publish(part);
      // Only after a commit is it certain that this process, and no successor, owns the consumer.
      for (const name of leftovers) await rm(join(this.folder, name), { force: true });
      leftovers = [];
    }
    await feed.commit();
  }

  async #writePart(part: string, first: Parcel, feed: Feed): Promise<void> {
    const path = join(this.folder, part);
    const file = await open(path, "wx", 0o640);
    const output = new OverlappedWriter(file.fd);
    try {
      for (
        let parcel: Parcel | undefined = first;
        parcel;
        parcel = output.size < this.fileBytes ? await feed.next() : undefined
      ) {
        for (const piece of parcel.lines(this.#writer)) await output.write(piece);
      }
      await output.write(this.#writer.flush());
      await output.finish();
      await file.datasync();
      await syncFolder(this.folder);
    } catch (error) {
      this.#writer.flush();
      await output.finish().catch(() => undefined);
      await rm(path, { force: true });
      throw error;
    } finally {
      await file.close();
    }
  }

  async #publish(part: string): Promise<void> {
    const path = join(this.folder, part);
    let target = join(this.folder, `${part.split(".")[1]}.jsonl`);
    // A folder that has been restored may hold a part beside the file that it became.
    if (existsSync(target) && (await readFile(target)).equals(await readFile(path))) return rm(path);
    while (existsSync(target)) target = join(this.folder, `${stemFor(numberOf(part))}.jsonl`);
    await rename(path, target);
    await syncFolder(this.folder);
  }
}
