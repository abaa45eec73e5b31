import { expect, it } from "vitest";
import { oneByOne } from "../../src/reader/one-by-one.js";

function counting(failure?: Error) {
  const state = { closed: false };
  async function* lists() {
    try {
      yield* [[1, 2, 3], [], [4], [5, 6]];
      if (failure) throw failure;
    } finally {
      state.closed = true;
    }
  }
  return { items: oneByOne(lists()), state };
}

it("keeps the order of calls that do not wait for each other", async () => {
  const { items } = counting();
  await items.next();
  const results = await Promise.all(Array.from({ length: 7 }, () => items.next()));
  expect(results.map(({ value }) => value)).toEqual([2, 3, 4, 5, 6, undefined, undefined]);
});

it("closes its source when the loop is left, and gives no more", async () => {
  const { items, state } = counting();
  for await (const item of items) if (item === 2) break;
  expect([state.closed, await items.next()]).toEqual([true, { done: true, value: undefined }]);
});

it("gives every item before its source's error", async () => {
  const given = [];
  const read = async () => {
    for await (const item of counting(new Error("cut")).items) given.push(item);
  };
  await expect(read()).rejects.toThrow("cut");
  expect(given).toEqual([1, 2, 3, 4, 5, 6]);
});
