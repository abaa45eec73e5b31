import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { openService } from "../../src/index.js";
import { startRunning } from "../../src/service/runner.js";
import { readStatus } from "../../src/service/status/read.js";
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { sampleMailbox } from "../../src/simulator/mdh/mailbox.js";
import { serveMdh } from "../../src/simulator/mdh/server.js";
import { delivered, dtclink, jsonLines, start } from "../support/command.js";
import { byHand, testContext } from "../support/context.js";
import { sample } from "../support/dtc-files.js";
import { PASSWORD, USER, mdhConfig, message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { afterTest, scratch, setEnv } from "../support/scratch.js";
import { freePort } from "../support/servers.js";

const INBOX = { name: "in", kind: "folder", path: "in", settleSeconds: 0 };

async function mailbox(messages: number, faults = {}) {
  const host = new MdhHost({
    ...faults,
    user: USER,
    password: PASSWORD,
    mailbox: sampleMailbox({ messages, seed: 1, user: USER, day: "2026-12-18" }),
  });
  const types = [];
  const converse = host.converse.bind(host);
  host.converse = () => {
    const answer = converse();
    return (block) => (types.push(block.toString("hex", 0, 2).replaceAll("f", "")), answer(block));
  };
  const server = await serveMdh(host);
  afterTest(() => server.close());
  return { source: mdhConfig(server.port, { pollSeconds: 1 }).sources[0], types, host };
}

it("works every source though one is down, and on SIGTERM logs off and exits 0", async () => {
  const manager = standIn();
  const { source, types, host } = await mailbox(30);
  const sources = [
    { ...source, name: "dead", port: await freePort() },
    source,
    INBOX,
    { name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT" },
  ];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources, http: { port: 0 } }), "in/first": sample("OCMOPA") });
  manager.fault("MQCONNX", 2059, { times: 2 });
  const service = start(["run"], { cwd, env: { MDH_PASSWORD: PASSWORD } });
  await expect.poll(() => delivered(cwd).length).toBe(42);
  await manager.put("DTC.OUT", [behindHeader([message(1, { destination: "09" })])]);
  await expect.poll(() => delivered(cwd).length).toBe(43);
  service.child.kill("SIGTERM");
  const { status, stderr } = await service.ended;
  expect([status, types.at(-1), host.complaints]).toEqual([0, "90", []]);
  expect(jsonLines(stderr).at(-1).message).toBe("dtclink has stopped.");
  expect(stderr).not.toContain(PASSWORD);
});

it("raises no alarm for a mailbox that is past its cutoff, and tries it at its next time", async () => {
  setEnv({ MDH_PASSWORD: PASSWORD });
  const { source } = await mailbox(3, { refuse: ["04:B"] });
  const { context, setTime } = await testContext({ sources: [{ ...source, cron: "0 6 * * *" }] });
  const turn = await byHand(context);
  const at = async (time: string) => (setTime(`2026-12-18T${time}-05:00`), await turn(), readStatus(context));
  expect([await at("01:00"), await at("05:59"), await at("06:20")]).toMatchObject(
    [0, 0, 3].map((records) => ({ records, alarms: [] })),
  );
});

it("never tries a refused password again, even after a restart, until it is told to", async () => {
  const { source, types } = await mailbox(1);
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({ sources: [{ ...source, password: { file: "password" } }, INBOX], http: false }),
    password: "WRONG",
  });
  const first = start(["run"], { cwd });
  await expect.poll(() => first.output.stderr).toContain('"alarm":"parked"');
  first.child.kill("SIGTERM");
  await first.ended;
  start(["run"], { cwd });
  for (const seed of [1, 2]) {
    writeFileSync(join(cwd, "in", "file"), sample("OCMOPA", { seed }));
    await expect.poll(() => delivered(cwd).length).toBe(12 * seed);
  }
  expect(types).toEqual(["01"]);
  writeFileSync(join(cwd, "password"), PASSWORD);
  expect(dtclink(["resume", "mailbox"], { cwd }).status).toBe(0);
  await expect.poll(() => delivered(cwd).length).toBe(25);
});

it("acknowledges nothing while the disk is full, and goes on by itself afterwards", async () => {
  const manager = standIn();
  setEnv({ MDH_PASSWORD: PASSWORD });
  const sources = [INBOX, { name: "queue", kind: "mq", ...manager.config, queue: "DTC.OUT" }];
  const { context, database, folder, logged } = await testContext(
    { sources, http: false },
    scratch({ "in/file": sample("EODMMI", { count: 2000 }) }),
  );
  await manager.put("DTC.OUT", [behindHeader([message(1, { body: "X".repeat(900_000) })])]);
  await database.query("PRAGMA max_page_count = 80");
  afterTest((await startRunning(context)).stop);
  for (const name of ["in", "queue"])
    await expect.poll(() => logged.join("\n")).toMatch(new RegExp(`source ${name}: .*full`));
  expect([readdirSync(join(folder, "in")), existsSync(join(folder, "out")) && delivered(folder)]).toEqual([
    ["file"],
    [],
  ]);
  await database.query("PRAGMA max_page_count = 1000000");
  await expect.poll(() => delivered(folder).length, { timeout: 60_000 }).toBe(2001);
});

it("gives records to a consumer in the program, again after it throws", async () => {
  const cwd = scratch({ "in/a": sample("OCMOPA"), "in/b": sample("DRSPRO") });
  const batches = [];
  const handle = (records) => {
    if (batches.push(records.map(({ id }) => id)) === 2) throw new Error("not now");
  };
  const service = await openService({
    config: { state: join(cwd, "state"), consumers: [], http: false, sources: [{ ...INBOX, path: join(cwd, "in") }] },
    consumers: [{ name: "mine", functions: ["DRSPRO"], batchSize: 8, handle }],
    log: { info() {}, warn() {}, error() {} },
  });
  afterTest(() => service.close());
  await service.start();
  await expect.poll(() => batches.map(({ length }) => length)).toEqual([8, 4, 4]);
  expect(batches[2]).toEqual(batches[1]);
  await expect
    .poll(async () => (await service.status()).consumers)
    .toMatchObject([{ name: "mine", kind: "library", lag: 0 }]);
});
