/** Does one job when it is due, under its lock, and sees that a failure harms nothing else. */
import { Backoff } from "../backoff.js";
import { RefusedError, UsageError, messageOf } from "../errors.js";
import type { Health } from "../recovery/health.js";
import { healthOf } from "../recovery/health.js";
import type { Context } from "./context.js";
import type { Named } from "./health/note.js";
import { digestOf, noteFailure, noteSuccess } from "./health/note.js";

export interface Job extends Named {
  /** Looked at as soon as a commit is announced, and not only when the scheduler is woken. */
  readonly eager?: boolean;
  /** How long an eager job is left alone after it has worked, so that what comes meanwhile is done together. */
  readonly restMs?: number | undefined;
  /** `last` is when its latest good turn began, on any node. */
  isDue(context: Context, last: Date): boolean | Promise<boolean>;
  /** Work that goes on for ever calls `well` now and then. */
  work(context: Context, signal: AbortSignal, well: () => Promise<void>): Promise<void>;
  close?(): Promise<void>;
}

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 30_000;
/** An idle service does not write more often than this. */
const NOTE_EVERY_MS = 10_000;
/** Another node's clock may be this far ahead. A time further off means that ours has been put back. */
const SKEW_MS = 2000;

export class Worker {
  /** The last failure, while the journal itself could not be told of it. */
  untold: unknown;
  /** How its last turn went. It is locked out when another holds its lock. */
  outcome: "idle" | "locked out" | "worked" = "idle";
  readonly #backoff = new Backoff(FIRST_WAIT_MS, LONGEST_WAIT_MS);
  #delayed = { from: 0, until: 0 };
  #putBack: { noted: number; by: number } | undefined;
  #last = 0;
  #noted = 0;

  constructor(
    readonly context: Context,
    readonly job: Job,
  ) {}

  /** It never throws. When work is likely, it takes the lock without first asking whether any is due. */
  async turn(signal: AbortSignal, isWorkLikely: boolean = false): Promise<void> {
    const { context, job } = this;
    const now = context.now().getTime();
    this.outcome = "idle";
    // A clock that has been put back ends the wait, which would otherwise last until it had caught up.
    if (now >= this.#delayed.from && now < this.#delayed.until) return;
    try {
      // A refusal that was never written down would let the password be tried again.
      if (this.untold) await noteFailure(context, job, this.untold);
      this.untold = undefined;
      if (!isWorkLikely && !(await this.#isDue())) return;
      const lock = await context.journal.database.tryLock(job.worker);
      if (!lock) return void (this.outcome = "locked out");
      try {
        if (await this.#isDue()) await this.#work(signal);
      } finally {
        await lock.release();
      }
    } catch (error) {
      if (!(this.untold instanceof RefusedError)) this.untold = error;
      this.#delay(error);
    }
  }

  async #isDue(): Promise<boolean> {
    const { context, job } = this;
    const health: Partial<Health> = (await healthOf(context.journal.database, job.worker)) ?? {};
    if (health.parked === digestOf(job) || this.#isAskedToWait(health)) return false;
    const ifPast = (time: number): number => (time <= context.now().getTime() + SKEW_MS ? time : 0);
    this.#last = ifPast(this.#last);
    if (!health.error)
      return job.isDue(context, new Date(Math.max(this.#last, ifPast(Date.parse(health.lastSuccess ?? "")))));
    this.#noted = 0;
    return true;
  }

  /** If the clock has been put back since the other side asked for a wait, that is counted from when this was seen. */
  #isAskedToWait({ retryAt, notedAt }: Partial<Health>): boolean {
    if (!retryAt) return false;
    const [now, noted] = [this.context.now().getTime(), Date.parse(notedAt ?? "")];
    if (noted - SKEW_MS > now && (this.#putBack?.noted !== noted || now < noted - this.#putBack.by))
      this.#putBack = { noted, by: noted - now };
    return now < Date.parse(retryAt) - (this.#putBack?.noted === noted ? this.#putBack.by : 0);
  }

  async #work(signal: AbortSignal): Promise<void> {
    const { context, job } = this;
    const well = async (at: Date = context.now()): Promise<void> => {
      if (this.#backoff.failures > 0) context.log.info(`${job.worker} is working again.`, { worker: job.worker });
      this.#backoff.reset();
      this.#last = at.getTime();
      if (Math.abs(this.#last - this.#noted) < NOTE_EVERY_MS) return;
      await noteSuccess(context, job, at);
      this.#noted = this.#last;
    };
    const began = context.now();
    this.outcome = "worked";
    try {
      await job.work(context, signal, well);
      if (!signal.aborted) await well(new Date(Math.max(began.getTime(), this.#last)));
    } catch (error) {
      if (signal.aborted && !(error instanceof RefusedError)) return;
      await noteFailure(context, job, error).catch(() => (this.untold = error));
      this.#delay(error);
    }
  }

  #delay(error: unknown): void {
    const { context, job } = this;
    const { worker } = job;
    if (error instanceof RefusedError) {
      const advice = `It is parked until its config changes, or \`dtclink resume ${worker.split(" ")[1]}\`.`;
      return context.log.error(`${worker}: ${error.message} ${advice}`, { worker, alarm: "parked" });
    }
    const wait = Math.max(this.#backoff.next(), error instanceof UsageError ? LONGEST_WAIT_MS : 0);
    const from = context.now().getTime();
    this.#delayed = { from, until: from + wait };
    context.log[error instanceof UsageError ? "error" : "warn"](
      `${worker}: ${messageOf(error)} It will be tried again.`,
      { worker },
    );
  }
}
