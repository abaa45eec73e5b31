/** When a worker takes its turns: at each tick of the clock and, if it is eager, as soon as a commit is announced. */
import type { EventEmitter } from "node:events";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { Backoff, pause } from "../backoff.js";
import type { Worker } from "./worker.js";

const FIRST_LOCK_WAIT_MS = 10;
const LONGEST_LOCK_WAIT_MS = 1000;

export async function takeTurns(worker: Worker, clock: EventEmitter, signal: AbortSignal): Promise<void> {
  const { eager, restMs } = worker.job;
  const lockWaits = new Backoff(FIRST_LOCK_WAIT_MS, LONGEST_LOCK_WAIT_MS);
  let hasNews = false;
  let wake = (): void => undefined;
  const onTick = (): void => wake();
  const onNews = (): void => {
    hasNews = true;
    lockWaits.reset();
    wake();
  };
  const unwatch = eager ? worker.context.journal.database.watch(onNews) : undefined;
  clock.on("tick", onTick);
  signal.addEventListener("abort", onTick);
  while (!signal.aborted) {
    const isWorkLikely = hasNews;
    // Cleared before the journal is read, so that a commit which the turn has missed brings another turn.
    hasNews = false;
    await worker.turn(signal, isWorkLikely);
    if (restMs && worker.outcome === "worked") await pause(restMs, signal);
    if (!hasNews && !signal.aborted) {
      // The holder of the lock may be a command that has made its last read, and it tells nobody when it lets go.
      const retry = eager && worker.outcome === "locked out" ? setTimeout(onTick, lockWaits.next()) : undefined;
      await new Promise<void>((resolve) => (wake = resolve));
      clearTimeout(retry);
    }
    // Whoever has committed goes first, to send DTC's acknowledgement.
    await yieldTurn();
  }
  unwatch?.();
  clock.off("tick", onTick);
  signal.removeEventListener("abort", onTick);
}
