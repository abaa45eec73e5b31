/** The running service: a worker for each job, each with its own session in the journal, and the status page. */
import { EventEmitter, setMaxListeners } from "node:events";
import cron from "node-cron";
import { messageOf } from "../errors.js";
import { unpark } from "../recovery/health.js";
import type { Context } from "./context.js";
import { jobsOf } from "./jobs.js";
import { bePresent } from "./status/presence.js";
import { serveStatus } from "./status/routes.js";
import { takeTurns } from "./turns.js";
import { Worker } from "./worker.js";

export interface Running {
  /** Of the status page, unless `http` is false. */
  readonly url: string | undefined;
  /** Finishes each batch in hand, and logs off. */
  stop(): Promise<void>;
}

const LONGEST_SILENCE_MS = 1200;

export async function startRunning(context: Context): Promise<Running> {
  const { config, journal } = context;
  const jobs = await jobsOf(context);
  const workers = jobs.map(
    (job) => new Worker({ ...context, journal: { ...journal, database: journal.database.session() } }, job),
  );
  const stopping = new AbortController();
  const { signal } = stopping;
  setMaxListeners(0, signal);
  // Another try can lock an account at DTC, but does no harm to a consumer.
  await journal.database.transaction(async (sql) => {
    for (const { worker } of jobs) if (worker.startsWith("consumer ")) await unpark(sql, worker);
  });
  const trouble = (): string | undefined =>
    signal.aborted ? "It is stopping." : workers.flatMap(({ untold }) => (untold ? [messageOf(untold)] : []))[0];
  const server = config.http ? await serveStatus(context, config.http, trouble) : undefined;
  const presence = await bePresent(context, signal);

  // node-cron only wakes the workers, so a run that it drops costs a second. The journal says what is due.
  const clock = new EventEmitter().setMaxListeners(0);
  const tick = (): void => {
    silence.refresh();
    clock.emit("tick");
  };
  // When the clock is put back, node-cron sleeps until it has caught up. A timer pays no heed to the clock.
  const silence = setTimeout(tick, LONGEST_SILENCE_MS);
  const task = cron.schedule("* * * * * *", tick, { timezone: "UTC", suppressMissedWarning: true });
  const loops = workers.map(async (worker) => {
    await takeTurns(worker, clock, signal);
    await worker.job.close?.();
    if (worker.context.journal.database !== journal.database) await worker.context.journal.database.close();
  });
  return {
    url: server?.url,
    async stop(): Promise<void> {
      stopping.abort();
      await task.destroy();
      clearTimeout(silence);
      await Promise.allSettled([...loops, presence.ended]);
      await server?.close();
    },
  };
}
