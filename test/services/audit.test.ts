/** The audit log, and a journal that is not there, on PostgreSQL. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openJournal } from "../../src/recovery/journal.js";
import { commandIn } from "../support/in-process.js";
import { scratch } from "../support/scratch.js";
import { newDatabase, psql } from "../support/servers.js";

it("says that an empty database holds no journal, without its URL, and makes no table", async () => {
  const state = await newDatabase(process.env.TEST_POSTGRES);
  const run = commandIn(scratch({ "dtclink.yaml": JSON.stringify({ state }) }));
  for (const [line, status] of Object.entries({
    status: 0,
    audit: 0,
    records: 0,
    prune: 0,
    verify: 2,
    "resume out": 2,
  })) {
    const result = await run(line);
    expect([result.status, result.stderr], line).toEqual([
      status,
      expect.stringContaining("no journal in the PostgreSQL"),
    ]);
    expect(result.stderr).not.toContain("://");
  }
  expect((await run("config check")).status).toBe(0);
  expect(await psql(state, "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()")).toEqual([]);
});

it("moves the audit log with the journal, and goes on from its last entry", async () => {
  const state = await newDatabase(process.env.TEST_POSTGRES);
  const cwd = scratch({ bad: "no DTC file" });
  const run = commandIn(cwd);
  await run("ingest bad");
  await run("quarantine show 1 -o saved --reason first");
  const before = (await run("audit --json")).json();
  expect((await run(`migrate --to ${state}`)).status).toBe(0);
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify({ state }));
  await run("quarantine dismiss 1 --reason why?é");
  expect((await run("audit --json")).json()).toMatchObject([before[0], { id: 2, act: "dismiss", reason: "why?é" }]);
});

it("moves no journal over another's audit log", async () => {
  const state = await newDatabase(process.env.TEST_POSTGRES);
  const run = commandIn(scratch({ bad: "no DTC file", "pg.yaml": JSON.stringify({ state }) }));
  await (await openJournal(state)).database.close();
  await run("prune --config pg.yaml");
  await run("ingest bad");
  expect(await run(`migrate --to ${state}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("another journal"),
  });
});
