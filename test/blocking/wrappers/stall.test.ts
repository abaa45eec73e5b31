import { expect, it, vi } from "vitest";
import { StallWatch } from "../../../src/blocking/wrappers/stall.js";
import { afterTest } from "../../support/scratch.js";

const after = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

async function outcomeOf(work: (watch: StallWatch) => Promise<unknown>) {
  vi.useFakeTimers();
  afterTest(() => vi.useRealTimers());
  const watch = new StallWatch();
  const outcome = watch.answer(work(watch)).catch((error) => error.message);
  await vi.advanceTimersByTimeAsync(120_000);
  expect(vi.getTimerCount()).toBe(0);
  return outcome;
}

it("gives up on work that never ends", async () =>
  expect(await outcomeOf(() => new Promise(() => undefined))).toBe("it stalled"));

it("waits for work whose input is slow", async () => {
  async function* slow() {
    for (const chunk of ["a", "b", "c"]) yield await after(30_000).then(() => chunk);
  }
  const joined = async (watch: StallWatch) => {
    let text = "";
    for await (const chunk of watch.input(slow())) text += chunk;
    return text;
  };
  expect(await outcomeOf(joined)).toBe("abc");
});
