/**
 * A folder that files are dropped into. A file is taken where it lies, and moved aside after the commit.
 * It goes by way of `.moving`, where nobody else can replace it, and leaves there only if it is the file that was taken.
 */
import { randomBytes } from "node:crypto";
import type { BigIntStats } from "node:fs";
import { mkdir, readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { pause } from "../backoff.js";
import { UsageError, codeOf } from "../errors.js";
import { renameIfThere } from "./local-folder.js";

export interface Inbox {
  readonly path: string;
  /** Where files go once they are in the journal. It must be on the same file system. */
  readonly done: string;
  readonly settleMs: number;
  readonly signal?: AbortSignal | undefined;
  readonly now: () => Date;
  /** Returns once the file is in the journal or in quarantine. */
  take(path: string, name: string): Promise<void>;
}

interface Found {
  readonly path: string;
  readonly name: string;
  readonly stats: BigIntStats;
}

const MOVING = ".moving";
/** Names that transfer programs use until they have finished. */
const UNFINISHED = /^\.|\.(part|partial|filepart|tmp|temp)$/i;
const STAMP = /^\d{8}T\d{6}Z-[0-9a-f]{6}-/;

function fingerprint(stats: BigIntStats | undefined): string | undefined {
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs}`;
}

async function statIfThere(path: string): Promise<BigIntStats | undefined> {
  try {
    return await stat(path, { bigint: true });
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** Oldest first. */
async function filesIn(folder: string): Promise<Found[]> {
  const found: Found[] = [];
  for (const name of (await readdir(folder)).filter((each) => !UNFINISHED.test(each)).sort()) {
    const stats = await statIfThere(join(folder, name));
    if (stats?.isFile()) found.push({ path: join(folder, name), name, stats });
  }
  return found.sort((a, b) => Number(a.stats.mtimeNs - b.stats.mtimeNs));
}

/** One file that cannot be read does not hold back the others. Its error is thrown at the end. */
export async function drainInbox(inbox: Inbox): Promise<void> {
  const moving = join(inbox.path, MOVING);
  await mkdir(inbox.path, { recursive: true, mode: 0o750 });
  const files = [...((await statIfThere(moving)) ? await filesIn(moving) : []), ...(await filesIn(inbox.path))];
  const listedAt = Date.now();
  let failure: Error | undefined;
  for (const file of files) {
    const still = Math.max(listedAt - Number(file.stats.ctimeMs), 0) + Date.now() - listedAt;
    if (still < inbox.settleMs) await pause(inbox.settleMs - still, inbox.signal);
    if (inbox.signal?.aborted) break;
    try {
      await takeIfStill(inbox, file, moving);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
}

async function takeIfStill(inbox: Inbox, { path, name, stats }: Found, moving: string): Promise<void> {
  const isSame = async (at: string): Promise<boolean> => fingerprint(await statIfThere(at)) === fingerprint(stats);
  if (!(await isSame(path))) return;
  const original = name.replace(STAMP, "");
  await inbox.take(path, original);
  // One that has grown since stays where its writer expects it.
  if (!(await isSame(path))) return;
  const stamp = `${inbox
    .now()
    .toISOString()
    .replace(/[-:]|\.\d+/g, "")}-${randomBytes(3).toString("hex")}-`;
  const aside = stamp + Buffer.from(original).subarray(-200).toString();
  for (const folder of [moving, inbox.done]) await mkdir(folder, { recursive: true, mode: 0o750 });
  if ((await renameIfThere(path, join(moving, aside))) && (await isSame(join(moving, aside))))
    await renameIfThere(join(moving, aside), join(inbox.done, aside));
}
