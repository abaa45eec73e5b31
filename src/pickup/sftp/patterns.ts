/** Remote path patterns: `{function}`, `{date}` as YYYYMMDD, and `*` or `?` in the file's name. */
import { posix } from "node:path";
import { wildcard } from "../names.js";

export interface RemotePattern {
  readonly folder: string;
  readonly name: RegExp;
  /** As it is written. One of the folders that this stands for must exist. */
  readonly folders: string;
  /** Where the folder has a date, there may be none yet. This one, above it, must exist instead. */
  readonly above: string | undefined;
}

export function remotePattern(pattern: string, name: string, day: string): RemotePattern {
  const path = pattern.replaceAll("{function}", name).replaceAll("{date}", day.replaceAll("-", ""));
  const folders = posix.dirname(pattern);
  return {
    folder: posix.dirname(path),
    name: wildcard(posix.basename(path)),
    folders,
    above: folders.includes("{date}") ? posix.dirname(folders.replace(/\{(date|function)\}.*/, "x")) : undefined,
  };
}

/** On z/OS, two slashes begin the name of a data set. */
export function remotePath(folder: string, name: string): string {
  return (folder.startsWith("//") ? "/" : "") + posix.join(folder, name);
}
