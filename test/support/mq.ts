import { readFileSync, writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { withRetries } from "../../src/backoff.js";
import { mqSettings } from "../../src/config/mq-settings.js";
import { MqConnection } from "../../src/mq/connection.js";
import { putInLog, takeFromLog } from "../mq/log.js";
import type { Attributes } from "../mq/stand-in.js";
import { QUEUES, alter, createStandIn } from "../mq/stand-in.js";
import { ebcdic, join, row } from "./bytes.js";
import { CONTROL, USER } from "./mdh.js";
import { scratch, setEnv } from "./scratch.js";

/** The connection keys of a real queue manager, as JSON. deploy/mq has one that fits. */
const REAL = process.env.DTCLINK_TEST_MQ;

function client(config) {
  const using = (work) =>
    withRetries(() => MqConnection.using(mqSettings(config, "the test", 30), work), {
      progress: () => 0,
      onRetry() {},
    });
  return {
    config,
    put: (queue: string, messages) =>
      using(async (connection) => {
        await (
          await connection.queue(queue, "output")
        ).put(messages.map((each) => ({ format: "", ccsid: 37, ...(each.bytes ? each : { bytes: each }) })));
        await connection.commit();
      }),
    /** Removes and returns all that a queue holds. */
    take: (queue: string) =>
      using(async (connection) => {
        const input = await connection.queue(queue, "shared");
        const all = [];
        for (
          let got;
          (got = await input.get({ count: 1000, bytes: Infinity, waitMs: 0 })).length > 0;
          await connection.commit()
        )
          all.push(...got);
        return all;
      }),
  };
}

/** An empty stand-in, with IBM's default limits, which can be altered and told to fail. */
export function standIn() {
  const folder = scratch();
  setEnv(createStandIn(folder));
  const log = (manager: string) => joinPath(folder, manager === "QM1" ? "log" : `log.${manager}`);
  return {
    config: { queueManager: "QM1" },
    put: async (queue: string, messages) => putInLog(log("QM1"), queue, messages),
    take: async (queue: string, manager = "QM1") => takeFromLog(log(manager), queue),
    alter: (object: string, attributes: Attributes) => alter(folder, object, attributes),
    fault: (verb: string, action: string | number, { skip = 0, times = 1 } = {}) =>
      writeFileSync(joinPath(folder, `fault.${verb}`), `${skip} ${action} ${times}`),
    connected: () =>
      Object.fromEntries(
        readFileSync(joinPath(folder, "connected"), "utf8")
          .trim()
          .split("\n")
          .map((line) => line.split(/=(.*)/, 2)),
      ),
  };
}

/**
 * The real queue manager if one is given, with its test queues emptied, and otherwise the stand-in. The stand-in's queues are
 * reached with no process, unless `byClient` asks for them to be seen through the binding.
 */
export async function queueManager({ byClient = false } = {}) {
  if (!REAL) return byClient ? client(standIn().config) : standIn();
  const real = client(JSON.parse(REAL));
  for (const queue of QUEUES) await real.take(queue);
  return real;
}

/** DTC's 74-byte header and the messages behind it, spelled out from its table. */
export function behindHeader(
  messages: Buffer[],
  { kind = "A1", control = CONTROL, count = messages.length, text = ebcdic } = {},
) {
  const digits = (value: number, length: number) => String(value).padStart(length, "0");
  const rest = join(messages.map((each) => join(text(digits(each.length + 8, 8)), each)));
  const replay = kind === "R2" ? { 44: "A" } : {};
  return join(
    text(
      row(66, {
        1: kind,
        3: "01",
        5: "140509",
        11: USER,
        19: "01",
        ...replay,
        47: control,
        55: digits(count, 4),
        59: digits(rest.length, 8),
      }),
    ),
    rest,
  );
}
