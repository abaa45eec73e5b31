import { appendFileSync, readFileSync, readdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it } from "vitest";
import { drainInbox } from "../../src/pickup/inbox/drain.js";
import { scratch } from "../support/scratch.js";

function inbox(files, settleMs = 0) {
  const path = scratch(files);
  const taken = [];
  const drain = (also = () => {}) =>
    drainInbox({
      path,
      done: join(path, "done"),
      settleMs,
      now: () => new Date(),
      ownFolders: [],
      take: async (file) => (taken.push(`${file.name}: ${await text(file.chunks())}`), await also(), true),
      left: { has: async () => false, add: async () => {} },
      wait: () => {},
    });
  const done = () =>
    readdirSync(join(path, "done"))
      .map((name) => String(readFileSync(join(path, "done", name))))
      .sort();
  return { path, taken, drain, done };
}

it("takes finished files and moves them aside, even two of one name", async () => {
  const { path, taken, drain, done } = inbox({ a: "1", "b.part": "2", ".c": "3", "sub/d": "4" });
  await drain();
  writeFileSync(join(path, "a"), "5");
  await drain();
  await drain();
  expect([taken, done()]).toEqual([
    ["a: 1", "a: 5"],
    ["1", "5"],
  ]);
});

it("leaves a file alone while it grows", async () => {
  const { path, taken, drain } = inbox({ a: "" }, 1000);
  const writer = setInterval(() => appendFileSync(join(path, "a"), "x"), 10);
  await drain().finally(() => clearInterval(writer));
  expect(taken).toEqual([]);
  await drain();
  expect(taken).toHaveLength(1);
});

it("moves nothing until the commit", async () => {
  const { path, drain } = inbox({ a: "1" });
  await expect(drain(() => Promise.reject(new Error("full")))).rejects.toThrow("full");
  expect(readdirSync(path)).toEqual(["a"]);
});

it("does not mistake a file's replacement for the one that it took", async () => {
  const { path, taken, drain } = inbox({ a: "1", ".next": "2" });
  await drain(() => renameSync(join(path, ".next"), join(path, "a")));
  await drain();
  expect(taken).toEqual(["a: 1", "a: 2"]);
});

it("takes what a crash left on its way aside", async () => {
  const { taken, drain, done } = inbox({ ".moving/20261218T120000Z-0a0b0c-a": "1" });
  await drain();
  expect([taken, done()]).toEqual([["a: 1"], ["1"]]);
});
