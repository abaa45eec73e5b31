/** Opens the journal for a command. Only one that brings data, or sends it, makes a journal where there is none. */
import { copybooksOf } from "../config/copybooks.js";
import { configFile, describeConfigFile, unreadConfigs } from "../config/file.js";
import { loadConfig } from "../config/load.js";
import type { Config } from "../config/schema.js";
import { stateOf } from "../config/state.js";
import { UsageError } from "../errors.js";
import type { Log } from "../log.js";
import { hasJournal, isPostgres } from "../recovery/journal.js";
import type { Delivered } from "../service/consumers/deliver.js";
import type { Context } from "../service/context.js";
import { keepLayouts, lookWith, openContext } from "../service/context.js";
import { checkedReason } from "../service/journal/audit.js";
import { createLog } from "../service/status/log.js";
import type { JournalFlags } from "./flags.js";
import { say } from "./terminal.js";

export function logFor({ logFormat = "text", quiet }: JournalFlags): Log {
  return createLog({ format: logFormat, level: quiet ? "warn" : "info", write: say });
}

type Work = (context: Context) => Promise<void>;

/** For a command that takes in or sends records. It stores the config's copybooks. */
export async function withJournal(flags: JournalFlags, work: Work): Promise<void> {
  const config = loadConfig(flags.config);
  const layouts = await copybooksOf(config);
  return changing(config, flags, async (context) => {
    await keepLayouts(context, layouts);
    await work(context);
  });
}

/** The same, for a command that acts on what a journal holds already, and then delivers. */
export async function amendJournal(flags: JournalFlags, work: Work): Promise<void> {
  await requireJournal(flags);
  return withJournal(flags, work);
}

/** For a command that changes the journal, and has no use for layouts. */
export async function tendJournal(flags: JournalFlags, work: Work): Promise<void> {
  await requireJournal(flags);
  return changing(loadConfig(flags.config), flags, work);
}

/** For a command that only looks. Where there is no journal it says so, and the work sees an empty one. */
export async function lookAtJournal(flags: JournalFlags, work: Work, glance: boolean = false): Promise<void> {
  const [config, log] = [loadConfig(flags.config), logFor(flags)];
  const look = (context: Context): Promise<void> => {
    if (context.journal.absent) log.warn(noJournal(config, flags));
    return work(context);
  };
  return lookWith(config, log, look, glance);
}

/** For one that only looks, and at no file's records and no message. */
export function glanceAtJournal(flags: JournalFlags, work: Work): Promise<void> {
  return lookAtJournal(flags, work, true);
}

/** Where finding no journal must not pass for finding a sound one. Gives `state`. */
export async function requireJournal(flags: JournalFlags): Promise<string> {
  const config = loadConfig(flags.config);
  if (!(await hasJournal(stateOf(config)))) throw new UsageError(noJournal(config, flags));
  return stateOf(config);
}

/** For a command that has nothing to do, and does not fail, where there is no journal. It says so. */
export async function lacksJournal(flags: JournalFlags): Promise<boolean> {
  const config = loadConfig(flags.config);
  const lacking = !(await hasJournal(stateOf(config)));
  if (lacking) logFor(flags).warn(noJournal(config, flags));
  return lacking;
}

/** A URL is not quoted, since it may hold a password. */
function noJournal(config: Config, flags: JournalFlags): string {
  const state = stateOf(config);
  const where = isPostgres(state) ? "the PostgreSQL database that `state` names" : state;
  return [`There is no journal in ${where}.`, describeConfigFile(flags.config), ...unreadConfigs(flags.config)].join(
    " ",
  );
}

async function changing(config: Config, flags: JournalFlags, work: Work): Promise<void> {
  checkedReason(flags.reason);
  const log = logFor(flags);
  if (configFile(flags.config) === undefined) for (const line of unreadConfigs(flags.config)) log.warn(line);
  const context = { ...(await openContext(config, log)), reason: flags.reason };
  return work(context).finally(() => context.journal.database.close());
}

/** Records with problems are delivered, and the command then exits 1. */
export function failOnProblems(deliveries: readonly Delivered[]): void {
  if (deliveries.some(({ withProblems }) => withProblems > 0)) process.exitCode = 1;
}
