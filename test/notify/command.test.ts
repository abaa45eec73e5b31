import { chmodSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { noticeOf, testNotice } from "../../src/service/notify/compose.js";
import { notifierOf } from "../support/notifier.js";
import { scratch } from "../support/scratch.js";

const NOTICE = noticeOf("raised", [{ id: "gap:1", trouble: "gap", summary: "A gap." }], new Date());

async function script(text: string, args = [], more = {}) {
  const folder = scratch({ "page.sh": `#!/bin/sh\n${text}\n` });
  chmodSync(join(folder, "page.sh"), 0o700);
  const notifier = await notifierOf({ name: "pager", kind: "command", run: ["./page.sh", ...args], ...more }, folder);
  return { notifier, folder, read: (name: string) => readFileSync(join(folder, name), "utf8") };
}

it("runs in the config's folder, with the notice on standard input and each argument as it is written", async () => {
  const { notifier, folder, read } = await script('cat > input; printf "%s|" "$@" > args', [
    "a b",
    "$HOME; touch x",
    "*",
  ]);
  expect(await notifier.check()).toBe(`${join(folder, "page.sh")} can be run`);
  expect(readdirSync(folder)).toEqual(["page.sh"]);
  await notifier.send(NOTICE);
  expect([JSON.parse(read("input")), read("args")]).toEqual([NOTICE, "a b|$HOME; touch x|*|"]);
});

it("fails on any status but 0, and quotes the program's words only in a test", async () => {
  const { notifier } = await script('echo "no such token $1" >&2; exit 4', ["T0KEN"]);
  await expect(notifier.send(NOTICE)).rejects.toThrow(/^\.\/page.sh exited with 4\.$/);
  await expect(notifier.send(testNotice(new Date()))).rejects.toThrow("It said: no such token T0KEN");
});

it("kills a program that outstays its time, with what it has started", async () => {
  const { notifier, read } = await script("sleep 600 & echo $! > pid; wait", [], { timeoutSeconds: 1 });
  await expect(notifier.send(NOTICE)).rejects.toThrow(/had not ended after 1 seconds/);
  const status = `/proc/${read("pid").trim()}/status`;
  const isAlive = () =>
    Promise.resolve()
      .then(() => !/^State:\s+Z/m.test(readFileSync(status, "utf8")))
      .catch(() => false);
  await expect.poll(isAlive).toBe(false);
});

it("says that a program cannot be found", async () => {
  const notifier = await notifierOf({ name: "pager", kind: "command", run: ["no-such-pager --now"] });
  await expect(notifier.check()).rejects.toThrow(/each argument is an item of its own/);
  await expect(notifier.send(NOTICE)).rejects.toThrow(/cannot be run.*ENOENT/);
});
