/** An SFTP source. Remote files are never changed or removed. */
import { addDays } from "../../catalog/calendar.js";
import { easternDay } from "../../catalog/clock.js";
import type { Config } from "../../config/schema.js";
import { readSetting, reveal } from "../../config/secrets.js";
import type { SftpSource } from "../../config/sources.js";
import { UsageError } from "../../errors.js";
import { isRefusal, noSuchFolder, unless } from "../../pickup/sftp/refusals.js";
import { SftpSession } from "../../pickup/sftp/session.js";
import type { Context } from "../context.js";
import type { Ingested } from "./files.js";
import { plannerOf, readPickups } from "./pickups.js";
import { Fetched } from "./remote/fetched.js";
import { Listing, soughtBy } from "./remote/offers.js";
import { Transfers, spoolOf } from "./remote/transfers.js";
import { visitServer } from "./remote/visit.js";
import { Waiting } from "./waiting.js";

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

/** Logs on and lists each folder. No file is opened. */
export async function checkSftp(config: Config, source: SftpSource): Promise<string> {
  const today = easternDay(new Date());
  const planned = [...plannerOf(config).between(addDays(today, -7), today)].filter(
    (each) => each.source === source.name,
  );
  const sought = soughtBy(
    source,
    planned.map((each) => ({ ...each, state: "upcoming", arrival: undefined })),
    today,
  );
  const session = await connectSftp(source);
  try {
    const [fault] = (await Listing.of(session, source, sought)).faults;
    if (fault) throw fault;
    // A drop box may allow no listing.
    const { host, outgoing } = source;
    const isThere = outgoing === undefined || (await unless(session.list(outgoing).then(Boolean), isRefusal));
    if (isThere === false) throw noSuchFolder(host, outgoing);
  } finally {
    await session.close();
  }
  return "the host key is the pinned one, the logon works, and its folders are there";
}

export function pickUpSftp(
  context: Context,
  source: SftpSource,
  onFile: (result: Ingested) => void,
  signal?: AbortSignal,
): Promise<void> {
  return Waiting.during(context, source, signal, async (waiting) => {
    const pickups = (await readPickups(context)).filter((each) => each.source === source.name);
    const fetched = await Fetched.of(context, source);
    let session: SftpSession | undefined;
    try {
      return await visitServer({
        source,
        sought: soughtBy(source, pickups, easternDay(context.now())),
        spool: spoolOf(context, source),
        fetched,
        transfers: new Transfers(context, source, fetched, waiting, onFile),
        waiting,
        signal,
        session: async () => (session?.isOpen ? session : (session = await connectSftp(source))),
      });
    } finally {
      await session?.close();
    }
  });
}
