/** Delivering within a queue manager's limits. */
import { expect, it } from "vitest";
import { deliverOnce } from "../../src/service/consumers/deliver.js";
import { BODIES, MIXED, numbered, reader } from "./reader.js";

const CONSUMER = {
  name: "c",
  kind: "mq",
  queueManager: "QM1",
  queue: "DTCLINK.RECORDS",
  batchSize: 500,
  timeoutSeconds: 60,
};

async function consumer(messages: Buffer[]) {
  const { put, take, alter, drain, context } = await reader();
  await put("DTC.OUT", messages);
  await drain();
  const taken = async () => (await take(CONSUMER.queue)).map(({ bytes }) => JSON.parse(bytes).text);
  return { alter, taken, deliver: () => deliverOnce(context, CONSUMER) };
}

it("gets a batch through a lower MAXUMSGS and a shallower queue, each record once", async () => {
  const { alter, taken, deliver } = await consumer(MIXED);
  alter("QM1", { MAXUMSGS: 7 });
  alter(CONSUMER.queue, { MAXDEPTH: 30 });
  await expect(deliver()).rejects.toMatchObject({ exitCode: 3, message: expect.stringContaining("queue is full") });
  expect(await taken()).toEqual(BODIES.slice(0, 30));
  expect(await deliver()).toMatchObject({ records: 45 });
  expect(await taken()).toEqual(BODIES.slice(30));
});

it("delivers what is ahead of a record over the queue's MAXMSGL, and the rest once that is raised", async () => {
  const long = "X".repeat(5000);
  const { alter, taken, deliver } = await consumer([numbered(1), numbered(2, long), numbered(3)]);
  alter(CONSUMER.queue, { MAXMSGL: 4096 });
  await expect(deliver()).rejects.toThrow(/Raise the queue's MAXMSGL/);
  expect(await taken()).toEqual(["BODY 1"]);
  alter(CONSUMER.queue, { MAXMSGL: 65536 });
  await deliver();
  expect(await taken()).toEqual([long, "BODY 3"]);
});
