import { UsageError } from "../errors.js";
import type { Database, Sql } from "./database.js";
import type { SourceFacts, Step } from "./formats/step.js";
import { whileUnsealed } from "./integrity/seal.js";
import { placeSources } from "./placing.js";

/**
 * Step N takes a journal from format N - 1 to format N. Once released, a step never changes:
 * a new format is a new step, with a test that opens a journal of every earlier one.
 */
const STEPS: readonly (() => Promise<Step>)[] = [
  async () => (await import("./formats/format-1.js")).format1,
  async () => (await import("./formats/format-2.js")).format2,
];

export async function isCurrent(database: Database): Promise<boolean> {
  return (await database.formatVersion(database)) === STEPS.length;
}

/** Part of the caller's transaction. */
export async function migrate(
  database: Database,
  sql: Sql,
  sources: readonly SourceFacts[],
  to: number = STEPS.length,
): Promise<void> {
  const version = await database.formatVersion(sql);
  const newest = Math.max(version, to);
  if (newest > STEPS.length) {
    throw new UsageError(
      `The journal has format ${newest}, and this dtclink reads up to ${STEPS.length}. Upgrade dtclink.`,
    );
  }
  await whileUnsealed(sql, database.dialect, async () => {
    for (const load of STEPS.slice(version, to)) await (await load())(sql, database.dialect, sources);
    if (to === STEPS.length) await placeSources(sql, sources);
  });
  await database.setFormatVersion(sql, to);
}
