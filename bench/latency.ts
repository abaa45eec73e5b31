/** From a put on the stand-in's queue to a webhook's receipt, one message at a time, with the service idle between them. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { putInLog } from "../test/mq/log.js";
import { buildStandIn, createStandIn } from "../test/mq/stand-in.js";
import { message } from "../test/support/mdh.js";
import { behindHeader } from "../test/support/mq.js";
import { cleanUp, scratch } from "../test/support/scratch.js";
import { postgres } from "../test/support/servers.js";
import { dtclink, folder, remove } from "./harness.js";

const WARM_UP = 200;
const MESSAGES = Number(process.env.MESSAGES ?? 1000);
const GAP_MS = 10;
const MOST = 5;

/** Gets a message, commits the get, and posts the bytes on a kept connection. It keeps no journal, and decodes nothing. */
const BARE = `
  Error.stackTraceLimit = 0;
  const mq = require(${JSON.stringify(createRequire(import.meta.url).resolve("ibmmq"))});
  const [url, name] = process.argv.slice(1);
  const manager = mq.ConnSync("QM1");
  const buffer = Buffer.alloc(65536);
  const options = { Options: mq.MQC.MQGMO_SYNCPOINT | mq.MQC.MQGMO_WAIT, WaitInterval: 3600000 };
  mq.OpenSync(manager, Object.assign(new mq.MQOD(), { ObjectName: name }), mq.MQC.MQOO_INPUT_EXCLUSIVE, (_, queue) => {
    const next = () => {
      const length = mq.GetSync(queue, new mq.MQMD(), Object.assign(new mq.MQGMO(), options), buffer);
      mq.Cmit(manager);
      require("node:http")
        .request(url, { method: "POST" }, (answer) => answer.resume().on("end", () => setImmediate(next)))
        .end(buffer.subarray(0, length));
    };
    next();
  });`;

interface Contender {
  /** Milliseconds from a put to the receipt. */
  time(sequence: number): Promise<number>;
  stop(): Promise<unknown>;
}

/** Each has a queue manager and a webhook of its own. */
async function contender(commandFor: (url: string) => string[]): Promise<Contender> {
  const home = scratch();
  const server = createServer((request, response) => {
    void buffer(request).then(() => (server.emit("received", performance.now()), response.writeHead(204).end()));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const [program, ...args] = commandFor(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
  const env = { ...process.env, ...createStandIn(home), SECRET: "for the benchmark" };
  const child = spawn(program!, args, { cwd: folder, env, stdio: "ignore" });
  const ended = once(child, "exit");
  return {
    async time(sequence): Promise<number> {
      const bytes = behindHeader([message(sequence, { body: "DATA".repeat(100) })]);
      const received = once(server, "received", { signal: AbortSignal.timeout(60_000) });
      const began = performance.now();
      putInLog(join(home, "log"), "DTC.OUT", [bytes]);
      return ((await received)[0] as number) - began;
    },
    stop: () => (child.kill(), server.close().closeAllConnections(), ended),
  };
}

function service(name: string, state: string): Promise<Contender> {
  return contender((url) => {
    const sources = [{ name: "q", kind: "mq", queueManager: "QM1", queue: "DTC.OUT" }];
    const consumers = [{ name: "hook", kind: "webhook", url, secret: { env: "SECRET" } }];
    writeFileSync(join(folder, name), JSON.stringify({ state, sources, consumers, http: false }));
    return dtclink("--config", name, "run");
  });
}

export async function latency(): Promise<void> {
  buildStandIn();
  const all = new Map<string, Contender>();
  try {
    all.set("a bare get, commit and post", await contender((url) => [process.execPath, "-e", BARE, url, "DTC.OUT"]));
    all.set("put to webhook, on SQLite", await service("sqlite.yaml", "state"));
    all.set("put to webhook, on PostgreSQL", await service("postgres.yaml", (await postgres()).url));
    const times = [...all].map((): number[] => []);
    for (let sequence = 1; sequence <= WARM_UP + MESSAGES; sequence++) {
      for (const [index, each] of [...all.values()].entries()) {
        const ms = await each.time(sequence);
        if (sequence > WARM_UP) times[index]!.push(ms);
        await sleep(GAP_MS);
      }
    }
    const at = (index: number, share: number): number =>
      times[index]!.sort((a, b) => a - b)[Math.ceil(MESSAGES * share) - 1]!;
    for (const [index, name] of [...all.keys()].entries()) {
      const cell = (share: number): string =>
        `${at(index, share).toFixed(2).padStart(6)} ms, ${(at(index, share) / at(0, share)).toFixed(1)} x`;
      const verdict = index === 1 ? `  median at most ${MOST}${at(1, 0.5) > MOST * at(0, 0.5) ? "  MISSED" : ""}` : "";
      console.log(`${name.padEnd(38)}  median ${cell(0.5)}   99th percentile ${cell(0.99)}${verdict}`);
    }
  } finally {
    for (const each of all.values()) await each.stop();
    await cleanUp();
    remove("state");
  }
}
