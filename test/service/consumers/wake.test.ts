import { EventEmitter } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import { JsonLinesConsumer } from "../../../src/delivery/folder/jsonl.js";
import { inProcess } from "../../../src/delivery/in-process.js";
import { RefusedError } from "../../../src/errors.js";
import { unpark } from "../../../src/recovery/health.js";
import { isPostgres } from "../../../src/recovery/journal.js";
import { rewind } from "../../../src/service/consumers/deliver.js";
import { noteFailure } from "../../../src/service/health/note.js";
import { jobsOf } from "../../../src/service/jobs.js";
import { startRunning } from "../../../src/service/runner.js";
import { takeTurns } from "../../../src/service/turns.js";
import { Worker } from "../../../src/service/worker.js";
import { withConsumer } from "../../support/broker.js";
import { delivered, start } from "../../support/command.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { afterTest, scratch } from "../../support/scratch.js";
import { psql } from "../../support/servers.js";

/** Its clock never ticks, so whatever is delivered has been woken by a commit. */
async function waiting(wishes = {}) {
  const own = await testContext({ consumers: [] });
  const ids = [];
  const handlers = [
    inProcess({ ...wishes, name: "mine", handle: (records) => void ids.push(...records.map(({ id }) => id)) }),
  ];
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

it("delivers the end of an empty file", async () => {
  const { ingest, count } = await waiting({ fileEvents: true });
  await ingest(sample("OCMOPA", { count: 0 }));
  await expect.poll(count).toBe(1);
});

it("gives a consumer that makes files no more than five turns a second", async () => {
  const { context, folder, arrive } = await withConsumer({ kind: "jsonl", path: "other" });
  const deliver = vi.spyOn(JsonLinesConsumer.prototype, "deliver");
  afterTest(() => deliver.mockRestore());
  const began = performance.now();
  const running = await startRunning({ ...context, config: { ...context.config, http: false } });
  afterTest(running.stop);
  for (let number = 1; number <= 40; number++) await Promise.all([arrive([number]), sleep(10)]);
  await expect.poll(() => delivered(folder).length).toBe(40);
  const turns = deliver.mock.contexts.filter(({ name }) => name === "out").length;
  expect(turns).toBeLessThanOrEqual((performance.now() - began) / 190 + 1);
});

it("misses no commit that comes between a turn's last read and its end", async () => {
  const { ingest, count, worker } = await waiting();
  const { work } = worker.job;
  vi.spyOn(worker.job, "work").mockImplementationOnce(async (...args) => {
    await work(...args);
    await ingest(sample("DRSPRO"));
    await sleep(50);
  });
  await ingest(sample("OCMOPA"));
  await expect.poll(count).toBe(24);
});

it("misses no commit that comes while a command holds the consumer's lock", async () => {
  const { database, ingest, count, worker } = await waiting();
  const lock = await database.tryLock("consumer mine");
  await ingest(sample("OCMOPA"));
  await expect.poll(() => worker.outcome).toBe("locked out");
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

it.each([
  [1, ["OCMOPA"], /record 2, field increase/],
  [0, ["DRSPRO"], /stored as entry 1.\n$/],
])(
  "has `ingest` exit %i for a problem that the service delivers first, to a consumer of %j",
  async (status, functions, said) => {
    const consumers = [{ name: "out", kind: "jsonl", path: "out", functions }];
    const { context, folder } = await testContext({ consumers, http: false });
    const running = await startRunning(context);
    afterTest(() => running.stop());
    const a = sample("OCMOPA");
    // The header and the trailer are as long as the 12 records. An EBCDIC X is no digit.
    a[(a.length / 14) * 2 + 35] = 0xe7;
    const config = { state: context.config.state, consumers: [{ ...consumers[0], path: join(folder, "out") }] };
    const cwd = scratch({ "dtclink.yaml": JSON.stringify(config), a });
    expect(await start(["ingest", "a"], { cwd }).ended).toMatchObject({ status, stderr: expect.stringMatching(said) });
  },
);
