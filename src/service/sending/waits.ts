/** Every wait in the outbox becomes an alarm in time. They follow from the clock, so `status` has them with no service. */
import { easternInstant, easternMinute } from "../../catalog/clock.js";
import type { SourceConfig } from "../../config/schema.js";
import { nameOf } from "../../outbound/outbox.js";
import { sentName } from "../../pickup/drop.js";
import { localFolder } from "../../pickup/local-folder.js";
import type { Submission } from "../../recovery/outbox/submissions.js";
import { perhapsUncollected } from "../../recovery/outbox/submissions.js";
import type { Context } from "../context.js";

export interface Wait {
  readonly kind: "unsent" | "uncollected" | "unacknowledged";
  readonly message: string;
}

const MINUTE_MS = 60_000;
const inNewYork = (instant: string): string => `${easternMinute(new Date(instant))}, New York time`;

/** Those of a source's files that should have been collected by now, and may not have been. */
export async function dueForCollection({ config, journal, now }: Context, source: SourceConfig): Promise<Submission[]> {
  const { collectMinutes } = config.outbound;
  if (collectMinutes === false) return [];
  const sentBefore = new Date(now().getTime() - collectMinutes * MINUTE_MS).toISOString();
  return perhapsUncollected(journal.database, source.name, sentBefore);
}

/** A local folder is looked at here. A server's is looked at by its outbox, which notes what it finds. */
export async function uncollected(context: Context): Promise<Submission[]> {
  const found: Submission[] = [];
  for (const source of context.config.sources) {
    if ((source.kind !== "folder" && source.kind !== "sftp") || source.outgoing === undefined) continue;
    const due = await dueForCollection(context, source);
    if (source.kind === "sftp") found.push(...due.filter(({ collection }) => collection === "waiting"));
    else if (due.length > 0) {
      // A node that cannot see the folder has nothing to say of it.
      const names = new Set(
        await localFolder(source.outgoing)
          .list()
          .catch(() => []),
      );
      found.push(...due.filter((each) => names.has(sentName(nameOf(each)))));
    }
  }
  return found;
}

/** What is overdue, whether or not a person has seen it. */
export async function overdueWaits(context: Context, each: Submission, isUncollected: boolean): Promise<Wait[]> {
  const { config, now } = context;
  const { state, createdAt, sentAt } = each;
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
