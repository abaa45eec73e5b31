/** The outbox reads the journal like any consumer, so an answer is matched whichever source brought it. */
import { endPosition, findCursor, forgetCursor, readCursor, writeCursor } from "../../recovery/cursors.js";
import { workerName } from "../../recovery/health.js";
import type { DamageError } from "../../recovery/integrity/damage.js";
import { withLock } from "../../recovery/journal.js";
import { hasSubmissions, unadoptedSubmissions } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";
import { canSend } from "./destinations.js";

/** No consumer in a config can have this name. */
export const OUTBOX = "(outbox)";

/** Starts the cursor's memo while an adoption has answers to read again. */
const REREAD = "reread ";

export async function matchAnswers(context: Context): Promise<void> {
  await match(context);
}

/** Before anything is sent: an answer that has come and not been read may show that DTC has the input. */
export async function requireAnswers(context: Context): Promise<void> {
  const damage = await match(context);
  if (damage) throw damage;
}

async function match(context: Context): Promise<DamageError | undefined> {
  const { config, journal } = context;
  const { database } = journal;
  const end = await endPosition(database);
  // No answer counts twice, so a damaged cursor can start again from the oldest entry.
  if (!(await findCursor(database, OUTBOX))) await database.transaction((sql) => forgetCursor(sql, OUTBOX));
  const cursor = await readCursor(database, OUTBOX);
  const mustAdopt = cursor.memo?.startsWith(REREAD) || (await unadoptedSubmissions(database)).length > 0;
  if (cursor.entry === end.entry && cursor.record === end.record && !mustAdopt) return undefined;
  return withLock(journal, workerName("consumer", OUTBOX), async () => {
    if (mustAdopt) await (await import("./adopt.js")).adoptFormat1(context, OUTBOX, REREAD);
    // An empty outbox proves nothing where input can be sent: the journal may have been restored.
    if (config.sources.some(canSend) || (await hasSubmissions(database)))
      return (await import("./read-answers.js")).readAnswers(context, OUTBOX);
    await database.transaction((sql) => writeCursor(sql, OUTBOX, { ...end, memo: null }));
    return undefined;
  });
}
