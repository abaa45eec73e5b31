import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { seal } from "../../src/recovery/integrity/seal.js";
import { sample } from "../support/dtc-files.js";
import { commandIn } from "../support/in-process.js";
import { testJournal } from "../support/journal.js";
import { scratch } from "../support/scratch.js";

it.each([
  ["status", 0],
  ["records", 0],
  ["audit", 0],
  ["alarms list", 0],
  ["gaps", 0],
  ["layouts", 0],
  ["quarantine", 0],
  ["submissions", 0],
  ["submissions unmatched", 0],
  ["submissions unmatched --seen", 0],
  ["prune", 0],
  ["replay --from start", 0],
  ["quarantine show 1", 2],
  ["quarantine show 1 -o saved", 2],
  ["verify", 2],
  ["backup copy", 2],
  ["gaps accept 1", 2],
  ["quarantine retry 1", 2],
  ["quarantine release 1", 2],
  ["quarantine dismiss 1", 2],
  ["layouts remove X", 2],
  ["submissions resolve 1 --as seen", 2],
  ["resume out", 2],
  ["prune --forget gone", 2],
])("%s in the wrong folder says that there is no journal, makes nothing, and exits %i", async (line, status) => {
  const cwd = scratch();
  const result = await commandIn(cwd)(line);
  expect([result.status, readdirSync(cwd)]).toEqual([status, []]);
  expect(result.stderr).toContain(`There is no journal in ${join(cwd, "state")}. No config file was read`);
});

it.each([
  "pickup inbox",
  "ingest absent",
  "replay --from start --consumer hook",
  "submit CF2DAR rows --to dtc --mode test",
])("%s makes none either", async (line) => {
  const cwd = scratch();
  expect([(await commandIn(cwd)(line)).status, readdirSync(cwd)]).toEqual([2, []]);
});

it("keeps the warning out of the JSON, and gives none once there is a journal", async () => {
  const run = commandIn(scratch({ file: sample("OCMOPA") }));
  expect((await run("status --json")).json()).toMatchObject([{ alarms: [], consumers: [{ name: "out", lag: 0 }] }]);
  expect((await run("gaps --json")).stdout).toBe("");
  await run("ingest file");
  expect((await run("status")).stderr).not.toContain("no journal");
});

it("takes an empty file for no journal", async () => {
  const cwd = scratch({ "state/journal.db": "" });
  expect(await commandIn(cwd)("backup copy")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no journal"),
  });
  expect(readdirSync(cwd)).toEqual(["state"]);
});

it.each(["status", "backup copy", "ingest file"])("%s points out a config that it did not read", async (line) => {
  const run = commandIn(scratch({ "dtclink.yml": "state: elsewhere", file: sample("OCMOPA") }));
  expect((await run(line)).stderr).toContain("dtclink.yml is not read. Rename it to dtclink.yaml");
});

it.each(["status", "audit", "config check", "backup copy"])("%s says that a journal has been moved", async (line) => {
  const cwd = scratch();
  await (await testJournal({}, cwd)).database.transaction(seal);
  expect(await commandIn(cwd)(line)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("moved to PostgreSQL"),
  });
});
