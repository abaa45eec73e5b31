/** The clock never ticks here, so whatever is delivered has been woken by a commit. */
import { EventEmitter } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { inProcess } from "../../../src/delivery/in-process.js";
import { RefusedError } from "../../../src/errors.js";
import { unpark } from "../../../src/recovery/health.js";
import { isPostgres } from "../../../src/recovery/journal.js";
import { rewind } from "../../../src/service/consumers/deliver.js";
import { noteFailure } from "../../../src/service/health.js";
import { jobsOf } from "../../../src/service/jobs.js";
import { takeTurns } from "../../../src/service/turns.js";
import { Worker } from "../../../src/service/worker.js";
import { start } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, scratch } from "../../support/scratch.js";
import { psql } from "../../support/servers.js";

async function waiting() {
  const own = await testContext({ consumers: [] });
  const ids = [];
  const handlers = [inProcess({ name: "mine", handle: (records) => void ids.push(...records.map(({ id }) => id)) })];
  const database = own.database.session();
  const context = { ...own.context, handlers, journal: { ...own.context.journal, database } };
  const job = (await jobsOf(context)).find(({ worker }) => worker === "consumer mine");
  const worker = new Worker(context, job);
  const turn = vi.spyOn(worker, "turn");
  const stopping = new AbortController();
  const running = takeTurns(worker, new EventEmitter(), stopping.signal);
  afterTest(async () => (stopping.abort(), await running, database === own.database || database.close()));
  await turn.mock.results[0].value;
  return { ...own, worker, turn, count: () => ids.length };
}

it("delivers on a commit in this process, on a replay, and on being resumed", async () => {
  const { context, database, ingest, count, worker, turn } = await waiting();
  await ingest(sample("OCMOPA"));
  await expect.poll(count).toBe(12);
  await rewind(context, "mine", { entry: 0, record: 0 });
  await expect.poll(count).toBe(24);
  await noteFailure(context, worker.job, new RefusedError("No."));
  turn.mockClear();
  await ingest(sample("DRSPRO"));
  await expect.poll(() => turn.mock.settledResults[0]?.type).toBe("fulfilled");
  expect(count()).toBe(24);
  await database.transaction((sql) => unpark(sql, "consumer mine"));
  await expect.poll(count).toBe(36);
});

it("delivers on a commit by another process", async () => {
  const { context, count } = await waiting();
  const config = { state: context.config.state, consumers: [] };
  const cwd = scratch({ "dtclink.yaml": JSON.stringify(config), a: sample("OCMOPA") });
  expect((await start(["ingest", "a"], { cwd }).ended).status).toBe(0);
  await expect.poll(count).toBe(12);
});

it("misses no commit that comes between a turn's last read and its end", async () => {
  const { ingest, count, worker } = await waiting();
  const { work } = worker.job;
  vi.spyOn(worker.job, "work").mockImplementationOnce(async (...args) => {
    await work(...args);
    await ingest(sample("DRSPRO"));
    await new Promise((resolve) => setTimeout(resolve, 50));
  });
  await ingest(sample("OCMOPA"));
  await expect.poll(count).toBe(24);
});

it("misses no commit that comes while a command holds the consumer's lock", async () => {
  const { database, ingest, count, worker } = await waiting();
  const lock = await database.tryLock("consumer mine");
  await ingest(sample("OCMOPA"));
  await expect.poll(() => worker.lockedOut).toBe(true);
  await lock.release();
  await expect.poll(count).toBe(12);
});

it("goes on being woken after what it listens to has been taken away", async () => {
  const { context, folder, count, turn } = await waiting();
  const { state } = context.config;
  turn.mockClear();
  if (isPostgres(state))
    await psql(
      state,
      "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()",
    );
  else rmSync(join(state, "bell"));
  await expect.poll(() => turn.mock.settledResults[0]?.type).toBe("fulfilled");
  const other = await testContext({ consumers: [] }, folder);
  for (const seed of [1, 2]) {
    await other.ingest(sample("OCMOPA", { seed }));
    await expect.poll(count).toBe(12 * seed);
  }
});
