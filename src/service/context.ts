import type { Layout } from "../codec/layout.js";
import { defineLayout } from "../codec/layout.js";
import { copybooksOf } from "../config/copybooks.js";
import type { Config } from "../config/schema.js";
import { stateOf } from "../config/state.js";
import type { Consumer } from "../delivery/feed.js";
import type { Log } from "../log.js";
import type { Journal } from "../recovery/journal.js";
import { openJournal } from "../recovery/journal.js";
import { saveLayout, savedLayouts } from "../recovery/layouts.js";

/** What every piece of the service's work is handed. */
export interface Context {
  readonly config: Config;
  readonly journal: Journal;
  /** Consumers that a program has given. */
  readonly handlers: readonly Consumer[];
  readonly log: Log;
  readonly now: () => Date;
}

export async function openContext(config: Config, log: Log, layouts: readonly Layout[] = []): Promise<Context> {
  const own = [...(await copybooksOf(config)), ...layouts.map(defineLayout)];
  const journal = await openJournal(stateOf(config), config.takeoverSeconds * 1000);
  try {
    const saved = own.length > 0 ? (await savedLayouts(journal.database)).map((each) => JSON.stringify(each)) : [];
    for (const layout of own.filter((each) => !saved.includes(JSON.stringify(each))))
      await journal.database.transaction((sql) => saveLayout(sql, layout));
  } catch (error) {
    await journal.database.close();
    throw error;
  }
  return { config, journal, handlers: [], log, now: () => new Date() };
}
