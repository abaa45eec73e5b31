import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { delivered } from "../../support/command.js";
import { byHand } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";
import { scratch } from "../../support/scratch.js";
import { webhook } from "../../support/webhook.js";

/** A journal with a gap, a conflict and a headerless file in quarantine, and a webhook that the service has parked. */
async function setUp() {
  const hook = await webhook([[401]]);
  const config = {
    sources: [{ name: "inbox", kind: "folder", path: "in", settleSeconds: 0 }],
    consumers: [hook.config, { name: "out", kind: "jsonl", path: "out" }],
  };
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify(config),
    file: sample("DRSPRO"),
    "r.cpy": "01 R. 05 A PIC X(11).",
  });
  const { context, receive, ingest } = await testJournal(config, cwd);
  await receive([message(1), message(3)]);
  await receive([message(1, { body: "OTHER" })]);
  await ingest(Buffer.from("no DTC file"));
  await (
    await byHand(context)
  )();
  expect(hook.requests).toHaveLength(1);
  return { hook, config, cwd, run: commandIn(cwd) };
}

it.each([
  "gaps accept 1",
  "quarantine release 1",
  "quarantine retry 2 --copybook r.cpy",
  "pickup inbox",
  "ingest file",
  "replay --from start --consumer hook",
])("%s posts nothing to a parked webhook, says so, and exits 0", async (line) => {
  const { hook, run } = await setUp();
  expect(await run(line)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/hook is parked.*dtclink resume hook/),
  });
  expect(hook.requests).toHaveLength(1);
});

it("delivers to the others meanwhile, and all that waited once it is resumed", async () => {
  const { hook, run, cwd } = await setUp();
  await run("ingest file");
  expect(delivered(cwd).filter((record) => record.function === "DRSPRO")).toHaveLength(12);
  await run("resume hook");
  await run("pickup inbox");
  expect(hook.taken()).toEqual(delivered(cwd));
});

it("is called parked by config check, until its config changes", async () => {
  const { hook, run, config, cwd } = await setUp();
  for (const line of ["config check", "config check --offline"])
    expect(await run(line)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/\nPARKED +consumer hook +it is parked .*dtclink resume hook.*answered 401/),
    });
  config.consumers[0] = { ...hook.config, batchSize: 5 };
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify(config));
  expect((await run("config check")).stdout).not.toMatch(/parked/i);
  await run("pickup inbox");
  expect(hook.taken()).not.toEqual([]);
});
