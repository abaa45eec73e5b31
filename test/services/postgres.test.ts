import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { PostgresDatabase } from "../../src/recovery/engines/postgres.js";
import { SqliteDatabase } from "../../src/recovery/engines/sqlite.js";
import { seal } from "../../src/recovery/integrity/seal.js";
import { databaseContract } from "../recovery/engines/database-contract.js";
import { FOLDER, fixtures } from "../recovery/fixture-inputs.js";
import { mixedJournalTests } from "../recovery/mixed-journal.js";
import { expectWhole } from "../recovery/old-journals.js";
import { delivered, dtclink, start } from "../support/command.js";
import { sample } from "../support/dtc-files.js";
import { PAYMENTS } from "../support/inputs.js";
import { message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { afterTest, scratch } from "../support/scratch.js";
import { newDatabase, postgres, proxy, psql } from "../support/servers.js";

const fresh = () => newDatabase(process.env.TEST_POSTGRES);

function session(url: string, takeoverMs = 15_000) {
  const database = new PostgresDatabase(url, takeoverMs);
  afterTest(() => database.close());
  return database;
}

databaseContract(async () => {
  const url = await fresh();
  return [session(url), session(url)];
});

it.each(fixtures(".sql.gz"))("opens %s whole", async (path) => {
  const url = await fresh();
  await psql(url, String(gunzipSync(readFileSync(path))));
  await expectWhole(url);
});

it.each(fixtures(".db.gz"))("moves %s over whole, even if an earlier move had closed it to writes", async (path) => {
  const [cwd, url] = [scratch({ "state/journal.db": gunzipSync(readFileSync(path)) }), await fresh()];
  const database = await SqliteDatabase.open(join(cwd, "state"));
  await database.transaction(seal).finally(() => database.close());
  expect(dtclink(["migrate", "--to", url], { cwd }).status).toBe(0);
  await expectWhole(url);
});

mixedJournalTests(async () => {
  const state = await fresh();
  await psql(state, String(gunzipSync(readFileSync(`${FOLDER}mixed/format-1.sql.gz`))));
  return { state, database: session(state) };
});

it("lets a holder that has lost its lock write nothing until it has let go", async () => {
  const url = await fresh();
  const [first, second] = [session(url), session(url)];
  await first.query("CREATE TABLE t (n INTEGER)");
  const lock = await first.tryLock("source a");
  const [{ pid }] = await first.query("SELECT pg_backend_pid() AS pid");
  await psql(url, `SELECT pg_terminate_backend(${pid}, 5000)`);
  expect(await second.tryLock("source a")).toBeDefined();
  const write = () => first.transaction((sql) => sql.query("INSERT INTO t VALUES (1)"));
  for (let tries = 0; tries < 2; tries++) await expect(write()).rejects.toMatchObject({ exitCode: 3 });
  expect(await second.query("SELECT n FROM t")).toEqual([]);
  await lock.release();
  expect(await first.tryLock("source a")).toBeUndefined();
});

it("ends a session that stalls in the middle of a statement while it holds the write lock", async () => {
  const url = new URL(await fresh());
  const other = session(url.href, 2000);
  const line = await proxy(Number(url.port));
  url.port = String(line.port);
  line.after = { bytes: 100_000, then: "stall" };
  const stalled = session(url.href, 2000).transaction((sql) =>
    sql.query("SELECT repeat('x', 1000000) FROM generate_series(1, 200)"),
  );
  const outcome = stalled.then(
    () => "committed",
    () => "failed",
  );
  await expect.poll(() => line.after).toBeUndefined();
  expect(await other.transaction((sql) => sql.query("SELECT 1 AS one"))).toEqual([{ one: 1 }]);
  line.cut();
  expect(await outcome).toBe("failed");
});

it.each(["SIGKILL", "SIGSTOP"])("hands a queue to the other node after %s", async (signal) => {
  const manager = standIn();
  const sources = [{ name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT" }];
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({ state: await fresh(), takeoverSeconds: 3, http: false, sources }),
  });
  const arrives = async (sequence: number) => {
    await manager.put("DTC.OUT", [behindHeader([message(sequence)])]);
    await expect
      .poll(() => delivered(cwd).map(({ source }) => Number(source.sequenceNumber)))
      .toEqual([1, 2, 3].slice(0, sequence));
  };
  const first = start(["run"], { cwd });
  await arrives(1);
  const second = start(["run"], { cwd });
  await expect.poll(() => second.output.stderr).toContain("is running");
  first.child.kill(signal);
  await arrives(2);
  first.child.kill("SIGCONT");
  await arrives(3);
});

it("acknowledges nothing while the database is away, and resumes by itself", async () => {
  const server = await postgres();
  const state = server.url.replace("dtclink@", "dtclink:pw-s3cret@");
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({
      state,
      http: { port: 0 },
      sources: [{ name: "in", kind: "folder", path: "in", settleSeconds: 0 }],
    }),
  });
  mkdirSync(join(cwd, "in"));
  const node = start(["run"], { cwd });
  await expect.poll(() => node.output.stderr).toContain("is running");
  const ready = async () => (await fetch(`${/"url":"(.*?)"/.exec(node.output.stderr)[1]}readyz`)).status;
  await server.stop();
  writeFileSync(join(cwd, "in", "file"), sample("OCMOPA"));
  await expect.poll(() => node.output.stderr).toMatch(/source in: The journal in PostgreSQL/);
  expect([await ready(), readdirSync(join(cwd, "in")), dtclink(["status"], { cwd }).status]).toEqual([
    503,
    ["file"],
    3,
  ]);
  await server.start();
  await expect.poll(() => delivered(cwd).length, { timeout: 60_000 }).toBe(12);
  await expect.poll(ready, { timeout: 60_000 }).toBe(200);
  expect(node.output.stderr).not.toContain("pw-s3cret");
});

