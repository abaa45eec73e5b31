import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { defaultEbcdic } from "../src/codec/code-page.js";
import { MqConnection } from "../src/mq/connection.js";
import { DTC_HEADER } from "../src/mq/dtc-header.js";
import { withPrefix } from "../src/simulator/mdh/mailbox.js";
import { alter, buildStandIn, createStandIn } from "../test/mq/stand-in.js";
import type { Job, Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";

const MESSAGES = 100_000;
const BATCH = 500;

/** Gets and commits, and does nothing with the messages. Like dtclink, it spares the binding its stack traces. */
const BARE_LOOP = `
  Error.stackTraceLimit = 0;
  const mq = require(${JSON.stringify(createRequire(import.meta.url).resolve("ibmmq"))});
  const manager = mq.ConnSync("QM1");
  const buffer = Buffer.alloc(65536);
  mq.OpenSync(manager, Object.assign(new mq.MQOD(), { ObjectName: "DTC.OUT" }), mq.MQC.MQOO_INPUT_EXCLUSIVE, (_, queue) => {
    for (let count = 1; count <= ${MESSAGES}; count++) {
      mq.GetSync(queue, new mq.MQMD(), Object.assign(new mq.MQGMO(), { Options: mq.MQC.MQGMO_SYNCPOINT }), buffer);
      if (count % ${BATCH} === 0) mq.Cmit(manager);
    }
  });`;

/** Notes the longest time for which the event loop did not turn, from when the first connection is made. */
const LOOP_PROBE = `
  const delay = require("node:perf_hooks").monitorEventLoopDelay({ resolution: 5 });
  require("node:diagnostics_channel").subscribe("child_process", () => delay.enable());
  process.on("exit", () => require("node:fs").appendFileSync("blocked", delay.max / 1e6 + "\\n"));`;

async function fillQueue(): Promise<void> {
  const page = defaultEbcdic();
  const letter = {
    number: 1,
    controlNumber: "20263521",
    account: "00000161",
    destination: "01",
    body: page.encode("DATA".repeat(102).slice(0, 406)),
  };
  const header = DTC_HEADER.write(
    {
      kind: "A1",
      version: "01",
      time: "12:00:00",
      controlNumber: letter.controlNumber,
      messages: 1,
      totalLength: 434,
      nextLength: 434,
    },
    page,
  );
  await MqConnection.using({ queueManager: "QM1", timeoutMs: 600_000 }, async (connection) => {
    const messages = Array.from({ length: MESSAGES }, (_, index) =>
      Buffer.concat([header, withPrefix({ ...letter, sequence: index + 1 }, "O")]),
    );
    await (
      await connection.queue("DTC.OUT", "output")
    ).put(messages.map((bytes) => ({ bytes, format: "", ccsid: 37 })));
    await connection.commit();
  });
}

export async function mq(): Promise<void> {
  buildStandIn();
  Object.assign(process.env, createStandIn(folder));
  alter(folder, "QM1", { MAXUMSGS: MESSAGES });
  alter(folder, "DTC.OUT", { MAXDEPTH: MESSAGES });
  await fillQueue();
  copyFileSync(join(folder, "log"), join(folder, "full"));
  writeFileSync(join(folder, "loop.cjs"), LOOP_PROBE);
  writeFileSync(
    join(folder, "mq.yaml"),
    JSON.stringify({
      consumers: [],
      sources: [{ name: "q", kind: "mq", queueManager: "QM1", queue: "DTC.OUT", batchSize: BATCH }],
    }),
  );
  const onFullQueue = (job: Job): Promise<Measure> => {
    copyFileSync(join(folder, "full"), join(folder, "log"));
    return timed(job).finally(() => remove("state"));
  };
  const [node, ...pickup] = dtclink("pickup", "q", "--quiet", "--config", "mq.yaml");
  const times = await race({
    bare: () => onFullQueue({ command: [node!, "-e", BARE_LOOP] }),
    pickup: () => onFullQueue({ command: [node!, "--require", "./loop.cjs", ...pickup] }),
  });
  report(`MQ, ${MESSAGES} messages of 500 bytes`, times.pickup, "a bare GetSync loop", times.bare, 2);
  const longest = Math.max(...readFileSync(join(folder, "blocked"), "utf8").trim().split("\n").map(Number));
  console.log(
    `  the event loop's longest stop: ${longest.toFixed(0)} ms, at most 100${longest > 100 ? "  MISSED" : ""}`,
  );
  remove("full", "log");
}
