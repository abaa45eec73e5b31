/** Everything that the service does, as jobs. */
import type { SourceConfig } from "../config/schema.js";
import type { Consumer } from "../delivery/feed/feed.js";
import { CutoffError } from "../mdh/reasons.js";
import { Cron } from "../pickup/cron.js";
import { isBehind } from "../recovery/cursors.js";
import { isFileAhead } from "../recovery/files/ahead.js";
import { workerName } from "../recovery/health.js";
import { releaseHeld } from "../recovery/messages/held.js";
import { forgetAcknowledgements } from "./alarms/acknowledge.js";
import type { Chore } from "./alarms/chores.js";
import { deliverHeld } from "./consumers/deliver.js";
import { checkSpelling } from "./consumers/functions.js";
import { consumerFor } from "./consumers/kinds.js";
import { prune } from "./consumers/retention.js";
import type { Context } from "./context.js";
import { isAwaited, raiseAlarms, readPickups } from "./intake/pickups.js";
import { pickUp, sourceWorker } from "./intake/sources.js";
import { logActs } from "./journal/audit.js";
import { notifierJob } from "./notify/job.js";
import { matchAnswers } from "./sending/answers.js";
import { canSend } from "./sending/destinations.js";
import { isOutboxDue, sendQueued } from "./sending/send.js";
import { raiseOutboxAlarms } from "./sending/status.js";
import { logJournalAlarms } from "./status/journal-alarms.js";
import type { Job } from "./worker.js";

const IDLE_SFTP_SECONDS = 900;
/** Each turn of a consumer that has a folder makes a file. */
const BETWEEN_FILES_MS = 200;

/** Also true if the clock has been put back. */
function hasPassed(seconds: number, { now }: Context, last: Date): boolean {
  return Math.abs(now().getTime() - last.getTime()) >= seconds * 950;
}

function every(seconds: number, worker: Chore, work: Job["work"]): Job {
  return { worker, isDue: (context, last) => hasPassed(seconds, context, last), work };
}

function sourceJob(source: SourceConfig): Job {
  const cron = source.kind !== "mq" && source.cron !== undefined ? new Cron(source.cron) : undefined;
  let looked = new Date(0);
  let closed = false;
  return {
    ...sourceWorker(source),
    async isDue(context, last): Promise<boolean> {
      if (source.kind === "mq") return true;
      if (cron) return cron.isDue(last, context.now());
      if (!hasPassed(source.pollSeconds, context, last)) return false;
      if (source.kind !== "sftp" || !source.functions || hasPassed(IDLE_SFTP_SECONDS, context, last)) return true;
      if (!hasPassed(5, context, looked)) return false;
      const awaited = (await readPickups(context)).some((each) => each.source === source.name && isAwaited(each));
      if (!awaited) looked = context.now();
      return awaited;
    },
    async work(context, signal, well): Promise<void> {
      try {
        await pickUp(context, source, { signal, follow: well });
        closed = false;
      } catch (error) {
        if (!(error instanceof CutoffError)) throw error;
        if (!closed) context.log.info(`${source.name}: ${error.message}`, { source: source.name });
        closed = true;
      }
    },
  };
}

function consumerJob(consumer: Consumer, config?: { name: string; gatherSeconds?: number; path?: string }): Job {
  const { name } = consumer;
  const gather = config?.gatherSeconds;
  return {
    worker: workerName("consumer", name),
    config,
    eager: true,
    restMs: config?.path === undefined ? undefined : BETWEEN_FILES_MS,
    async isDue(context, last): Promise<boolean> {
      const { database } = context.journal;
      // A turn with nothing to deliver finishes what a node that died had committed.
      if (hasPassed(Math.max(5, gather ?? 0), context, last)) return true;
      // Messages are left to gather, so that each does not get a file of its own.
      if (gather && !hasPassed(gather, context, last)) return isFileAhead(database, name);
      return isBehind(database, name);
    },
    work: async (context, signal) => void (await deliverHeld(context, consumer, { signal })),
    close: async () => consumer.close?.(),
  };
}

function outboxJob(source: SourceConfig): Job {
  return {
    worker: workerName("outbox", source.name),
    config: source,
    isDue: (context, last) => isOutboxDue(context, source, last),
    work: (context) => sendQueued(context, source),
  };
}

export async function jobsOf(context: Context): Promise<Job[]> {
  const { config, handlers } = context;
  await checkSpelling(context);
  return [
    ...config.sources.map(sourceJob),
    ...config.sources.filter(canSend).map(outboxJob),
    ...(await Promise.all(config.consumers.map(async (each) => consumerJob(await consumerFor(each), each)))),
    ...handlers.map((each) => consumerJob(each)),
    every(1, "answers", matchAnswers),
    every(10, "alarms", async (context) => {
      await releaseHeld(context.journal.database);
      await raiseAlarms(context);
      await logJournalAlarms(context);
      await forgetAcknowledgements(context);
    }),
    every(10, "outbox alarms", raiseOutboxAlarms),
    ...(await Promise.all(config.notify.map(notifierJob))),
    every(10, "audit", logActs),
    every(3600, "retention", async (context, signal) => void (await prune(context, signal))),
  ];
}
