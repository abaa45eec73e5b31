/** These need faults at exact points, which only the stand-in can give. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { connectMq } from "../../src/mq/mdh-carrier.js";
import { carrierContract } from "../mdh/carrier-contract.js";
import { delivered, dtclink, start } from "../support/command.js";
import { sample } from "../support/dtc-files.js";
import { message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { afterTest, scratch } from "../support/scratch.js";

const project = (more = {}) =>
  scratch({
    "dtclink.yaml": JSON.stringify({
      sources: [{ name: "q", kind: "mq", queueManager: "QM1", queue: "DTC.OUT", batchSize: 10, ...more }],
    }),
  });

it.each([
  ["a kill before the journal's commit", "MQGET", "die-before", 15, null],
  ["a kill between the journal's commit and MQCMIT", "MQCMIT", "die-before", 1, null],
  ["a kill after MQCMIT", "MQCMIT", "die-after", 1, null],
  ["a connection that breaks in mid-batch", "MQGET", 2009, 15, 0],
  ["a queue manager that quiesces in mid-batch", "MQGET", 2161, 15, 0],
  ["a commit that is backed out", "MQCMIT", 2003, 1, 0],
  ["a commit whose answer is lost", "MQCMIT", "lost", 1, 0],
  ["a get that never returns", "MQGET", "hang", 15, 0],
  ["a queue manager that is down at first", "MQCONNX", 2059, 0, 0],
])("delivers every message once and in order through %s", async (_, verb, action, skip, status) => {
  const { put, take, fault } = standIn();
  // Every third has no identity but MQ's own.
  const bodies = Array.from({ length: 45 }, (_, index) => `BODY ${index}`);
  await put(
    "DTC.OUT",
    bodies.map((body, index) =>
      index % 3 === 2 ? message(1, { body }) : behindHeader([message(index + 1 - Math.floor(index / 3), { body })]),
    ),
  );
  fault(verb, action, { skip });
  const cwd = project({ timeoutSeconds: 3 });
  expect(dtclink(["pickup", "q"], { cwd }).status).toBe(status);
  expect(dtclink(["pickup", "q"], { cwd }).status).toBe(0);
  expect(delivered(cwd).map(({ text }) => text)).toEqual(bodies);
  expect(await take("DTC.OUT")).toEqual([]);
});

it("does not disconnect, which would commit, when it cannot back out", async () => {
  const { put, take, fault } = standIn();
  await put("DTC.OUT", [message(1), message(2)]);
  fault("MQGET", 2035, { skip: 1 });
  fault("MQBACK", 2195);
  expect(dtclink(["pickup", "q"], { cwd: project() }).status).toBe(2);
  expect(await take("DTC.OUT")).toHaveLength(2);
});

it("ends its child when it is killed, even while the child is blocked", async () => {
  const { fault, connected } = standIn();
  fault("MQGET", "hang");
  const { child } = start(["pickup", "q"], { cwd: project() });
  await expect.poll(() => readFileSync(`${process.env.MQ_STANDIN}/fault.MQGET`, "utf8")).toBe("0 hang 0");
  const stat = `/proc/${connected().pid}/stat`;
  child.kill("SIGKILL");
  await expect.poll(() => existsSync(stat) && !readFileSync(stat, "utf8").includes(") Z")).toBe(false);
});

it("passes on the channel, hosts, TLS and credentials, and names a refusal in words without them", () => {
  const { connected, fault } = standIn();
  const cwd = project({
    channel: "DTC.SVRCONN",
    connection: ["a:1414", "b(1415)"],
    user: "app",
    password: { env: "PW" },
    tls: { keyRepository: "keys/client" },
  });
  const run = () => dtclink(["pickup", "q"], { cwd, env: { PW: "hunter2" } });
  expect(run().status).toBe(0);
  expect(connected()).toMatchObject({
    client: "1",
    channel: "DTC.SVRCONN",
    connection: "a(1414),b(1415)",
    cipher: "ANY_TLS12_OR_HIGHER",
    user: "app",
    password: "hunter2",
    keyRepository: `${cwd}/keys/client`,
  });
  fault("MQCONNX", 2035, { times: 2 });
  expect(run()).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^(?!.*hunter2)error: .*MQRC_NOT_AUTHORIZED.*Check `user` and `password`.*\n$/),
  });
  fault("MQCONNX", 2059, { times: 99 });
  expect(run().status).toBe(3);
});

it("finds a CCDT beside the config", () => {
  const { connected } = standIn();
  const cwd = project({ ccdt: "ccdt.json" });
  dtclink(["pickup", "q"], { cwd });
  expect(connected()).toMatchObject({ client: "1", ccdt: `file://${cwd}/ccdt.json` });
});

it("says what to install when the ibmmq package is missing, and does everything else", () => {
  const copy = scratch();
  for (const name of ["dist", "package.json"]) cpSync(name, `${copy}/${name}`, { recursive: true });
  mkdirSync(`${copy}/node_modules`);
  for (const name of readdirSync("node_modules"))
    if (name !== "ibmmq") symlinkSync(resolve("node_modules", name), `${copy}/node_modules/${name}`);
  const run = (args: string[], input?: Buffer) =>
    spawnSync(process.execPath, [`${copy}/dist/cli/main.js`, ...args], {
      cwd: project(),
      input,
      encoding: "utf8",
      env: { ...process.env, NODE_PATH: "" },
    });
  expect(run(["pickup", "q"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*npm install ibmmq\.\n$/),
  });
  expect(run(["ingest", "-"], sample("OCMOPA")).status).toBe(0);
});

it("says what to install when IBM's library is missing", () => {
  const preload = scratch({
    "missing.cjs":
      'const { dlopen } = process; process.dlopen = (module, path) => { dlopen(module, path); if (module.exports.LoadLib) module.exports = { Configure() {}, LoadLib: () => ({ message: "not found" }) }; };',
  });
  const run = dtclink(["pickup", "q"], { cwd: project(), env: { NODE_OPTIONS: `--require ${preload}/missing.cjs` } });
  expect(run).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: IBM's MQ client library.*LD_LIBRARY_PATH\.\n$/),
  });
});

describe("as a carrier of MDH blocks", () => {
  carrierContract(async () => {
    const { put, take, fault } = standIn();
    const carrier = await connectMq({
      connection: { queueManager: "QM1", timeoutMs: 3000 },
      requestQueue: "MDH.REQUEST",
      replyQueue: "MDH.REPLY",
    });
    let [replying, replies] = [Promise.resolve(), 0];
    afterTest(() => Promise.all([carrier.close(), replying]));
    const received = [];
    return {
      carrier,
      received: async () => (received.push(...(await take("MDH.REQUEST")).map(({ bytes }) => bytes)), received),
      reply: (block) => void (replies++, (replying = replying.then(() => put("MDH.REPLY", [block])))),
      confirmed: async () => replies - (await take("MDH.REPLY")).length,
      cut: () => fault("MQGET", 2009),
    };
  });
});
