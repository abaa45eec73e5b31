/** Every wait in the outbox becomes an alarm in time. They follow from the clock, so `status` has them with no service. */
import { easternInstant, easternMinute } from "../../catalog/clock.js";
import type { SourceConfig } from "../../config/schema.js";
import { nameOf } from "../../outbound/outbox.js";
import { sentName } from "../../pickup/drop.js";
import { localFolder } from "../../pickup/local-folder.js";
import { workerName } from "../../recovery/health.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { findSubmission, noteFact, perhapsUncollected } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";
import { canSend } from "./destinations.js";

export interface Wait {
  readonly kind: "in doubt" | "unsent" | "uncollected" | "unacknowledged";
  readonly message: string;
}

const MINUTE_MS = 60_000;
const LONGEST_SENDING_MS = 10_000;
const inNewYork = (instant: string): string => `${easternMinute(new Date(instant))}, New York time`;

/** Those of a source's files that should have been collected by now, and may not have been. */
export async function dueForCollection({ config, journal, now }: Context, source: SourceConfig): Promise<Submission[]> {
  const { collectMinutes } = config.outbound;
  if (collectMinutes === false) return [];
  const sentBefore = new Date(now().getTime() - collectMinutes * MINUTE_MS).toISOString();
  return perhapsUncollected(journal.database, source.name, sentBefore);
}

/** A local folder is looked at here. Of one that cannot be listed, and of a server's, what was last noted stands. */
async function stillLying(source: SourceConfig, due: readonly Submission[]): Promise<Submission[]> {
  if ((source.kind !== "folder" && source.kind !== "sftp") || source.outgoing === undefined) return [];
  const folder = source.kind === "folder" && due.length > 0 ? localFolder(source.outgoing) : undefined;
  const names = await folder?.list().then(
    (all) => new Set(all),
    () => undefined,
  );
  return due.filter((each) => (names ? names.has(sentName(nameOf(each))) : each.collection === "waiting"));
}

export async function uncollected(context: Context): Promise<Submission[]> {
  const found: Submission[] = [];
  for (const source of context.config.sources.filter(canSend))
    found.push(...(await stillLying(source, await dueForCollection(context, source))));
  return found;
}

/** Notes what lies in each local folder. None is noted as collected for good, since a share may be unmounted. */
export async function noteUncollected(context: Context): Promise<void> {
  for (const source of context.config.sources.filter((each) => each.kind === "folder" && canSend(each))) {
    const due = await dueForCollection(context, source);
    const lying = new Set(await stillLying(source, due));
    for (const each of due) {
      const found = lying.has(each) ? "waiting" : null;
      if (found !== each.collection)
        await context.journal.database.transaction((sql) => noteFact(sql, each.id, "collection", found));
    }
  }
}

/** Whoever sends holds the outbox's lock, and the step that sends takes a moment. */
async function isCutOff({ journal: { database }, now }: Context, each: Submission): Promise<boolean> {
  if (now().getTime() - Date.parse(each.updatedAt) >= LONGEST_SENDING_MS) return true;
  if (await database.isLocked(workerName("outbox", each.source))) return false;
  // The sender may have finished since it was read.
  return (await findSubmission(database, each.id))?.state === "sending";
}

/** What is overdue, whether or not a person has seen it. */
export async function overdueWaits(context: Context, each: Submission, isUncollected: boolean): Promise<Wait[]> {
  const { config, now } = context;
  const { state, createdAt, sentAt } = each;
  if (state === "sending" && (await isCutOff(context, each)))
    return [{ kind: "in doubt", message: `It was submitted at ${inNewYork(createdAt)}.` }];
  const waits: Wait[] = [];
  const isUnsent = state === "queued" || state === "sending";
  if (isUnsent && now().getTime() >= Date.parse(createdAt) + config.outbound.sendMinutes * MINUTE_MS) {
    const message = `It has been in the outbox since ${inNewYork(createdAt)}. \`dtclink run\`, or the same \`submit\`, finishes it.`;
    waits.push({ kind: "unsent", message });
  }
  if (state !== "sent" || sentAt === null) return waits;
  if (isUncollected) {
    const message = `Nobody has collected its file, ${sentName(nameOf(each))}, since ${inNewYork(sentAt)}.`;
    waits.push({ kind: "uncollected", message });
  }
  if (
    each.transmissionId !== null &&
    now().getTime() >= (await acknowledgementDue(context, each, Date.parse(sentAt)))
  ) {
    const message = `DTC has not acknowledged it since ${inNewYork(sentAt)}. Ask DTC before you send it again.`;
    waits.push({ kind: "unacknowledged", message });
  }
  return waits;
}

async function acknowledgementDue(
  { config }: Context,
  { function: name, day }: Submission,
  sent: number,
): Promise<number> {
  const [{ findInputFunction }, { hoursOf }] = await Promise.all([
    import("../../outbound/functions.js"),
    import("./settings.js"),
  ]);
  const input = findInputFunction(name);
  const hours = input && hoursOf(config, input, false);
  const cutoff = hours ? easternInstant(day, hours.closes).getTime() : Infinity;
  return Math.min(sent + config.outbound.acknowledgeMinutes * MINUTE_MS, cutoff > sent ? cutoff : Infinity);
}
