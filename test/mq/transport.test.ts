import { expect, it } from "vitest";
import { MqTransport } from "../../src/mq/transport.js";
import { NoRoomError } from "../../src/outbound/transport.js";
import { standIn } from "../support/mq.js";
import { afterTest } from "../support/scratch.js";
import { CLIENT } from "./reader.js";

const ATTEMPT = { name: "DRSDOI-20261221-1-aa", token: "01" };
const records = (count: number, length = 1) => Array(count).fill(Buffer.alloc(length));

function transport(connection = {}, more = {}) {
  const target = { queue: "DTC.IN", syncQueue: "DTCLINK.SYNC", ccsid: 37, ...more };
  const made = new MqTransport({ ...target, connection: { queueManager: "QM1", timeoutMs: 60_000, ...connection } });
  afterTest(() => made.close());
  return made;
}

it.each([
  ["the default MAXUMSGS", "DTC.IN", { MAXDEPTH: 99_999 }, records(10_000), /MAXUMSGS.*room for 9999 of 10000/, true],
  ["the default MAXDEPTH", "DTC.IN", {}, records(5001), /MAXDEPTH is 5000.*room for 5000 of 5001/, true],
  ["the room that is left", "DTC.IN", { MAXDEPTH: 3 }, records(3), /queue is full\. .*room for 2 of 3/, false],
  [
    "a depth that is not told",
    "DTC.IN",
    { MAXDEPTH: 3, TYPE: "QREMOTE" },
    records(4),
    /queue is full\. The rec/,
    false,
  ],
  ["the queue's MAXMSGL", "DTC.IN", { MAXMSGL: 99 }, records(1, 100), /the queue's MAXMSGL/, true],
  ["the channel's MAXMSGL", CLIENT.channel, { MAXMSGL: 4096 }, records(1, 4097), /MAXMSGL on the channel/, true],
])(
  "backs out a submission past %s, says why, and sends the next",
  async (name, object, limit, pieces, why, lasting) => {
    const { alter, put, take } = standIn();
    alter(object, limit);
    const already = name === "the room that is left" ? 1 : 0;
    await put("DTC.IN", records(already));
    const sender = transport(CLIENT);
    const error = await sender.prepare(ATTEMPT, pieces).catch((caught) => caught);
    expect(error).toBeInstanceOf(NoRoomError);
    expect(error).toMatchObject({ lasting, message: expect.stringMatching(why) });
    await sender.commit();
    await sender.prepare({ ...ATTEMPT, name: "next" }, records(2));
    await sender.commit();
    expect(await take("DTC.IN")).toHaveLength(already + 2);
    expect((await take("DTCLINK.SYNC")).map(({ bytes }) => String(bytes))).toEqual(["next"]);
  },
);

it("blames a full sync queue, and not the submission", async () => {
  standIn().alter("DTCLINK.SYNC", { MAXDEPTH: 0 });
  const error = await transport()
    .prepare(ATTEMPT, records(1))
    .catch((caught) => caught);
  expect(error).not.toBeInstanceOf(NoRoomError);
  expect(error.message).toMatch(/put to DTCLINK.SYNC \(reason 2053/);
});

it("keeps to one instance of a cluster queue, and to a few handles however much it sends", async () => {
  const { alter, take } = standIn();
  alter("DTC.IN", { INSTANCES: ["EAST", "WEST"], DEFBIND: "NOTFIXED" });
  alter("QM1", { MAXHANDS: 2 });
  const sender = transport();
  for (const name of ["first", "second", "third"]) {
    await sender.prepare({ ...ATTEMPT, name }, records(2));
    await sender.commit();
  }
  expect([(await take("EAST")).length, (await take("WEST")).length]).toEqual([6, 0]);
});

it("does not send what was prepared and given up when it removes a marker", async () => {
  const { take } = standIn();
  const sender = transport();
  await sender.prepare(ATTEMPT, records(1));
  await sender.commit();
  await sender.prepare({ ...ATTEMPT, name: "given up" }, records(2));
  await sender.tidy(ATTEMPT);
  expect([(await take("DTC.IN")).length, await take("DTCLINK.SYNC")]).toEqual([1, []]);
});

it.each([
  ["the same member of a group", "*GROUP", { "*GROUP": { REACHES: ["QM2"] } }, "unsent"],
  ["another member, with no right to inquire", "*GROUP", { QM1: { DENY: "INQ" }, QM2: { DENY: "INQ" } }, "unknown"],
  ["another of the same name", "QM1", { QM2: { QMNAME: "QM1" } }, "unknown"],
  ["another that shares its queues", "*GROUP", { QM1: { QSGNAME: "QSG1" }, QM2: { QSGNAME: "QSG1" } }, "unsent"],
])("knows what the lack of a marker shows, from %s", async (_, queueManager, objects, outcome) => {
  const { alter } = standIn();
  alter(queueManager, { REACHES: ["QM1", "QM2"] });
  for (const [object, attributes] of Object.entries(objects)) alter(object, attributes);
  const sender = transport({ ...CLIENT, queueManager });
  const via = await sender.prepare(ATTEMPT, records(1));
  await sender.close();
  expect(await sender.outcome({ ...ATTEMPT, via })).toBe(outcome);
});

it("learns nothing from a sync queue that the attempt did not use", async () => {
  standIn();
  const via = await transport({}, { syncQueue: undefined }).prepare(ATTEMPT, records(1));
  expect(via).toMatch(/^QM1 /);
  expect(await transport().outcome({ ...ATTEMPT, via })).toBe("unknown");
});

it.each([
  [CLIENT, "unsent"],
  [{ ...CLIENT, queueManager: "*GROUP" }, "unknown"],
  [{ ...CLIENT, connection: "a(1414),b(1414)" }, "unknown"],
  [{ ccdt: "file:///ccdt.json" }, "unknown"],
])("takes an attempt that names no queue manager, and has no marker by %j, as %s", async (connection, outcome) => {
  standIn();
  expect(await transport(connection).outcome(ATTEMPT)).toBe(outcome);
});
