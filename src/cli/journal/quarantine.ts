import { join, resolve } from "node:path";
import { stateOf } from "../../config/state.js";
import { UsageError } from "../../errors.js";
import { readBytes } from "../../recovery/contents.js";
import type { Sql } from "../../recovery/database.js";
import { JOURNAL_FILE } from "../../recovery/database.js";
import { DamageError, describeDamage } from "../../recovery/integrity/damage.js";
import type { Quarantined } from "../../recovery/quarantine.js";
import { closeQuarantined, findQuarantined, isItemSound, itemAt, listQuarantine } from "../../recovery/quarantine.js";
import { deliveryFromHere } from "../../service/consumers/problems.js";
import type { Context } from "../../service/context.js";
import { releaseItem, retryItem } from "../../service/intake/retry.js";
import { announce, audited } from "../../service/journal/audit.js";
import type { JournalFlags } from "../flags.js";
import { print, printJsonLines, table, writeData } from "../output.js";
import { amendJournal, failOnProblems, glanceAtJournal, tendJournal } from "../with-journal.js";
import type { IngestFlags } from "./ingest.js";
import { ingestOptions } from "./ingest.js";

/** Where the bytes lie is the journal's own business. */
function visible(item: Quarantined): Omit<Quarantined, "content" | "sound"> {
  const { id, kind, source, region, name, reason, details, receivedAt, size, sha256, closedAt, outcome } = item;
  return { id, kind, source, region, name, reason, details, receivedAt, size, sha256, closedAt, outcome };
}

async function find(sql: Sql, id: number): Promise<Quarantined> {
  const item = await findQuarantined(sql, id);
  if (!item) throw new UsageError(`Quarantine has no item ${id}. \`dtclink quarantine list\` shows what it has.`);
  return item;
}

export function list(flags: JournalFlags & { all?: boolean }): Promise<void> {
  return glanceAtJournal(flags, async ({ journal, log }) => {
    const items = await listQuarantine(journal.database, flags.all ?? false);
    if (flags.json) return printJsonLines(items.map(visible));
    if (items.length === 0) return log.info("Nothing is in quarantine.");
    const rows = items.map((item) => [item.id, item.receivedAt, item.source, item.outcome ?? "open", item.reason]);
    return print(table([["Item", "Received", "Source", "State", "Reason"], ...rows]));
  });
}

export function show(id: number, flags: JournalFlags & { output?: string }): Promise<void> {
  return (flags.output === undefined ? glanceAtJournal : tendJournal)(flags, async (context) => {
    const item = await find(context.journal.database, id);
    if (flags.output !== undefined) return save(context, item, flags.output, flags);
    if (flags.json) return printJsonLines([visible(item)]);
    return print(
      table(
        Object.entries({ ...visible(item), details: JSON.stringify(item.details) }).filter(
          ([, value]) => value !== null,
        ),
      ),
    );
  });
}

async function save(context: Context, item: Quarantined, output: string, flags: JournalFlags): Promise<void> {
  const { database } = context.journal;
  if (!(await isItemSound(database, item))) throw new DamageError(describeDamage(itemAt(item.id)));
  const journal = join(stateOf(context.config), JOURNAL_FILE);
  // This begins once the output is open, and gives no byte until the act is written down.
  async function* bytes(): AsyncGenerator<Uint8Array> {
    const to = output === "-" ? "standard output" : resolve(output);
    await announce(context, { act: "view bytes", subject: `quarantine item ${item.id}`, details: { to } });
    yield* readBytes(database, item.content);
  }
  return writeData(bytes(), output, [journal, `${journal}-wal`, flags.config ?? "dtclink.yaml"]);
}

export function retry(id: number, flags: IngestFlags & { controlNumber?: string }): Promise<void> {
  return amendJournal(flags, async (context) => {
    const options = { ...(await ingestOptions(flags)), controlNumber: flags.controlNumber };
    const item = await find(context.journal.database, id);
    const deliver = await deliveryFromHere(context, item.source);
    const taken = await retryItem(context, item, options);
    failOnProblems(await deliver());
    if (!taken) process.exitCode = 1;
  });
}

export function release(id: number, flags: JournalFlags): Promise<void> {
  return amendJournal(flags, async (context) => {
    const item = await find(context.journal.database, id);
    const deliver = await deliveryFromHere(context, item.source);
    await releaseItem(context, item);
    context.log.info(`Item ${id} is released.`);
    failOnProblems(await deliver());
  });
}

export function dismiss(id: number, flags: JournalFlags): Promise<void> {
  return tendJournal(flags, async (context) => {
    await audited(context, async (sql, note) => {
      if ((await find(sql, id)).closedAt !== null) return;
      await closeQuarantined(sql, id, "dismissed", context.now().toISOString());
      await note({ act: "dismiss", subject: `quarantine item ${id}` });
    });
    context.log.info(`Item ${id} is closed. Its bytes are kept.`);
  });
}
