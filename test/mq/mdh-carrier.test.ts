import { expect, it } from "vitest";
import { Session } from "../../src/mdh/session.js";
import { MessageIntake } from "../../src/messages/intake.js";
import { connectMq } from "../../src/mq/mdh-carrier.js";
import { pickUp } from "../../src/service/intake/sources.js";
import { carrierContract } from "../mdh/carrier-contract.js";
import { ebcdic, join } from "../support/bytes.js";
import { PASSWORD, USER, message, theirs } from "../support/mdh.js";
import { standIn } from "../support/mq.js";
import { afterTest, setEnv } from "../support/scratch.js";
import { mqHeader } from "./headers.js";
import { putTime, segmentsOf } from "./log.js";
import { CLIENT, reader } from "./reader.js";

async function connect(more = {}) {
  const carrier = await connectMq({
    connection: { queueManager: "QM1", timeoutMs: 3000, ...more },
    requestQueue: "MDH.REQUEST",
    replyQueue: "MDH.REPLY",
  });
  afterTest(() => carrier.close());
  return carrier;
}

carrierContract(async () => {
  const { put, take, fault } = standIn();
  let replies = 0;
  const received = [];
  return {
    carrier: await connect(),
    received: async () => (received.push(...(await take("MDH.REQUEST")).map(({ bytes }) => bytes)), received),
    reply: (block) => void (replies++, put("MDH.REPLY", [block])),
    confirmed: async () => replies - (await take("MDH.REPLY")).length,
    cut: () => fault("MQGET", 2009),
  };
});

it("gives a block that came in segments whole and without MQ's headers, and leaves one that the channel cannot carry", async () => {
  const { put, take, alter } = standIn();
  const block = ebcdic("08".padEnd(4085, "X"));
  alter(CLIENT.channel, { MAXMSGL: 8192 });
  const behindCics = join(mqHeader("MQCICS", { ccsid: 0, format: "" }), block);
  await put("MDH.REPLY", [...segmentsOf(behindCics, 1000, { format: "MQCICS" }), Buffer.alloc(8193)]);
  const carrier = await connect(CLIENT);
  expect(await carrier.receive()).toEqual(block);
  await carrier.confirm();
  await expect(carrier.receive()).rejects.toThrow(/2010.*MAXMSGL/);
  expect(await take("MDH.REPLY")).toHaveLength(1);
});

it("has the segments of a block quarantined where the queue manager cannot join them", async () => {
  const { put, alter, fault, context, database, quarantined, texts } = await reader();
  alter("QM1", { PLATFORM: "ZOS" });
  const block = theirs.data([message(1), message(2, { body: "X".repeat(300) })]);
  await put("MDH.REPLY", segmentsOf(block, 256));
  fault("MQPUT", 2009);
  const intake = new MessageIntake(database, "m", context.log, context.now);
  const session = new Session(await connect(), intake, {
    signon: { user: USER, password: PASSWORD, requestType: "AD" },
  });
  await expect(session.logOn()).rejects.toThrow(/2009/);
  expect((await quarantined()).map(({ size }) => size)).toEqual([256, block.length - 256]);
  expect(await texts()).toEqual([]);
});

it("raises an alarm for a segment that lies on the reply queue without the rest, and leaves it to be joined", async () => {
  const { put, take, fault, context, quarantined } = await reader();
  const [, tail] = segmentsOf(theirs.data([message(1, { body: "X".repeat(200) })]), 256, {
    putAt: putTime(Date.now() - 3_600_000),
  });
  await put("MDH.REPLY", [tail]);
  fault("MQPUT", 2035);
  setEnv({ PW: PASSWORD });
  const mq = { queueManager: "QM1", requestQueue: "MDH.REQUEST", replyQueue: "MDH.REPLY" };
  const source = {
    name: "m",
    kind: "mdh",
    user: USER,
    password: { env: "PW" },
    requestType: "AD",
    timeoutSeconds: 60,
    mq,
  };
  await expect(pickUp(context, source, {})).rejects.toThrow(/2035/);
  expect(await quarantined()).toMatchObject([
    { size: tail.bytes.length, reason: expect.stringContaining("waits on MDH.REPLY") },
  ]);
  expect(await take("MDH.REPLY")).toHaveLength(1);
});
