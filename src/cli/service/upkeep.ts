/** Commands that look after a journal. */
import { join } from "node:path";
import { loadConfig } from "../../config/load.js";
import { stateOf } from "../../config/state.js";
import { UsageError } from "../../errors.js";
import { didYouMean } from "../../nearest.js";
import { DAMAGED_COPY, backUp, moveToPostgres } from "../../recovery/copy.js";
import { consumerNames, forgetCursor } from "../../recovery/cursors.js";
import { allHealth, unpark, workerName } from "../../recovery/health.js";
import { DamageError } from "../../recovery/integrity/damage.js";
import { isPostgres, openJournal } from "../../recovery/journal.js";
import { forgetDestination } from "../../recovery/messages/positions.js";
import { withdrawAcknowledgement } from "../../service/alarms/acknowledge.js";
import { prune as pruneJournal } from "../../service/consumers/retention.js";
import type { Context } from "../../service/context.js";
import { lookWith } from "../../service/context.js";
import { announce, audited } from "../../service/journal/audit.js";
import { verify } from "../../service/journal/verify.js";
import type { JournalFlags } from "../flags.js";
import { lacksJournal, logFor, requireJournal, tendJournal } from "../with-journal.js";

async function requireSqlite(flags: JournalFlags, otherwise: string): Promise<string> {
  if (isPostgres(stateOf(loadConfig(flags.config)))) throw new UsageError(`The journal is in PostgreSQL. ${otherwise}`);
  return requireJournal(flags);
}

export async function backup(folder: string, flags: JournalFlags): Promise<void> {
  const state = await requireSqlite(flags, "Back it up with pg_dump, or with the server's own backups.");
  const [config, log] = [loadConfig(flags.config), logFor(flags)];
  const isSound = async (copy: string): Promise<boolean> =>
    (await lookWith({ ...config, state: copy, copybooks: [] }, log, verify)).ok;
  if (await backUp(state, folder, isSound)) return log.info(`The journal is backed up in ${folder}.`);
  throw new DamageError(
    `The copy is damaged, and is kept as ${join(folder, DAMAGED_COPY)}. Run \`dtclink verify\` to see whether the journal is too.`,
  );
}

export async function migrate(flags: JournalFlags & { to: string }): Promise<void> {
  if (!isPostgres(flags.to))
    throw new UsageError("--to must be a postgres:// URL. Its password can be given in PGPASSWORD.");
  await requireSqlite(flags, "Leave `state` at the SQLite folder until it has been moved.");
  return tendJournal(flags, async ({ journal, log }) => {
    const target = await openJournal(flags.to);
    const rows = await moveToPostgres(journal, target).finally(() => target.database.close());
    log.info(`The journal is in PostgreSQL: ${rows} rows. Now point \`state\` in the config there.`, { rows });
  });
}

export async function prune(flags: JournalFlags & { forget?: string; forgetDestination?: string }): Promise<void> {
  const { forget, forgetDestination: destination } = flags;
  if ((forget ?? destination) === undefined && (await lacksJournal(flags))) return;
  return tendJournal(flags, async (context) => {
    const { config, journal, log } = context;
    if (forget !== undefined) {
      if (config.consumers.some(({ name }) => name === forget))
        throw new UsageError(`Take ${forget} out of the config first.`);
      const names = await consumerNames(journal.database);
      if (!names.includes(forget))
        throw new UsageError(`There is no consumer named "${forget}".${didYouMean(forget, names)}`);
      await audited(context, async (sql, note) => {
        await forgetCursor(sql, forget);
        await note({ act: "forget", subject: `consumer ${forget}` });
      });
    }
    if (destination !== undefined) await retire(context, destination);
    await announce(context, { act: "prune", subject: "journal", details: config.retention });
    if ((await pruneJournal(context)) === 0) log.info("Nothing is both old enough and passed by every consumer.");
  });
}

async function retire(context: Context, given: string): Promise<void> {
  const { config, log } = context;
  const [, name, destination] = /^(.+):(\w\w)$/.exec(given) ?? [];
  const source = config.sources.find((each) => each.name === name);
  if (source?.kind !== "mdh" || !destination)
    throw new UsageError("Give --forget-destination as an mdh source and a destination, like mailbox:02.");
  if (source.destinations?.includes(destination))
    throw new UsageError(`Take ${destination} out of the \`destinations\` of ${name} first.`);
  await audited(context, async (sql, note) => {
    if (!(await forgetDestination(sql, source.name, destination)))
      throw new UsageError(`${name} knows of no destination ${destination}.`);
    await note({ act: "forget", subject: `destination ${given}` });
  });
  log.info(
    `${name} stops looking for destination ${destination}. If it is used again, its first messages may be missed.`,
  );
}

export function resume(name: string, flags: JournalFlags): Promise<void> {
  return tendJournal(flags, async (context) => {
    await audited(context, async (sql, note) => {
      const resumed: string[] = [];
      for (const kind of ["source", "outbox", "consumer"] as const) {
        if (!(await unpark(sql, workerName(kind, name)))) continue;
        resumed.push(workerName(kind, name));
        await withdrawAcknowledgement(sql, kind, name);
      }
      if (resumed.length === 0) {
        const parked = [...(await allHealth(sql)).values()].filter((each) => each.parked).map((each) => each.worker);
        throw new UsageError(
          `No source or consumer named "${name}" is parked.${didYouMean(
            name,
            parked.map((each) => each.split(" ")[1]!),
          )} Parked: ${parked.join(", ") || "none"}.`,
        );
      }
      await note({ act: "resume", subject: resumed.join(" and ") });
    });
    context.log.info(`${name} will be tried again.`);
  });
}
