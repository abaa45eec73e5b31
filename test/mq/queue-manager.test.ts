/** These run against a real queue manager when DTCLINK_TEST_MQ names one, and otherwise against the stand-in. */
import { createHash } from "node:crypto";
import { expect, it } from "vitest";
import { mqSettings } from "../../src/config/mq-settings.js";
import { MqConnection } from "../../src/mq/connection.js";
import { pickUp } from "../../src/service/intake/sources.js";
import { MdhHost } from "../../src/simulator/mdh/host.js";
import { sampleMailbox } from "../../src/simulator/mdh/mailbox.js";
import { ebcdic } from "../support/bytes.js";
import { delivered, dtclink, start } from "../support/command.js";
import { testContext } from "../support/context.js";
import { sample } from "../support/dtc-files.js";
import { MT548 } from "../support/iso.js";
import { PASSWORD, USER, message, theirs } from "../support/mdh.js";
import { behindHeader, queueManager } from "../support/mq.js";
import { scratch } from "../support/scratch.js";

const numbered = (sequence: number, options = {}) => behindHeader([message(sequence)], options);
const sources = (config) => [{ name: "q", kind: "mq", queue: "DTC.OUT", ...config }];

it("drains a queue: drops a replay, shows a gap, grows its buffer, and is not blocked by a bad message", async () => {
  const { config, put, take } = await queueManager();
  const long = "X".repeat(200_000);
  await put("DTC.OUT", [
    numbered(7),
    numbered(7, { kind: "R2" }),
    { bytes: numbered(8), ccsid: 930 },
    behindHeader([message(10, { body: long })]),
    { bytes: Buffer.from(MT548), ccsid: 1208 },
  ]);
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources: sources(config) }) });
  const run = (line: string) => dtclink(line.split(" "), { cwd });
  expect(run("pickup q --json").json()).toEqual([{ source: "q", records: 3, repeats: 1, quarantined: 1, gaps: 1 }]);
  expect(delivered(cwd)).toMatchObject([
    { text: "BODY 01 7" },
    { text: long },
    { function: "MT548", id: expect.stringMatching(/^mq-[0-9a-f]{48}$/) },
  ]);
  expect(await take("DTC.OUT")).toEqual([]);
  expect(run("status --json").json()[0].gaps).toMatchObject([{ first: "000008", last: "000009" }]);
  expect(run("quarantine show 1 --json").json()).toMatchObject([{ details: { descriptor: { ccsid: 930 } } }]);
  expect(run("quarantine retry 1 --encoding 037").status).toBe(0);
  expect(run("status --json").json()[0].gaps).toMatchObject([{ first: "000009", last: "000009" }]);
});

it("backs out and stops getting when the disk is full, and loses nothing", async () => {
  const { config, put } = await queueManager({ byClient: true });
  await put(
    "DTC.OUT",
    Array.from({ length: 1000 }, (_, index) => behindHeader([message(index + 1, { body: "X".repeat(500) })])),
  );
  const { context, database } = await testContext({ sources: sources({ ...config, batchSize: 100 }) });
  const drain = () => pickUp(context, context.config.sources[0], {});
  await database.query("PRAGMA max_page_count = 100");
  await expect(drain()).rejects.toThrow(/disk is full/);
  const [{ total }] = await database.query("SELECT MAX(total) AS total FROM entries");
  await database.query("PRAGMA max_page_count = 100000");
  expect(await drain()).toMatchObject({ records: 1000 - total, repeats: 0, gaps: 0 });
});

it("exits 2 for a queue that does not exist", async () => {
  const cwd = scratch({
    "dtclink.yaml": JSON.stringify({ sources: sources({ ...(await queueManager()).config, queue: "DTC.NONE" }) }),
  });
  expect(dtclink(["pickup", "q"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/2085, MQRC_UNKNOWN_OBJECT_NAME\): there is no such queue/),
  });
});

it("gives an mq consumer a persistent JSON record a message", async () => {
  const { config, take } = await queueManager({ byClient: true });
  const consumers = [
    { name: "out", kind: "jsonl", path: "out" },
    { name: "q", kind: "mq", queue: "DTCLINK.RECORDS", batchSize: 5, ...config },
  ];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ consumers }), file: sample("EODMMI") });
  expect(dtclink(["ingest", "file", "file"], { cwd }).status).toBe(0);
  const messages = await take("DTCLINK.RECORDS");
  expect(messages.map(({ bytes }) => JSON.parse(bytes))).toEqual(delivered(cwd));
  const messageId = createHash("sha256").update(delivered(cwd)[0].id).digest("hex").slice(0, 48);
  expect(messages[0].descriptor).toMatchObject({ persistent: true, format: "MQSTR", ccsid: 1208, messageId });
});

it("picks up an MDLS mailbox over two queues, and keeps the data that an earlier conversation left", async () => {
  const { config, put, take } = await queueManager();
  await put("MDH.REPLY", [theirs.data([message(1, { destination: "09" })]), theirs.logon("RX"), ebcdic("JUNK")]);
  const source = {
    name: "m",
    kind: "mdh",
    user: USER,
    password: { env: "PW" },
    mq: { ...config, requestQueue: "MDH.REQUEST", replyQueue: "MDH.REPLY" },
  };
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources: [source] }) });
  const { child, ended } = start(["pickup", "m", "--json"], { cwd, env: { PW: PASSWORD } });
  const answer = new MdhHost({
    user: USER,
    password: PASSWORD,
    mailbox: sampleMailbox({ messages: 30, seed: 1, user: USER, day: "2026-12-18" }),
  }).converse();
  await MqConnection.using(mqSettings(config, "the gateway", 30), async (gateway) => {
    const [requests, replies] = [
      await gateway.queue("MDH.REQUEST", "shared"),
      await gateway.queue("MDH.REPLY", "output"),
    ];
    for (; child.exitCode === null; await gateway.commit()) {
      for (const { bytes } of await requests.get({ count: 1, bytes: 1, waitMs: 50 })) {
        await replies.put([...answer(bytes)].map(({ block }) => ({ bytes: block, format: "", ccsid: 37 })));
      }
    }
  });
  expect(JSON.parse((await ended).stdout)).toMatchObject({ records: 31, quarantined: 1 });
  expect(await take("MDH.REPLY")).toEqual([]);
});
