import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join as joinPath } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { MessageIntake } from "../../../src/messages/intake.js";
import { unpack } from "../../../src/mq/unpack.js";
import { join } from "../../support/bytes.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { message } from "../../support/mdh.js";
import { behindHeader } from "../../support/mq.js";
import { afterTest, scratch, setEnv } from "../../support/scratch.js";
import { SETTLEMENT, changed } from "../../support/settlement.js";

/** It stands for a service that always wins the race. */
const rival = vi.hoisted(() => ({ isRunning: false, before: undefined }));
vi.mock("../../../src/service/consumers/deliver.js", async (original) => {
  const real = await original();
  const second =
    (deliver) =>
    async (context, ...rest) => {
      await rival.before?.();
      if (rival.isRunning) await real.deliverAll({ ...context, log: { info() {}, warn() {}, error() {} } });
      return deliver(context, ...rest);
    };
  return { ...real, deliverAll: second(real.deliverAll), deliverOnce: second(real.deliverOnce) };
});

/** The header and the trailer are as long as the 12 records. An EBCDIC X is no digit. */
const FAULTY = sample("OCMOPA");
const LENGTH = FAULTY.length / 14;
FAULTY[LENGTH * 2 + 35] = 0xe7;
const SOUND_PAYMENT = SETTLEMENT.security.bytes;
const FAULTY_PAYMENT = changed(SOUND_PAYMENT, { 184: "133126" });

async function setUp(isRunning: boolean, consumer = { kind: "jsonl", path: "out" }) {
  Object.assign(rival, { isRunning, before: undefined });
  const config = {
    catalog: 2,
    sources: [{ name: "drop", kind: "folder", path: "in", settleSeconds: 0 }],
    consumers: [{ name: "out", ...consumer }],
  };
  const folder = scratch({ faulty: FAULTY, bare: FAULTY.subarray(LENGTH, -LENGTH), sound: sample("DRSPRO") });
  const { context, database, ingest } = await testContext(config, folder);
  writeFileSync(joinPath(folder, "dtclink.yaml"), JSON.stringify({ ...config, state: context.config.state }));
  mkdirSync(joinPath(folder, "in"));
  const arrive = (sequence: number, body: Buffer, flow = "queue") => {
    const bytes = behindHeader([join(message(sequence, { body: "" }), body)]);
    const got = unpack([{ descriptor: { messageId: "00", format: "", ccsid: 37 }, bytes }], undefined);
    return new MessageIntake(database, "queue", context.log, context.now).commit(flow, ...got);
  };
  const run = commandIn(folder);
  const warnings = async (line: string) => {
    const { status, stderr } = await run(line);
    return { status, fields: [...stderr.matchAll(/field (\w+) at position/g)].map(([, field]) => field) };
  };
  return { folder, ingest, arrive, run, warnings };
}

const CLEAN = { status: 0, fields: [] };
const OF_FILE = { status: 1, fields: ["increase"] };
const OF_MESSAGE = { status: 1, fields: ["contractDate"] };

describe.each([
  ["alone", false],
  ["when another process delivers first", true],
])("a command warns once and exits 1, %s", (_, isRunning) => {
  it("for what it ingests or replays, and not for what came before", async () => {
    const { warnings } = await setUp(isRunning);
    expect(await warnings("ingest faulty")).toEqual(OF_FILE);
    expect(await warnings("ingest faulty sound")).toEqual(CLEAN);
    expect(await warnings("replay --from start")).toEqual(OF_FILE);
    expect(await warnings("replay --from 2")).toEqual(CLEAN);
  });

  it("for what it picks up", async () => {
    const { folder, warnings } = await setUp(isRunning);
    writeFileSync(joinPath(folder, "in", "a"), FAULTY);
    expect(await warnings("pickup drop")).toEqual(OF_FILE);
    expect(await warnings("pickup drop")).toEqual(CLEAN);
  });

  it("for a file that it takes out of quarantine", async () => {
    const { warnings } = await setUp(isRunning);
    expect(await warnings("ingest bare")).toEqual({ status: 1, fields: [] });
    expect(await warnings("quarantine retry 1 --function OCMOPA")).toEqual(OF_FILE);
  });

  it("for a message that it releases", async () => {
    const { arrive, warnings } = await setUp(isRunning);
    await arrive(1, SOUND_PAYMENT);
    await arrive(1, FAULTY_PAYMENT);
    expect(await warnings("quarantine release 1")).toEqual(OF_MESSAGE);
  });

  it("for a message that waited behind a gap", async () => {
    const { arrive, warnings } = await setUp(isRunning);
    await arrive(1, SOUND_PAYMENT, "mailbox");
    await arrive(3, FAULTY_PAYMENT, "mailbox");
    expect(await warnings("gaps accept 1")).toEqual(OF_MESSAGE);
  });
});

it("leaves to the service the problems of another source", async () => {
  const { ingest, warnings } = await setUp(true);
  rival.before = () => ingest(FAULTY);
  expect(await warnings("ingest sound")).toEqual(CLEAN);
});

it("remembers the problems that it delivered before it had to try again", async () => {
  let requests = 0;
  const server = createServer(
    (request, answer) => request.resume() && answer.writeHead(++requests === 2 ? 503 : 200).end(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterTest(() => (server.closeAllConnections(), server.close()));
  setEnv({ HOOK_SECRET: "a secret of the receiver's, long enough" });
  const url = `http://127.0.0.1:${server.address().port}/`;
  const { run } = await setUp(false, { kind: "webhook", url, secret: { env: "HOOK_SECRET" }, batchSize: 12 });
  expect((await run("ingest faulty sound")).status).toBe(1);
  expect(requests).toBe(3);
});

it("quotes no bytes in the warning for a consumer that is redacted", async () => {
  const { run } = await setUp(false, { kind: "jsonl", path: "out", redact: true });
  expect((await run("ingest faulty")).stderr).toContain("position 36: byte 1 of the number is not a digit. The record");
});
