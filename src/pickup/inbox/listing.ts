/** What lies in a local folder. Paths are bytes, since a sender's names need not be UTF-8. */
import { isUtf8 } from "node:buffer";
import type { BigIntStats } from "node:fs";
import { lstat, opendir, readdir, stat } from "node:fs/promises";
import { join, sep } from "node:path";
import { codeOf } from "../../errors.js";

export interface Found {
  readonly path: Buffer;
  /** As it is shown and matched. One that is not UTF-8 is read as Latin-1. */
  readonly name: string;
  readonly stats: BigIntStats;
}

export async function statIfThere(path: Buffer, how: typeof stat = stat): Promise<BigIntStats | undefined> {
  try {
    return await how(path, { bigint: true });
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

/** Whether it is the file that was found, unchanged. */
export function isSame({ stats }: Found, now: BigIntStats | undefined): boolean {
  return now?.ino === stats.ino && now.size === stats.size && now.mtimeNs === stats.mtimeNs;
}

/** Oldest first. A link that leads nowhere is listed as a link. */
export async function entriesOf(folder: string, onFault: (name: string, error: unknown) => void): Promise<Found[]> {
  const found: Found[] = [];
  for (const bytes of (await readdir(folder, { encoding: "buffer" })).sort((a, b) => a.compare(b))) {
    const path = Buffer.concat([Buffer.from(join(folder, sep)), bytes]);
    const name = bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
    try {
      const stats = (await statIfThere(path).catch(() => undefined)) ?? (await statIfThere(path, lstat));
      if (stats) found.push({ path, name, stats });
    } catch (error) {
      onFault(name, error);
    }
  }
  return found.sort((a, b) => Number(a.stats.mtimeNs - b.stats.mtimeNs));
}

/** One that may not be looked into, such as `lost+found`, is not a sender's. */
export async function holdsAnything(folder: Buffer): Promise<boolean> {
  const opened = await opendir(folder, { bufferSize: 1 }).catch(() => undefined);
  return opened !== undefined && (await opened.read().finally(() => opened.close())) !== null;
}
