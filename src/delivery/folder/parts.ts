/**
 * Files that appear in a folder exactly once. That rests on the order of three steps:
 *
 * 1. records go to hidden `.part` files, which are synced;
 * 2. the cursor commits, together with the parts' names and the paths that they are to have;
 * 3. the parts are renamed, in the order in which they were made.
 *
 * After a crash, a part that the cursor names is renamed and any other is thrown away.
 * A reader may remove finished files at any time, and a restored journal then gives their numbers out again.
 * So each name has a random token, and each part names the consumer whose it is: two may share a folder.
 */
import { createHash, hash, randomBytes } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { mkdir, open, readdir, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { codeOf } from "../../errors.js";
import { allMemos } from "../../recovery/cursors.js";
import type { Feed } from "../feed/feed.js";
import { OverlappedWriter } from "./overlapped-writer.js";

const NUMBER_DIGITS = 12;
const MOVE_TRIES = 10;

interface Move {
  readonly part: string;
  /** From the folder. Its name starts with the part's stem, and it holds no tab or line end. */
  readonly path: string;
}

export interface Part extends Move {
  readonly output: OverlappedWriter;
}

export async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, "r");
  try {
    await folder.sync();
  } finally {
    await folder.close();
  }
}

async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true, mode: 0o750 });
  for (let made = path; first && made.length >= first.length; made = dirname(made)) await syncFolder(dirname(made));
}

/** The number that a part or a finished file starts with. */
function numberOf(name: string): number {
  return Number(/^\.?(\d{12})-/.exec(name)?.[1] ?? 0);
}

function stemFor(number: number): string {
  return `${String(number).padStart(NUMBER_DIGITS, "0")}-${randomBytes(4).toString("hex")}`;
}

const stemOf = (part: string): string => part.split(".")[1] ?? "";

/** A memo has a line for each part. Journal format 1 gives no path, since it has only JSON Lines. */
function movesOf(memo: string | null): Move[] {
  return (memo?.split("\n") ?? []).map((line) => {
    const [part = "", path = `${stemOf(part)}.jsonl`] = line.split("\t");
    return { part, path };
  });
}

async function digestOf(path: string): Promise<string> {
  const digest = createHash("sha256");
  for await (const chunk of createReadStream(path)) digest.update(chunk as Buffer);
  return digest.digest("hex");
}

/** One consumer's parts, for one delivery. */
export class Parts {
  #open: (Part & { readonly file: FileHandle })[] = [];

  private constructor(
    private readonly folder: string,
    private readonly feed: Feed,
    private readonly ending: string,
    private number: number,
    private leftovers: readonly string[],
  ) {}

  /** Finishes what the last commit began. The numbers of new files are higher than `after`. */
  static async open(folder: string, feed: Feed, consumer: string, after: number = 0): Promise<Parts> {
    await makeFolder(folder);
    const names = await readdir(folder);
    const committed = movesOf(feed.memo);
    await publish(
      folder,
      committed.filter(({ part }) => names.includes(part)),
    );
    // Numbers go on from the folder's highest too, so that paths sort in delivery order even after a restore.
    const used = [...names.filter((name) => name.endsWith(".jsonl")), ...committed.map(({ part }) => part)];
    const number = used.reduce((most, name) => Math.max(most, numberOf(name)), after);
    const ending = `.${feed.journal.id}-${hash("sha256", consumer).slice(0, 16)}.part`;
    // The parts of journal format 1 name no consumer.
    const isOurs = (name: string): boolean =>
      name.endsWith(ending) || (name.includes(`-${feed.journal.id}.`) && name.endsWith(".part"));
    const ours = names.filter(isOurs);
    const awaited = ours.length > 0 ? (await allMemos(feed.journal.database)).flatMap(movesOf) : [];
    const leftovers = ours.filter((name) => !awaited.some(({ part }) => part === name));
    return new Parts(folder, feed, ending, number, leftovers);
  }

  /** `pathOf` gives its finished path, from the number and token that its name must start with. */
  async create(pathOf: (stem: string) => string): Promise<Part> {
    const stem = stemFor(++this.number);
    const part = `.${stem}${this.ending}`;
    const file = await open(join(this.folder, part), "wx", 0o640);
    const made = { part, path: pathOf(stem), output: new OverlappedWriter(file.fd), file };
    this.#open.push(made);
    return made;
  }

  /** Commits the feed, and finishes every part. They must hold all that the feed has handed out. */
  async commit(): Promise<void> {
    const parts = this.#open;
    if (parts.length === 0) return this.feed.commit();
    for (const { output, file } of parts) {
      await output.finish();
      await file.datasync();
      await file.close();
    }
    await syncFolder(this.folder);
    // A commit that fails may still have happened, so from here on they are not to be discarded.
    this.#open = [];
    await this.feed.commit(parts.map(({ part, path }) => `${part}\t${path}`).join("\n"));
    await publish(this.folder, parts);
    // Only after a commit is it certain that this process, and no successor, owns the consumer.
    for (const name of this.leftovers) await rm(join(this.folder, name), { force: true });
    this.leftovers = [];
  }

  /** Throws away the parts made since the last commit. */
  async discard(): Promise<void> {
    for (const { part, output, file } of this.#open.splice(0)) {
      await output.finish().catch(() => undefined);
      await file.close().catch(() => undefined);
      await rm(join(this.folder, part), { force: true });
    }
  }
}

/** A reader that tidies up may remove a folder whenever it is empty: just before the file comes, or just after. */
async function move(from: string, target: string): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      await makeFolder(dirname(target));
      await rename(from, target);
      break;
    } catch (error) {
      if (codeOf(error) !== "ENOENT" || tries === MOVE_TRIES || !existsSync(from)) throw error;
    }
  }
  await syncFolder(dirname(target)).catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw error;
  });
}

async function publish(folder: string, moves: readonly Move[]): Promise<void> {
  for (const { part, path } of moves) {
    const from = join(folder, part);
    const into = dirname(join(folder, path));
    let target = join(folder, path);
    // A folder that has been restored may hold a part beside the file that it became.
    if (existsSync(target) && (await digestOf(target)) === (await digestOf(from))) {
      await rm(from);
      continue;
    }
    while (existsSync(target)) target = join(into, basename(path).replace(stemOf(part), stemFor(numberOf(part))));
    await move(from, target);
  }
  if (moves.some(({ path }) => path.includes("/"))) await syncFolder(folder);
}
