/** Remote files are never changed or removed. One is fetched when it is new, and a broken transfer leaves nothing behind. */
import { posix } from "node:path";
import { pause } from "../../backoff.js";
import { addDays } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import { isAmong } from "../../catalog/index.js";
import { readSetting, reveal } from "../../config/secrets.js";
import type { SftpSource } from "../../config/sources.js";
import { UsageError } from "../../errors.js";
import type { RemotePattern } from "../../pickup/remote-paths.js";
import { remotePattern } from "../../pickup/remote-paths.js";
import type { RemoteFile } from "../../pickup/sftp.js";
import { SftpSession } from "../../pickup/sftp.js";
import { isMarked, mark } from "../../recovery/marks.js";
import type { Context } from "../context.js";
import type { Ingested } from "./files.js";
import { ingestStream } from "./ingest-path.js";
import { isAwaited, readPickups } from "./pickups.js";

const DAYS_SOUGHT = 10;
/** A server may show a new file with the old one's size and time, so an awaited file is fetched this often regardless. */
const REFETCH_MS = 3_600_000;

export function connectSftp(source: SftpSource): Promise<SftpSession> {
  const { name, user, key, password, passphrase } = source;
  if (user === undefined || !(key ?? password))
    throw new UsageError(`To log on, ${name} needs a \`user\`, and a \`key\` or a \`password\`.`);
  return SftpSession.open({
    ...source,
    user,
    hostKeys: [source.hostKey].flat().map((each) => each.replace(/=$/, "")),
    privateKey: key === undefined ? undefined : readSetting(key, `\`key\` of ${name}`),
    password: password && reveal(password, `The password of ${name}`),
    passphrase: passphrase && reveal(passphrase, `\`passphrase\` of ${name}`),
    timeoutMs: source.timeoutSeconds * 1000,
  });
}

type Sought = RemotePattern & { readonly awaited: boolean };

async function soughtBy(
  context: Context,
  { name: source, functions, remotePath, remotePaths }: SftpSource,
): Promise<Sought[]> {
  const today = easternDay(context.now());
  const pickups = (await readPickups(context)).filter((each) => each.source === source);
  const names = new Set(
    [...(functions ?? []), ...pickups.map((each) => each.function)].map((each) => each.toUpperCase()),
  );
  const others = Object.entries(remotePaths);
  const patterns = [
    ...[...names].map((name) => [name, others.find(([key]) => isAmong(name, [key]))?.[1] ?? remotePath] as const),
    ...others.filter(([key]) => ![...names].some((name) => isAmong(name, [key]))),
    ...(functions ? [] : [["*", remotePath] as const]),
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

/** By the key under which each is marked once it has been fetched, oldest first. */
async function newFiles(
  { journal, now }: Context,
  session: SftpSession,
  source: string,
  sought: readonly Sought[],
): Promise<Map<string, RemoteFile>> {
  const listings = new Map<string, RemoteFile[]>();
  const found = new Map<string, RemoteFile>();
  for (const pattern of sought) {
    const { folder, awaited } = pattern;
    if (!listings.has(folder)) listings.set(folder, await session.list(folder));
    const files = listings.get(folder)!.filter(({ path }) => pattern.matches(path));
    for (const file of files) {
      const period = awaited && files.length === 1 ? Math.floor(now().getTime() / REFETCH_MS) : "";
      const key = `fetched ${source} ${file.size} ${file.modifiedMs} ${file.path} ${period}`.trimEnd();
      if (!(await isMarked(journal.database, key))) found.set(key, file);
    }
  }
  return new Map([...found].sort(([, a], [, b]) => a.modifiedMs - b.modifiedMs || (a.path < b.path ? -1 : 1)));
}

export async function pickUpSftp(
  context: Context,
  source: SftpSource,
  onFile: (result: Ingested) => void,
  signal?: AbortSignal,
): Promise<void> {
  const { name, encoding, settleSeconds } = source;
  const sought = await soughtBy(context, source);
  const session = await connectSftp(source);
  try {
    const first = await newFiles(context, session, name, sought);
    if (first.size === 0) return;
    await pause(settleSeconds * 1000, signal);
    let failure: UsageError | undefined;
    for (const [key, { path }] of await newFiles(context, session, name, sought)) {
      if (signal?.aborted || !first.has(key)) continue;
      try {
        onFile(
          await ingestStream(context, { source: name, name: posix.basename(path) }, session.read(path), { encoding }),
        );
        await context.journal.database.transaction((sql) => mark(sql, key, context.now()));
      } catch (error) {
        // One file that may not be read does not hold back the others.
        if (!(error instanceof UsageError)) throw error;
        failure ??= error;
      }
    }
    if (failure) throw failure;
  } finally {
    await session.close();
  }
}
