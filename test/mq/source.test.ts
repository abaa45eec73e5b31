/** Reading within a queue manager's limits, and what it does with segments and groups. */
import { expect, it } from "vitest";
import { retryItem } from "../../src/service/intake/retry.js";
import { readStatus } from "../../src/service/status/read.js";
import { ebcdic } from "../support/bytes.js";
import { byHand } from "../support/context.js";
import { message } from "../support/mdh.js";
import { MQMF, putTime, segmentsOf } from "./log.js";
import { BODIES, CLIENT, MIXED, numbered, reader } from "./reader.js";

const LONG = "X".repeat(300);

it("commits what is ahead of a message over the channel's MAXMSGL, names the setting in an alarm, and goes on once it is raised", async () => {
  const { put, take, alter, drain, texts, context } = await reader({ ...CLIENT, batchSize: 500 });
  // The long one is the first of a slice, so that those ahead of it have been handed over already.
  const ahead = Array.from({ length: 125 }, (_, index) => `BODY ${index + 1}`);
  const bodies = [...ahead, "X".repeat(4 << 20), "LAST"];
  await put(
    "DTC.OUT",
    bodies.map((body, index) => numbered(index + 1, body)),
  );
  await (
    await byHand(context)
  )();
  expect(await texts()).toEqual(ahead);
  expect((await readStatus(context)).alarms).toMatchObject([{ message: expect.stringMatching(/2010.*MAXMSGL/) }]);
  alter(CLIENT.channel, { MAXMSGL: 100 << 20 });
  expect(await drain()).toMatchObject({ records: 2, repeats: 0, gaps: 0 });
  expect(await take("DTC.OUT")).toEqual([]);
});

it("reads all that fits a channel whose MAXMSGL is less than the usual buffer", async () => {
  const { put, take, alter, drain, texts } = await reader({ ccdt: "ccdt.json" });
  alter("CCDT", { MAXMSGL: 8192 });
  const fits = "X".repeat(8192 - numbered(1, "").length);
  await put("DTC.OUT", [numbered(1), numbered(2, fits), numbered(3, `${fits}X`)]);
  await expect(drain()).rejects.toMatchObject({ exitCode: 2, message: expect.stringContaining("MAXMSGL") });
  expect(await texts()).toEqual(["BODY 1", fits]);
  expect(await take("DTC.OUT")).toHaveLength(1);
});

it("ends a batch at MAXUMSGS", async () => {
  const { put, alter, drain, texts } = await reader();
  alter("QM1", { MAXUMSGS: 7 });
  await put("DTC.OUT", MIXED);
  expect(await drain()).toMatchObject({ records: 45, repeats: 0 });
  expect(await texts()).toEqual(BODIES);
});

it("has segments joined, in whatever order they lie, and takes each message of a group that has one message id", async () => {
  const { put, drain, texts } = await reader();
  const [first, ...rest] = segmentsOf(numbered(1, LONG), 128);
  const id = "ab".repeat(24);
  const group = [MQMF.MSG_IN_GROUP, MQMF.MSG_IN_GROUP, MQMF.LAST_MSG_IN_GROUP].map((flags, index) => ({
    bytes: message(1, { body: index < 2 ? "ALIKE" : "OTHER" }),
    ...{ messageId: id, groupId: id, number: index + 1, flags },
  }));
  await put("DTC.OUT", [rest.pop(), first, numbered(2), ...rest, ...group]);
  expect(await drain()).toMatchObject({ records: 5, repeats: 0, quarantined: 0 });
  expect(await texts()).toEqual([LONG, "BODY 2", "ALIKE", "ALIKE", "OTHER"]);
});

it("quarantines each segment where the queue manager cannot join them, and a retry does not make it a record", async () => {
  const { put, take, alter, drain, texts, quarantined, context } = await reader();
  alter("QM1", { PLATFORM: "ZOS" });
  await put("DTC.OUT", [...segmentsOf(numbered(1, LONG), 256), ...segmentsOf(numbered(2), 256)]);
  expect(await drain()).toMatchObject({ records: 1, quarantined: 2 });
  const items = await quarantined();
  expect(items).toMatchObject(
    [0, 256].map((at) => ({ reason: expect.stringContaining(`segment of a longer message, from byte offset ${at}`) })),
  );
  expect(await retryItem(context, items[1], {})).toBe(false);
  expect(await texts()).toEqual(["BODY 2"]);
  expect(await take("DTC.OUT")).toEqual([]);
});

it("quarantines the part that is joined of segments that differ in CCSID", async () => {
  const { put, drain } = await reader();
  const [head, tail] = segmentsOf(ebcdic(LONG), 256);
  await put("DTC.OUT", [head, { ...tail, ccsid: 500 }, numbered(1)]);
  expect(await drain()).toMatchObject({ records: 1, quarantined: 1 });
});

it("reports a segment that waits for the rest, in time as an alarm, and leaves it to be joined", async () => {
  const { put, drain, texts, quarantined, logged } = await reader();
  const late = segmentsOf(numbered(2, LONG), 256, { putAt: putTime(Date.now() - 3_600_000) });
  const fresh = segmentsOf(numbered(3, LONG), 256);
  await put("DTC.OUT", [late[1], fresh[0], numbered(1)]);
  expect(await drain()).toMatchObject({ records: 1, quarantined: 1 });
  const waits = ({ messageId }) => expect.stringContaining(`${messageId} is a segment, and waits on DTC.OUT`);
  expect(await quarantined()).toMatchObject([{ reason: waits(late[1]) }]);
  expect(logged).toContainEqual(waits(fresh[0]));
  await put("DTC.OUT", [late[0], fresh[1]]);
  expect(await drain()).toMatchObject({ records: 2, quarantined: 0, gaps: 0 });
  expect(await texts()).toEqual(["BODY 1", LONG, LONG]);
});

it("quarantines MQ's report of a message that has expired, which quotes that message", async () => {
  const { put, drain, quarantined } = await reader();
  await put("DTC.OUT", [{ bytes: numbered(1), type: 4 }]);
  expect(await drain()).toMatchObject({ records: 0 });
  expect(await quarantined()).toMatchObject([{ reason: expect.stringContaining("MQ's report") }]);
});
