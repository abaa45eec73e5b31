/** Commands that look after a journal. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "../../config/load.js";
import { stateOf } from "../../config/state.js";
import { UsageError } from "../../errors.js";
import { backUp, moveToPostgres } from "../../recovery/copy.js";
import { consumerNames, forgetCursor } from "../../recovery/cursors.js";
import { unpark, workerName } from "../../recovery/health.js";
import { isPostgres, openJournal } from "../../recovery/journal.js";
import { JOURNAL_FILE } from "../../recovery/sqlite.js";
import { prune as pruneJournal } from "../../service/consumers/retention.js";
import type { JournalFlags } from "../flags.js";
import { withJournal } from "../with-journal.js";

function requireSqlite(flags: JournalFlags, otherwise: string): void {
  const state = stateOf(loadConfig(flags.config));
  if (isPostgres(state)) throw new UsageError(`The journal is in PostgreSQL. ${otherwise}`);
  if (!existsSync(join(state, JOURNAL_FILE))) throw new UsageError(`There is no journal in ${state}.`);
}

export function backup(folder: string, flags: JournalFlags): Promise<void> {
  requireSqlite(flags, "Back it up with pg_dump, or with the server's own backups.");
  return withJournal(flags, async ({ journal, log }) => {
    await backUp(journal, folder);
    log.info(`The journal is backed up in ${folder}.`);
  });
}

export function migrate(flags: JournalFlags & { to: string }): Promise<void> {
  if (!isPostgres(flags.to))
    throw new UsageError("--to must be a postgres:// URL. Its password can be given in PGPASSWORD.");
  requireSqlite(flags, "Leave `state` at the SQLite folder until it has been moved.");
  return withJournal(flags, async ({ journal, log }) => {
    const target = await openJournal(flags.to);
    const rows = await moveToPostgres(journal, target).finally(() => target.database.close());
    log.info(`The journal is in PostgreSQL: ${rows} rows. Now point \`state\` in the config there.`, { rows });
  });
}

export function prune(flags: JournalFlags & { forget?: string }): Promise<void> {
  return withJournal(flags, async (context) => {
    const { config, journal, log } = context;
    const { forget } = flags;
    if (forget !== undefined) {
      if (config.consumers.some(({ name }) => name === forget))
        throw new UsageError(`Take ${forget} out of the config first.`);
      if (!(await consumerNames(journal.database)).includes(forget))
        throw new UsageError(`There is no consumer named "${forget}".`);
      await journal.database.transaction((sql) => forgetCursor(sql, forget));
    }
    if ((await pruneJournal(context)) === 0) log.info("Nothing is both old enough and passed by every consumer.");
  });
}

export function resume(name: string, flags: JournalFlags): Promise<void> {
  return withJournal(flags, async ({ journal, log }) => {
    const found = await journal.database.transaction(async (sql) => {
      let any = false;
      for (const kind of ["source", "outbox", "consumer"] as const)
        any = (await unpark(sql, workerName(kind, name))) || any;
      return any;
    });
    if (!found) throw new UsageError(`No source or consumer named "${name}" is parked.`);
    log.info(`${name} will be tried again.`);
  });
}
