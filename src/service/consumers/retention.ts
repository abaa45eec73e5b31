import { many } from "../../plural.js";
import { sweepStaged } from "../../recovery/contents.js";
import { withLock } from "../../recovery/journal.js";
import { LACK_DAYS, forgetLacks } from "../../recovery/lacking.js";
import { pruneEntries, pruneIdentities } from "../../recovery/prune.js";
import type { Context } from "../context.js";
import { matchAnswers } from "../sending/answers.js";

const DAY_MS = 86_400_000;

/** Returns how many entries were removed. */
export async function prune(context: Context, signal?: AbortSignal): Promise<number> {
  const { config, handlers, journal, log, now } = context;
  const { database } = journal;
  const ago = (days: number): string => new Date(now().getTime() - days * DAY_MS).toISOString();
  const consumers = [...config.consumers, ...handlers].map(({ name }) => name);
  const cutoffs = { records: ago(config.retention.days), identities: ago(config.retention.identityDays), consumers };
  await matchAnswers(context);
  let pruned = 0;
  for (let count; !signal?.aborted && (count = await database.transaction((sql) => pruneEntries(sql, cutoffs))) > 0;)
    pruned += count;
  await database.transaction((sql) => pruneIdentities(sql, cutoffs));
  await database.transaction((sql) => forgetLacks(sql, ago(LACK_DAYS)));
  await withLock(journal, "intake", () => sweepStaged(database));
  if (pruned > 0) log.info(`Pruned ${many(pruned, "entry")} that every consumer has passed.`, { entries: pruned });
  return pruned;
}
