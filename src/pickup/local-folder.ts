import type { PathLike } from "node:fs";
import { mkdir, readdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { syncFolder } from "../delivery/jsonl.js";
import { codeOf } from "../errors.js";
import type { Folder } from "./drop.js";

/** False if there is nothing to rename. */
export async function renameIfThere(from: PathLike, to: PathLike): Promise<boolean> {
  try {
    await rename(from, to);
    return true;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
}

export function localFolder(path: string): Folder {
  return {
    async write(name, bytes): Promise<void> {
      await mkdir(path, { recursive: true, mode: 0o750 });
      await writeFile(join(path, name), bytes, { flag: "wx", mode: 0o640, flush: true });
      await syncFolder(path);
    },
    async rename(from, to): Promise<boolean> {
      const renamed = await renameIfThere(join(path, from), join(path, to));
      await syncFolder(path);
      return renamed;
    },
    list: () => readdir(path),
    remove: (name) => rm(join(path, name), { force: true }),
    close: () => Promise.resolve(),
  };
}
