import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { knownQueues } from "../../../src/recovery/messages/positions.js";
import { delivered } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { flip, testJournal } from "../../support/journal.js";
import { mdhConfig, message } from "../../support/mdh.js";
import { scratch } from "../../support/scratch.js";

it("finds a bit flipped on the disk, calls no backup of it good, and repairs it from a copy of the file", async () => {
  const file = sample("DRSPRO", { count: 2 });
  const cwd = scratch({ file });
  const run = commandIn(cwd);
  expect(await run("verify")).toMatchObject({ status: 2, stderr: expect.stringContaining("no journal") });
  await run("ingest file --region test");
  const path = join(cwd, "state/journal.db");
  const journal = readFileSync(path);
  journal[journal.indexOf(file.subarray(file.length / 4).subarray(0, 60)) + 30] ^= 1;
  writeFileSync(path, journal);

  expect(await run("backup bad")).toMatchObject({ status: 1, stderr: expect.stringContaining("Entry 1 is damaged") });
  expect(readdirSync(join(cwd, "bad"))).toEqual(["journal.db.damaged"]);
  const verified = await run("verify --json");
  expect([verified.status, verified.json()]).toMatchObject([
    1,
    [{ ok: false, damaged: [{ kind: "entry", key: "1" }] }],
  ]);
  const { id } = delivered(cwd)[1];
  expect([(await run(`replay --from ${id}`)).status, delivered(cwd).length]).toEqual([1, 2]);
  expect(await run("ingest file --region test")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("is repaired"),
  });
  expect(delivered(cwd)[2]).toEqual(delivered(cwd)[1]);
  expect([(await run("backup good")).status, readdirSync(join(cwd, "good"))]).toEqual([0, ["journal.db"]]);
});

it("stores no copybook for a command that only looks, and lists and removes those that are stored", async () => {
  const copybooks = [{ function: "OCMOPA", path: "o.cpy" }];
  const cwd = scratch({
    file: sample("OCMOPA", { count: 1 }),
    "o.cpy": "01 R. 05 AGENT PIC X(4). 05 FILLER PIC X(66).",
    "trial.yaml": JSON.stringify({ copybooks }),
  });
  const run = commandIn(cwd);
  expect([(await run("status --config trial.yaml")).status, existsSync(join(cwd, "state"))]).toEqual([0, false]);
  await run("ingest file");
  const journal = () => readFileSync(join(cwd, "state/journal.db"));
  const before = journal();
  for (const line of ["status", "gaps", "quarantine", "verify", "backup copy"])
    expect((await run(`${line} --config trial.yaml`)).status, line).toBe(0);
  expect(Object.keys((await run("records --json --config trial.yaml")).json()[0].fields)).toEqual(["agent"]);
  expect(journal().equals(before)).toBe(true);

  await run("ingest file --config trial.yaml");
  expect((await run("status")).stdout).toMatch(/Stored layout.*\nOCMOPA +OCMOPA +no +sound/);
  expect((await run("layouts remove ocmopa")).status).toBe(0);
  writeFileSync(join(cwd, "own"), "A".repeat(70));
  await run("ingest own --copybook o.cpy");
  expect(await run("layouts remove O")).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect((await run("layouts list --json")).json()).toEqual([
    { name: "O", replaces: null, inConfig: false, damaged: false },
  ]);
  expect((await run("records --json")).json()[0].fields).toHaveProperty("transferAgent");
});

it("goes past a damaged file once its loss is accepted, and replays it when a good copy turns up", async () => {
  const files = { a: sample("RFCMMI", { count: 1 }), b: sample("OCMOPA", { count: 1 }) };
  const { database, folder, ingest } = await testJournal({}, scratch(files));
  const run = commandIn(folder);
  const functions = () => delivered(folder).map((each) => each.function);
  for (const file of Object.values(files)) await ingest(file);
  await flip(database, "chunks", "bytes", "content = 1");
  expect(await run("verify")).toMatchObject({ status: 1, stderr: expect.stringContaining("--accept-loss 1`") });
  expect([(await run("verify --accept-loss 2")).status, functions()]).toEqual([2, []]);
  expect([(await run("verify --accept-loss 1")).status, functions()]).toEqual([0, ["OCMOPA"]]);
  expect((await run("verify")).status).toBe(0);
  expect((await run("ingest a")).stderr).toContain("replay --from 1");
  await run("replay --from 1");
  expect(functions()).toEqual(["OCMOPA", "RFCMMI", "OCMOPA"]);
});

it("releases a conflicting message once", async () => {
  const { folder, receive } = await testJournal();
  const run = commandIn(folder);
  await receive([message(1), message(1, { body: "SECOND" })]);
  for (const [item, status] of [
    [2, 2],
    [1, 0],
    [1, 0],
  ])
    expect((await run(`quarantine release ${item}`)).status).toBe(status);
  expect(delivered(folder)).toMatchObject([
    { id: "20263521-00000161-01-000001" },
    { id: expect.stringMatching(/^20263521-00000161-01-000001-v[0-9a-f]{16}$/), text: "SECOND" },
  ]);
  expect((await run("quarantine list --json")).json()).toEqual([]);
});

it("forgets an MDH destination only when it is known, and the config does not expect it", async () => {
  const config = mdhConfig(1, { destinations: ["01"] });
  const { database, folder, receive } = await testJournal(config, scratch({ "dtclink.yaml": JSON.stringify(config) }));
  await receive([message(1), message(1, { destination: "02" })], { source: "mailbox", flow: "mailbox" });
  const statuses = [];
  for (const given of ["02", "other:02", "mailbox:01", "mailbox:02", "mailbox:02"])
    statuses.push((await commandIn(folder)(`prune --forget-destination ${given}`)).status);
  expect(statuses).toEqual([2, 2, 2, 0, 2]);
  expect(await knownQueues(database, { source: "mailbox", region: "production" })).toEqual(["00000161-01"]);
});
