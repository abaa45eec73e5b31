/**
 * Moves a file out of the inbox after the commit.
 * It goes by way of `.moving`, where nobody else can replace it, and leaves there only if it is the file that was taken.
 */
import { randomBytes } from "node:crypto";
import { constants, createReadStream } from "node:fs";
import { access, mkdir, rename, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { syncFolder } from "../../delivery/folder/parts.js";
import { codeOf } from "../../errors.js";
import { renameIfThere } from "../local-folder.js";
import type { Found } from "./listing.js";
import { isSame, statIfThere } from "./listing.js";

export const MOVING = ".moving";
const STAMP = /^\d{8}T\d{6}Z-[0-9a-f]{6}-/;

/** As the sender gave it. */
export function originalName({ name }: Found): string {
  return name.replace(STAMP, "");
}

/** The first step. Undefined if the file has gone, or was replaced: the newcomer is then taken from `.moving`. */
export async function withdraw(file: Found, inbox: string, done: string, now: Date): Promise<Found | undefined> {
  for (const folder of [done, join(inbox, MOVING)]) await mkdir(folder, { recursive: true, mode: 0o750 });
  await access(done, constants.W_OK);
  const stamp = `${now.toISOString().replace(/[-:]|\.\d+/g, "")}-${randomBytes(3).toString("hex")}-`;
  const name = stamp + Buffer.from(originalName(file)).subarray(-200).toString();
  const path = Buffer.from(join(inbox, MOVING, name));
  const stats = (await renameIfThere(file.path, path)) ? await statIfThere(path) : undefined;
  return stats && isSame(file, stats) ? { path, name, stats } : undefined;
}

/** The second step. To another file system it is a copy, which is on disk before the original goes. */
export async function putAway(file: Found, done: string): Promise<void> {
  const [target, part] = [join(done, file.name), join(done, `.${file.name}.part`)];
  await mkdir(done, { recursive: true, mode: 0o750 });
  try {
    return void (await renameIfThere(file.path, target));
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
  }
  try {
    await writeFile(part, createReadStream(file.path), { mode: 0o640, flush: true });
    // Some file systems let only a file's owner set its time, and show another owner.
    await utimes(part, file.stats.atime, file.stats.mtime).catch(() => undefined);
    await rename(part, target);
  } finally {
    await rm(part, { force: true });
  }
  await syncFolder(done);
  if (isSame(file, await statIfThere(file.path))) await rm(file.path);
}
