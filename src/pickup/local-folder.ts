import type { PathLike } from "node:fs";
import { mkdir, readdir, rename, unlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { syncFolder } from "../delivery/folder/parts.js";
import { codeOf } from "../errors.js";
import type { Fill, Folder } from "./drop.js";

/** False if the file that the work needs is not there. */
async function ifThere(work: Promise<void>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
}

export function renameIfThere(from: PathLike, to: PathLike): Promise<boolean> {
  return ifThere(rename(from, to));
}

export function localFolder(path: string): Folder {
  return {
    async create(name): Promise<Fill> {
      await mkdir(path, { recursive: true, mode: 0o750 });
      await writeFile(join(path, name), "", { flag: "wx", mode: 0o640 });
      await syncFolder(path);
      return (bytes) => ifThere(writeFile(join(path, name), bytes, { flag: "r+", flush: true }));
    },
    async rename(from, to): Promise<boolean> {
      const renamed = await renameIfThere(join(path, from), join(path, to));
      await syncFolder(path);
      return renamed;
    },
    list: () => readdir(path),
    async remove(name): Promise<boolean> {
      const removed = await ifThere(unlink(join(path, name)));
      await syncFolder(path);
      return removed;
    },
    close: () => Promise.resolve(),
  };
}
