import { setTimeout as sleep } from "node:timers/promises";
import { NotNowError, UnavailableError } from "./errors.js";

/** Waits that double up to a cap. Each is cut by up to half at random, so that those who failed together do not return together. */
export class Backoff {
  failures = 0;

  constructor(
    private readonly firstMs: number,
    private readonly capMs: number,
  ) {}

  /** Counts a failure, and gives the time to wait after it. */
  next(): number {
    return Math.round(Math.min(this.capMs, this.firstMs * 2 ** this.failures++) * (1 - Math.random() / 2));
  }

  reset(): void {
    this.failures = 0;
  }
}

/** Ends early, and quietly, when the signal fires. */
export async function pause(ms: number, signal?: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

export interface Retries {
  /** A figure that rises when a try has got something done. Tries are counted, and timed, from the last that did. */
  progress(): number;
  onRetry(error: UnavailableError): void;
  readonly signal?: AbortSignal | undefined;
  readonly firstMs?: number | undefined;
}

const TRIES = 5;
const PATIENCE_MS = 45_000;

/** A few quick tries at work whose other side is away. Longer outages are for the caller to wait out. */
export async function withRetries<T>(work: () => Promise<T>, retries: Retries): Promise<T> {
  const { signal, firstMs = 250 } = retries;
  const backoff = new Backoff(firstMs, 4000);
  for (let since = performance.now(); ;) {
    const before = retries.progress();
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof UnavailableError) || error instanceof NotNowError || signal?.aborted) throw error;
      if (retries.progress() > before) {
        backoff.reset();
        since = performance.now();
      }
      const wait = Math.max(backoff.next(), error.retryAfterMs ?? 0);
      if (backoff.failures >= TRIES || performance.now() + (error.retryAfterMs ?? 0) - since > PATIENCE_MS) throw error;
      retries.onRetry(error);
      await pause(wait, signal);
      if (signal?.aborted) throw error;
    }
  }
}
