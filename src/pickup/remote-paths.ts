/** Remote path patterns: `{function}`, `{date}` as YYYYMMDD, and `*` or `?` in the file's name. */
import { posix } from "node:path";

export interface RemotePattern {
  readonly folder: string;
  matches(path: string): boolean;
}

export function remotePattern(pattern: string, name: string, day: string): RemotePattern {
  const path = pattern.replaceAll("{function}", name).replaceAll("{date}", day.replaceAll("-", ""));
  const source = posix
    .basename(path)
    .replace(/[^\w*?]/g, "\\$&")
    .replaceAll("?", ".")
    .replace(/\*+/g, ".*");
  const test = new RegExp(`^(?!\\.)${source}$(?<!\\.(part|filepart|tmp))`);
  return { folder: posix.dirname(path), matches: (each) => test.test(posix.basename(each)) };
}
