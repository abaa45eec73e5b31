/** What an SFTP source looks for, and what its server offers of that. */
import { posix } from "node:path";
import { addDays } from "../../../catalog/calendar.js";
import { isAmong } from "../../../catalog/index.js";
import type { SftpSource } from "../../../config/sources.js";
import type { Wait } from "../../../pickup/names.js";
import { Names } from "../../../pickup/names.js";
import type { Progress } from "../../../pickup/progress.js";
import type { RemotePattern } from "../../../pickup/sftp/patterns.js";
import { remotePath, remotePattern } from "../../../pickup/sftp/patterns.js";
import { isRefusal, noSuchFolder } from "../../../pickup/sftp/refusals.js";
import type { RemoteEntry, SftpSession } from "../../../pickup/sftp/session.js";
import { isAwaited } from "../pickups.js";

const DAYS_SOUGHT = 10;

export type Sought = RemotePattern & { readonly awaited: boolean };

/** A path on the server. */
export interface Offer {
  readonly path: string;
  /** Newest first. A mailbox may hold several files of one name, and gives the newest that has not been had. */
  readonly copies: readonly Omit<RemoteEntry, "name">[];
  /** It is all that the server has for a file that is awaited. */
  readonly awaited: boolean;
  readonly looksLikeMarker: boolean;
}

/** `pickups` are the source's own. */
export function soughtBy(
  { functions, remotePath: usual, remotePaths }: SftpSource,
  pickups: readonly Progress[],
  today: string,
): Sought[] {
  const names = new Set(
    [...(functions ?? []), ...pickups.map((each) => each.function)].map((each) => each.toUpperCase()),
  );
  const others = Object.entries(remotePaths);
  const patterns = [
    ...[...names].map((name) => [name, others.find(([key]) => isAmong(name, [key]))?.[1] ?? usual] as const),
    ...others.filter(([key]) => ![...names].some((name) => isAmong(name, [key]))),
    ...(functions ? [] : [["*", usual] as const]),
  ];
  return patterns.flatMap(([name, pattern]) => {
    const awaited = pickups.some((each) => each.function === name && isAwaited(each));
    const days = pattern.includes("{date}") ? DAYS_SOUGHT : 1;
    return Array.from({ length: days }, (_, back) => ({
      ...remotePattern(pattern, name, addDays(today, -back)),
      awaited: awaited && days === 1,
    }));
  });
}

export class Listing {
  readonly offers = new Map<string, Offer>();
  readonly passedOver = new Map<string, Wait>();
  /** A folder that is missing or may not be read does not hold back the others. */
  readonly faults: Error[] = [];
  readonly #folders = new Map<string, RemoteEntry[] | "missing" | "refused">();

  static async of(session: SftpSession, source: SftpSource, sought: readonly Sought[]): Promise<Listing> {
    const listing = new Listing();
    for (const folder of new Set(sought.map((each) => each.folder))) {
      const entries = await listing.#list(session, folder);
      const patterns = sought.filter((each) => each.folder === folder);
      if (Array.isArray(entries)) listing.#sort(source, folder, entries, patterns);
    }
    for (const [folders, { folder, above }] of new Map(sought.map((each) => [each.folders, each]))) {
      const isThere = sought.some(
        (each) => each.folders === folders && listing.#folders.get(each.folder) !== "missing",
      );
      if (!isThere && (above === undefined || (await listing.#list(session, above)) === "missing"))
        listing.faults.push(noSuchFolder(source.host, above ?? folder));
    }
    return listing;
  }

  /** Whether it is known that the path is not on offer. */
  lacks(path: string): boolean {
    const isUnlisted = ([folder, entries]: [string, unknown]): boolean =>
      entries === "refused" && remotePath(folder, posix.basename(path)) === path;
    return !this.offers.has(path) && ![...this.#folders].some(isUnlisted);
  }

  async #list(session: SftpSession, folder: string): Promise<RemoteEntry[] | "missing" | "refused"> {
    const entries = await session.list(folder).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
      this.faults.push(error as Error);
      return "refused" as const;
    });
    return this.#folders.set(folder, entries ?? "missing").get(folder)!;
  }

  #sort(source: SftpSource, folder: string, entries: readonly RemoteEntry[], patterns: readonly Sought[]): void {
    const names = new Names(
      "sftp",
      source,
      entries.map(({ name }) => name),
    );
    const wanted: RemoteEntry[] = [];
    for (const entry of entries.toSorted((a, b) => b.modifiedMs - a.modifiedMs)) {
      const { name } = entry;
      if (names.isReadyMarker(name) || name.startsWith(".")) continue;
      const wait = patterns.some((each) => each.name.test(name))
        ? names.waitFor(name)
        : ({ reason: "No remote path of the source names it.", alarm: "never" } as const);
      if (wait) this.passedOver.set(remotePath(folder, name), wait);
      else wanted.push(entry);
    }
    const alone = patterns.flatMap(({ awaited, name }) => {
      const matches = awaited ? wanted.filter((each) => name.test(each.name)) : [];
      return matches.length === 1 ? matches[0]!.name : [];
    });
    for (const { name, ...copy } of wanted) {
      const path = remotePath(folder, name);
      const copies = [...(this.offers.get(path)?.copies ?? []), copy];
      this.offers.set(path, {
        path,
        copies,
        awaited: alone.includes(name),
        looksLikeMarker: names.looksLikeMarker(name),
      });
    }
  }
}
