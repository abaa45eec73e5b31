import { describe, expect, it, vi } from "vitest";
import { UnavailableError } from "../../src/errors.js";
import { Cron } from "../../src/pickup/cron.js";
import { startRunning } from "../../src/service/runner.js";
import { Worker } from "../../src/service/worker.js";
import { testContext } from "../support/context.js";
import { afterTest } from "../support/scratch.js";

describe("a clock that is put back", () => {
  /** Gives a job a turn at each time of day, and says at which of them it worked. */
  async function turns(times: string[], { failure = undefined, isDue = () => true }) {
    const { context, setTime } = await testContext();
    const worked = [];
    const work = async () => {
      if (worked.push(context.now().toISOString().slice(11, 19)) === 1 && failure) throw failure;
    };
    const worker = new Worker(context, { worker: "source a", isDue, work });
    for (const time of times) await (setTime(`2026-12-18T${time}Z`), worker.turn(new AbortController().signal));
    return worked;
  }

  it("ends a wait after a failure", async () => {
    expect(await turns(["15:00:00", "15:00:00", "12:00:00"], { failure: new UnavailableError("Away.") })).toEqual([
      "15:00:00",
      "12:00:00",
    ]);
  });

  it("makes a wait that the other side asked for no longer", async () => {
    const failure = new UnavailableError("Busy.", 60_000);
    expect(await turns(["15:00:00", "12:00:00", "12:00:59", "12:01:00"], { failure })).toEqual([
      "15:00:00",
      "12:01:00",
    ]);
  });

  it("keeps a cron to its times", async () => {
    const isDue = ({ now }, last) => new Cron("*/10 * * * *").isDue(last, now());
    expect(await turns(["15:00:00", "12:01:00", "12:05:00", "12:10:00", "12:11:00"], { isDue })).toEqual([
      "15:00:00",
      "12:01:00",
      "12:10:00",
    ]);
  });

  it("does not keep the workers from being woken", async () => {
    const { context } = await testContext({ http: false, consumers: [] });
    const asked = vi.fn(context.now);
    const running = await startRunning({ ...context, now: asked });
    afterTest(() => running.stop());
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() - 3_600_000 });
    afterTest(() => vi.useRealTimers());
    await new Promise((resolve) => setTimeout(resolve, 1100));
    asked.mockClear();
    await vi.waitUntil(() => asked.mock.calls.length > 0, { timeout: 20_000 });
  });
});
