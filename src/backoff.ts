import { setTimeout as sleep } from "node:timers/promises";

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