it("moves a SQLite journal over, with its identities, positions, cursors and outbox", async () => {
  const [manager, url] = [standIn(), await fresh()];
  const sources = [
    { name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT" },
    { name: "ndm", kind: "folder", path: "in", outgoing: "up" },
  ];
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({ sources }),
    "new.yaml": JSON.stringify({ sources, state: url }),
    a: sample("EODMMI", { count: 20_000 }),
    b: sample("OCMOPA"),
    bad: "no DTC file",
    worse: "nor this",
    payments: PAYMENTS,
  });
  const run = (line: string) => dtclink(line.split(" "), { cwd, env: { DTCLINK_CF2_PASSWORD: "PW" } });
  const status = (flags = "") => ({ ...run(`status --json${flags}`).json()[0], at: 0 });
  const submit = "submit CF2DAR payments --to ndm --mode test --signon 0161 --ignore-hours --json";
  await manager.put(
    "DTC.OUT",
    [1, 2, 4].map((sequence) => behindHeader([message(sequence)])),
  );
  for (const line of ["ingest a bad", "pickup queue", submit]) run(line);
  const before = status();
  expect(before).toMatchObject({ records: 20_003, quarantined: 1, gaps: [{}], submissions: [{}] });

  expect(run(`migrate --to ${url}`).status).toBe(0);
  expect(status(" --config new.yaml")).toEqual(before);
  expect(run("ingest b")).toMatchObject({ status: 2, stderr: expect.stringContaining("moved to PostgreSQL") });
  expect(run(`migrate --to ${url}`)).toMatchObject({ status: 2, stderr: expect.stringContaining("already") });

  await manager.put(
    "DTC.OUT",
    [2, 3].map((sequence) => behindHeader([message(sequence)])),
  );
  for (const line of ["ingest a b worse", "pickup queue"]) run(`${line} --config new.yaml`);
  expect(delivered(cwd)).toHaveLength(20_016);
  expect(status(" --config new.yaml")).toMatchObject({ quarantined: 2, gaps: [] });
  expect(run(`${submit} --config new.yaml`).status).toBe(1);
  expect(run(`${submit} --config new.yaml --again`).json()).toMatchObject([{ id: 2, transmissionId: "002" }]);
  expect(run("replay --from start --config new.yaml").status).toBe(0);
  expect(delivered(cwd).slice(20_016)).toEqual(delivered(cwd).slice(0, 20_016));
});
