/** A folder that files are dropped into. A file is taken where it lies, and moved aside after the commit. */
import { mkdir, open } from "node:fs/promises";
import { join, sep } from "node:path";
import { pause } from "../../backoff.js";
import { UsageError, codeOf, messageOf } from "../../errors.js";
import { InputFile } from "../../reader/input.js";
import type { NameRules, Wait } from "../names.js";
import { Names } from "../names.js";
import { MOVING, originalName, putAway, withdraw } from "./aside.js";
import type { Found } from "./listing.js";
import { entriesOf, holdsAnything, isSame, statIfThere } from "./listing.js";

export interface Inbox extends NameRules {
  readonly path: string;
  /** Where files go once they are in the journal. With `false` they stay. */
  readonly done: string | false;
  /** Folders that have a use of their own, and may lie inside this one. */
  readonly ownFolders: readonly string[];
  readonly settleMs: number;
  readonly signal?: AbortSignal | undefined;
  readonly now: () => Date;
  /** True once the file is in the journal or in quarantine; false if it is to be offered again. */
  take(file: InputFile, version: string): Promise<boolean>;
  /** The files that were taken and have stayed. */
  readonly left: { has(version: string): Promise<boolean>; add(version: string): Promise<void> };
  wait(name: string, why: Wait): void;
}

/** A sender may keep a file's size and time of change, but cannot set its ctime. */
function versionOf({ name, stats }: Found): string {
  return `${stats.size} ${stats.mtimeNs} ${stats.ctimeNs} ${name}`;
}

/** One file that cannot be read or moved does not hold back the others. Gives the error of the first that cannot be read. */
export function drainInbox(inbox: Inbox): Promise<Error | undefined> {
  return new Drain(inbox).run();
}

class Drain {
  #failure: UsageError | undefined;

  constructor(private readonly inbox: Inbox) {}

  async run(): Promise<Error | undefined> {
    const { inbox } = this;
    const moving = join(inbox.path, MOVING);
    await mkdir(inbox.path, { recursive: true, mode: 0o750 });
    const stranded = (await statIfThere(Buffer.from(moving)))?.isDirectory() ? await this.#list(moving) : [];
    const entries = await this.#list(inbox.path);
    const names = new Names(
      "folder",
      inbox,
      entries.map(({ name }) => name),
    );
    const markers = entries.filter(({ name }) => names.isReadyMarker(name));
    const queue = stranded.filter(({ stats }) => stats.isFile());
    for (const each of entries)
      if (!names.isReadyMarker(each.name) && (await this.#isOffered(each, names))) queue.push(each);
    // A marker goes with the last file that it stands for. If it stayed, it would vouch for the next of that name.
    const owners = new Map(queue.flatMap((file) => names.markersOf(originalName(file)).map((each) => [each, file])));
    for (const { name } of markers) if (!owners.has(name)) inbox.wait(name, names.strayMarker(name));
    const listedAt = { wall: Date.now(), steady: performance.now() };
    for (const file of queue) {
      const still = Math.max(listedAt.wall - Number(file.stats.ctimeMs), 0) + performance.now() - listedAt.steady;
      if (still < inbox.settleMs) await pause(inbox.settleMs - still, inbox.signal);
      if (inbox.signal?.aborted) break;
      if (!(await this.#take(file, names))) continue;
      const spent = markers.filter(({ name }) => owners.get(name) === file);
      await this.#moveAside(file, spent, stranded.includes(file));
    }
    return this.#failure;
  }

  #list(folder: string): Promise<Found[]> {
    return entriesOf(folder, (name, error) => this.#unreadable(name, error));
  }

  async #isOffered({ path, name, stats }: Found, names: Names): Promise<boolean> {
    const { inbox } = this;
    let wait: Wait | undefined;
    if (stats.isDirectory()) {
      const isOwn = inbox.ownFolders.some((each) => join(each, sep).startsWith(join(inbox.path, name, sep)));
      if (isOwn || name.startsWith(".") || !(await holdsAnything(path))) return false;
      wait = names.notAFile(name, "a folder");
    } else if (name.startsWith(".") && stats.size === 0n) return false;
    else wait = stats.isFile() ? names.waitFor(name) : names.notAFile(name, "not a file, nor a link to one");
    if (wait) inbox.wait(name, wait);
    return !wait;
  }

  /** True if it may be moved. One that has grown meanwhile stays where its writer expects it. */
  async #take(file: Found, names: Names): Promise<boolean> {
    const name = originalName(file);
    const isMarker = names.isReadyMarker(name) || (file.stats.size === 0n && names.looksLikeMarker(name));
    if (!(await this.#isStill(file))) return false;
    if (isMarker || (await this.inbox.left.has(versionOf(file)))) return true;
    return (await this.#read(file)) && this.#isStill(file);
  }

  async #moveAside(file: Found, markers: readonly Found[], isWithdrawn: boolean): Promise<void> {
    const { path, done, now } = this.inbox;
    if (done === false) return this.#leave(file);
    let withdrawn: Found | undefined;
    try {
      if (!(withdrawn = isWithdrawn ? file : await withdraw(file, path, done, now()))) return;
      for (const marker of markers) {
        const each = await withdraw(marker, path, done, now());
        if (each) await putAway(each, done);
      }
      await putAway(withdrawn, done);
    } catch (error) {
      await this.#leave(withdrawn ?? file);
      const reason = `It has been taken, but cannot be moved to ${done} (${codeOf(error) ?? messageOf(error)}). Let dtclink write in both folders, or set \`done: false\`.`;
      this.inbox.wait(originalName(file), { reason, alarm: "at once" });
    }
  }

  async #leave(file: Found): Promise<void> {
    if (!(await this.inbox.left.has(versionOf(file)))) await this.inbox.left.add(versionOf(file));
  }

  async #isStill(file: Found): Promise<boolean> {
    const now = await statIfThere(file.path);
    if (isSame(file, now)) return true;
    if (now) this.inbox.wait(originalName(file), { reason: "It is still changing." });
    return false;
  }

  async #read(file: Found): Promise<boolean> {
    const name = originalName(file);
    const handle = await open(file.path, "r").catch((error: unknown) => this.#unreadable(name, error));
    if (!handle) return false;
    try {
      return await this.inbox.take(new InputFile(name, handle, Number(file.stats.size)), versionOf(file));
    } catch (error) {
      if (!(error instanceof UsageError) && (error as NodeJS.ErrnoException).syscall !== "read") throw error;
      this.#unreadable(name, error);
      return false;
    } finally {
      await handle.close();
    }
  }

  #unreadable(name: string, error: unknown): void {
    if (codeOf(error) === "ENOENT") return;
    const cause = codeOf(error) === "EACCES" ? "permission is denied" : messageOf(error).replace(/\.$/, "");
    this.inbox.wait(name, { reason: `It cannot be read: ${cause}.` });
    this.#failure ??= new UsageError(`Cannot read ${join(this.inbox.path, name)}: ${cause}.`);
  }
}
