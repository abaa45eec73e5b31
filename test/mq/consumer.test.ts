/** Delivering within a queue manager's limits. */
import { expect, it } from "vitest";
import { RefusedError } from "../../src/errors.js";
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
  const { put, take, alter, fault, drain, context } = await reader();
  await put("DTC.OUT", messages);
  await drain();
  const taken = async () => (await take(CONSUMER.queue)).map(({ bytes }) => JSON.parse(bytes).text);
  return { alter, fault, taken, deliver: () => deliverOnce(context, CONSUMER) };
}

it("gets a batch through a lower MAXUMSGS and a shallower queue, each record once", async () => {
  const { alter, taken, deliver } = await consumer(MIXED);
  alter("QM1", { MAXUMSGS: 7 });
  alter(CONSUMER.queue, { MAXDEPTH: 30 });
  await expect(deliver()).rejects.toMatchObject({ exitCode: 3, message: expect.stringContaining("queue is full") });
  expect(await taken()).toEqual(BODIES.slice(0, 30));
  expect(await deliver()).toMatchObject({ records: 15 });
  expect(await taken()).toEqual(BODIES.slice(30));
});

it.each([
  [CONSUMER.queue, /reason 2030.*Raise the queue's MAXMSGL/],
  ["QM1", /reason 2031.*Raise its MAXMSGL/],
])("parks at a record over the MAXMSGL of %s, and goes on from it once that is raised", async (object, remedy) => {
  const long = "X".repeat(40_000);
  const { alter, taken, deliver } = await consumer([numbered(1), numbered(2, long), numbered(3)]);
  alter(object, { MAXMSGL: 32_768 });
  const refusal = await deliver().catch((error) => error);
  expect(refusal).toBeInstanceOf(RefusedError);
  expect(refusal.message).toMatch(/^Record \S+2, of \d+ bytes, is too large/);
  expect(refusal.message).toMatch(remedy);
  expect(await taken()).toEqual(["BODY 1"]);
  alter(object, { MAXMSGL: 1 << 20 });
  expect(await deliver()).toMatchObject({ records: 2 });
  expect(await taken()).toEqual([long, "BODY 3"]);
});

it.each([[2010], [2218]])("parks at a record that a channel refuses with %i", async (reason) => {
  const { fault, taken, deliver } = await consumer([numbered(1), numbered(2), numbered(3)]);
  fault("MQPUT", reason, { skip: 1, times: 2 });
  const refusal = await deliver().catch((error) => error);
  expect(refusal).toBeInstanceOf(RefusedError);
  expect(refusal.message).toMatch(/^Record \S+2, of .*channel.*MAXMSGL/);
  expect(await taken()).toEqual(["BODY 1"]);
});
