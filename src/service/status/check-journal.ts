/** What only the journal can say of a config. Nothing is made or written. */
import type { Config } from "../../config/schema.js";
import { stateOf } from "../../config/state.js";
import { messageOf } from "../../errors.js";
import type { Log } from "../../log.js";
import { workerName } from "../../recovery/health.js";
import { isPostgres } from "../../recovery/journal.js";
import { checkFunctions } from "../consumers/functions.js";
import type { Context } from "../context.js";
import { lookWith } from "../context.js";
import { whyParked } from "../health/parked.js";

export interface Findings {
  /** Each parked worker, such as `consumer hook`, and what it was refused with. */
  readonly parked: Map<string, string>;
  readonly warnings: string[];
}

async function look(context: Context, { parked, warnings }: Findings): Promise<void> {
  const { sources, consumers } = context.config;
  const workers = [
    ...sources.map((config) => ({ worker: workerName("source", config.name), config })),
    ...sources.map((config) => ({ worker: workerName("outbox", config.name), config })),
    ...consumers.map((config) => ({ worker: workerName("consumer", config.name), config })),
  ];
  for (const each of workers) {
    const why = await whyParked(context.journal.database, each);
    if (why !== undefined) parked.set(each.worker, why);
  }
  // It is only a warning, since a program may yet store a layout of that name.
  for (const { name, functions } of consumers)
    await checkFunctions(context, `Consumer ${name}`, functions).catch((error) => warnings.push(messageOf(error)));
}

/** `offline` leaves a journal in PostgreSQL alone. */
export async function checkAgainstJournal(config: Config, log: Log, offline: boolean): Promise<Findings> {
  const findings: Findings = { parked: new Map(), warnings: [] };
  if (offline && (typeof config.state !== "string" || isPostgres(stateOf(config)))) return findings;
  try {
    await lookWith(config, log, (context) => look(context, findings), true);
  } catch (error) {
    findings.warnings.push(`Whether anything is parked is not known. ${messageOf(error)}`);
  }
  return findings;
}
