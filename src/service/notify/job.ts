/** A notifier's turn: queue what has changed, and send the queue. At least once, since a node may die as it sends. */
import type { NotifierConfig } from "../../config/notify.js";
import { messageOf } from "../../errors.js";
import type { Standing } from "../alarms/acknowledge.js";
import { standingAlarms } from "../alarms/acknowledge.js";
import { KINDS } from "../alarms/kinds.js";
import type { Context } from "../context.js";
import type { Job } from "../worker.js";
import type { Change } from "./changes.js";
import { changesSince, toldAfter } from "./changes.js";
import { noticesOf } from "./compose.js";
import { notifierFor } from "./kinds.js";
import type { Ledger } from "./ledger.js";
import { notifierWorker, readLedger, saveLedger } from "./ledger.js";

const LOOK_EVERY_MS = 5000;
/** A tick of the scheduler may come this early. */
const SLACK_MS = 250;
/** Changes that never stop coming are sent after this many times `gatherSeconds`. */
const LONGEST_GATHERING = 12;
/** Past this nothing is queued, and what has changed meanwhile is sent as one when there is room. */
const MOST_QUEUED = 20;

const UNREADABLE: Standing = {
  id: "journal:unreadable",
  trouble: "journal",
  message: "",
  summary: "Alarms cannot be worked out from the journal, so no other is sent. The log gives the error.",
  acknowledged: undefined,
};

/**
 * Holds changes back until they have stopped coming, so that they go as one, and a stumble is not sent at all. A critical
 * alarm waits only for others like it.
 */
class Gathering {
  #seen: { key: string; first: number; last: number } | undefined;

  constructor(private readonly quietMs: number) {}

  isOver(changes: readonly Change[], now: number): boolean {
    const urgent = changes.filter(
      ({ event, alarm }) => event === "raised" && KINDS[alarm.trouble].severity === "critical",
    );
    const key = JSON.stringify(
      (urgent.length > 0 ? urgent : changes).map(({ event, alarm }) => [
        event,
        alarm.id,
        alarm.trouble,
        alarm.spell,
        alarm.newest,
      ]),
    );
    const { first = now, last = now } = this.#seen ?? {};
    const seen = { key, first, last: key === this.#seen?.key ? last : now };
    const since = (time: number): number => Math.abs(now - time) + SLACK_MS;
    const isOver = since(seen.last) >= this.quietMs || since(first) >= this.quietMs * LONGEST_GATHERING;
    this.#seen = changes.length > 0 && !isOver ? seen : undefined;
    return changes.length > 0 && isOver;
  }
}

export async function notifierJob(config: NotifierConfig): Promise<Job> {
  const { name, severity, gatherSeconds } = config;
  const notifier = await notifierFor(config);
  const gathering = new Gathering(gatherSeconds * 1000);
  const lookEvery = Math.min(LOOK_EVERY_MS, gatherSeconds * 1000) - SLACK_MS;
  /** Keeps a journal that cannot be written from making it go again and again. */
  let sent: { id: string; shortfall: string | null } | undefined;

  async function changesFor(context: Context, { told }: Ledger, now: Date): Promise<Change[]> {
    try {
      const standing = (await standingAlarms(context)).filter(({ id }) => id !== `notifier:${name}`);
      return changesSince(told, standing, severity, now);
    } catch (error) {
      // Silence would pass for all being well. Nothing is known of the other alarms, so none is cleared.
      if (told.some(({ id }) => id === UNREADABLE.id)) return [];
      context.log.error(`Alarms cannot be worked out: ${messageOf(error)}`, { notifier: name, alarm: "journal" });
      return changesSince([], [UNREADABLE], severity, now);
    }
  }

  async function look(context: Context, ledger: Ledger): Promise<Ledger> {
    const now = context.now();
    const changes = await changesFor(context, ledger, now);
    if (!gathering.isOver(changes, now.getTime())) return ledger;
    const [told, queue] = [toldAfter(ledger.told, changes), [...ledger.queue, ...noticesOf(changes, now)]];
    return saveLedger(context.journal.database, name, { ...ledger, told, queue });
  }

  return {
    worker: notifierWorker(name),
    isDue: ({ now }, last) => Math.abs(now().getTime() - last.getTime()) >= lookEvery,
    async work(context, signal): Promise<void> {
      const { journal, log, now } = context;
      let ledger = await readLedger(journal.database, name);
      if (ledger.queue.length < MOST_QUEUED) ledger = await look(context, ledger);
      for (const notice of ledger.queue) {
        if (signal.aborted) return;
        if (sent?.id !== notice.id) sent = { id: notice.id, shortfall: (await notifier.send(notice)) ?? null };
        const after = { queue: ledger.queue.slice(1), lastSent: now().toISOString(), shortfall: sent.shortfall };
        ledger = await saveLedger(journal.database, name, { ...ledger, ...after });
        log.info(`${name} has been told: ${notice.subject}`, { notifier: name, notification: notice.id });
      }
    },
  };
}
