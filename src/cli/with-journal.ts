import { existsSync } from "node:fs";
import { join } from "node:path";
import { copybooksOf } from "../config/copybooks.js";
import { loadConfig } from "../config/load.js";
import type { Config } from "../config/schema.js";
import { stateOf } from "../config/state.js";
import { UsageError } from "../errors.js";
import type { Log } from "../log.js";
import { JOURNAL_FILE } from "../recovery/database.js";
import { isPostgres } from "../recovery/journal.js";
import { checkedReason } from "../service/audit.js";
import type { Delivered } from "../service/consumers/deliver.js";
import type { Context } from "../service/context.js";
import { keepLayouts, lookWith, openContext } from "../service/context.js";
import { createLog } from "../service/status/log.js";
import type { JournalFlags } from "./flags.js";
import { say } from "./terminal.js";

export function logFor({ logFormat = "text", quiet }: JournalFlags): Log {
  return createLog({ format: logFormat, level: quiet ? "warn" : "info", write: say });
}

type Work = (context: Context) => Promise<void>;

/** For a command that takes in or delivers records. It stores the config's copybooks. */
export async function withJournal(flags: JournalFlags, work: Work): Promise<void> {
  const config = loadConfig(flags.config);
  const layouts = await copybooksOf(config);
  return changing(config, flags, async (context) => {
    await keepLayouts(context, layouts);
    await work(context);
  });
}

/** For a command that changes the journal, and has no use for layouts. */
export async function tendJournal(flags: JournalFlags, work: Work): Promise<void> {
  return changing(loadConfig(flags.config), flags, work);
}

/** For a command that only looks. */
export async function lookAtJournal(flags: JournalFlags, work: Work): Promise<void> {
  return lookWith(loadConfig(flags.config), logFor(flags), work);
}

/** For one that only looks, and at no file's records and no message. */
export async function glanceAtJournal(flags: JournalFlags, work: Work): Promise<void> {
  return lookWith(loadConfig(flags.config), logFor(flags), work, true);
}

/** Where finding no journal must not pass for finding a sound one. Gives `state`. */
export function requireJournal(flags: JournalFlags): string {
  const state = stateOf(loadConfig(flags.config));
  if (!isPostgres(state) && !existsSync(join(state, JOURNAL_FILE)))
    throw new UsageError(`There is no journal in ${state}.`);
  return state;
}

async function changing(config: Config, flags: JournalFlags, work: Work): Promise<void> {
  checkedReason(flags.reason);
  const context = { ...(await openContext(config, logFor(flags))), reason: flags.reason };
  return work(context).finally(() => context.journal.database.close());
}

/** Records with problems are delivered, and the command then exits 1. */
export function failOnProblems(deliveries: readonly Delivered[]): void {
  if (deliveries.some(({ withProblems }) => withProblems > 0)) process.exitCode = 1;
}
