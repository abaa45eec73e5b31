import type { Layout } from "../codec/layout.js";
import { copybooksOf } from "../config/copybooks.js";
import type { Config } from "../config/schema.js";
import { stateOf } from "../config/state.js";
import type { Consumer } from "../delivery/feed/feed.js";
import type { Log } from "../log.js";
import { MOVED } from "../recovery/integrity/seal.js";
import type { Journal, Opening } from "../recovery/journal.js";
import { lookAt, openJournal } from "../recovery/journal.js";
import { saveLayout, savedLayouts } from "../recovery/layouts.js";

/** What every piece of the service's work is handed. */
export interface Context {
  readonly config: Config;
  readonly journal: Journal;
  /** Consumers that a program has given. */
  readonly handlers: readonly Consumer[];
  readonly log: Log;
  readonly now: () => Date;
  /** Why a person has asked for this work, for the audit log. */
  readonly reason?: string | undefined;
}

const openingOf = ({ takeoverSeconds, sources }: Config): Opening => ({ takeoverMs: takeoverSeconds * 1000, sources });

const contextOf = (config: Config, journal: Journal, log: Log): Context => ({
  config,
  journal,
  handlers: [],
  log,
  now: () => new Date(),
});

/** It stores no layouts: work that takes in or delivers calls `keepLayouts` first. */
export async function openContext(config: Config, log: Log): Promise<Context> {
  return contextOf(config, await openJournal(stateOf(config), openingOf(config)), log);
}

/** Writes nothing. The config's copybooks are used, and not stored. */
export async function lookWith<T>(
  config: Config,
  log: Log,
  work: (context: Context) => Promise<T>,
  glance: boolean = false,
): Promise<T> {
  const trialLayouts = await copybooksOf(config);
  return lookAt(stateOf(config), { ...openingOf(config), glance }, (journal) => {
    if (journal.moved) log.warn(`${MOVED} What is here is out of date.`);
    return work(contextOf(config, { ...journal, trialLayouts }, log));
  });
}

/** Stores those that are new, changed or damaged. */
export async function keepLayouts({ journal: { database } }: Context, layouts: readonly Layout[]): Promise<void> {
  const saved = layouts.length > 0 ? (await savedLayouts(database)).map((each) => JSON.stringify(each)) : [];
  for (const layout of layouts.filter((each) => !saved.includes(JSON.stringify(each))))
    await database.transaction((sql) => saveLayout(sql, layout));
}
