import type { Layout } from "../codec/layout.js";
import { defineLayout } from "../codec/layout.js";
import type { Journal } from "../recovery/journal.js";
import { openJournal } from "../recovery/journal.js";
import { saveLayout } from "../recovery/layouts.js";
import type { Config } from "./config-schema.js";
import type { Log } from "../log.js";

/** What every piece of the service's work is handed. */
export interface Context {
  readonly config: Config;
  readonly journal: Journal;
  readonly log: Log;
  readonly now: () => Date;
}

export async function openContext(config: Config, log: Log, layouts: readonly Layout[] = []): Promise<Context> {
  layouts.forEach(defineLayout);
  const journal = await openJournal(config.state);
  for (const layout of layouts) await journal.database.transaction((sql) => saveLayout(sql, layout));
  return { config, journal, log, now: () => new Date() };
}
