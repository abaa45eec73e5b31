/** From `submit` to the queue. */
import { Readable } from "node:stream";
import { expect, it } from "vitest";
import { readInputFile } from "../../src/outbound/read/input.js";
import { submit } from "../../src/service/sending/submit.js";
import { readStatus } from "../../src/service/status/read.js";
import { movements } from "../support/inputs.js";
import { CLIENT, reader } from "./reader.js";

async function sender(more = {}) {
  const test = await reader({ submitQueue: "DTC.IN", syncQueue: "DTCLINK.SYNC", ...more });
  const { context, setTime } = test;
  setTime("2026-12-21T12:00-05:00");
  const rows = (ids: string[]) => ({
    name: "input",
    addTo: (batch) => readInputFile(Readable.from([Buffer.from(movements(...ids))]), "input", batch),
  });
  return {
    ...test,
    send: (...ids: string[]) =>
      submit(context, "DRS1", rows(ids), { to: "q", mode: "production", signon: "0161", ignoreHours: true }),
    alarms: async () => (await readStatus(context)).alarms.map(({ message }) => message).join("\n"),
  };
}

it.each([
  [["QM1", "QM2"], "in doubt"],
  [["QM1"], "sent"],
])("sends once when a commit's answer is lost and the group is %j: it is %s", async (members, state) => {
  const { alter, fault, take, send, alarms } = await sender({ ...CLIENT, queueManager: "*GROUP" });
  alter("*GROUP", { REACHES: members });
  fault("MQCMIT", "lost");
  expect(await send("A", "B")).toMatchObject({ state });
  expect([(await take("DTC.IN")).length, (await take("DTC.IN", "QM2")).length]).toEqual([2, 0]);
  expect(/through QM1/.test(await alarms())).toBe(state === "in doubt");
});

it.each([
  ["MAXUMSGS", "QM1"],
  ["MAXDEPTH", "DTC.IN"],
])("names %s for a submission that can never fit, and sends the next", async (limit, object) => {
  const { alter, take, send, alarms } = await sender();
  alter(object, { [limit]: 3 });
  expect(await send("A", "B", "C", "D")).toMatchObject({ state: "cancelled" });
  expect(await send("E")).toMatchObject({ state: "sent" });
  expect(await take("DTC.IN")).toHaveLength(1);
  expect(await alarms()).toContain(limit);
  expect(await alarms()).not.toContain("batchSize");
});

it("holds a submission while the queue has no room for it, lets a smaller one by, and then sends it", async () => {
  const { alter, put, take, send, alarms, setTime } = await sender();
  alter("DTC.IN", { MAXDEPTH: 3 });
  await put("DTC.IN", [Buffer.from("another program's")]);
  expect(await send("A", "B", "C")).toMatchObject({ id: 1, state: "queued" });
  setTime("2026-12-21T12:01-05:00");
  expect(await send("D")).toMatchObject({ id: 2, state: "sent" });
  expect(await alarms()).toContain("the queue is full");
  expect(await take("DTC.IN")).toHaveLength(2);
  expect(await send("A", "B", "C")).toMatchObject({ id: 1, state: "sent" });
  expect(await take("DTC.IN")).toHaveLength(3);
});

it("raises an alarm for a marker that cannot be removed, and the submission is sent all the same", async () => {
  const { alter, take, send, alarms } = await sender();
  alter("DTCLINK.SYNC", { GET: "DISABLED" });
  expect(await send("A")).toMatchObject({ state: "sent" });
  expect(await alarms()).toMatch(/get from DTCLINK.SYNC \(reason 2016/);
  expect(await take("DTC.IN")).toHaveLength(1);
});

it("decides nothing about a lost commit while the sync queue cannot be read", async () => {
  const { fault, take, send } = await sender();
  fault("MQCMIT", "lost");
  fault("MQGET", 2052);
  await expect(send("A")).rejects.toThrow(/get from DTCLINK.SYNC \(reason 2052/);
  expect(await send("A")).toMatchObject({ id: 1, state: "sent" });
  expect(await take("DTC.IN")).toHaveLength(1);
});
