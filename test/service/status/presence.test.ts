import { expect, it, vi } from "vitest";
import { bePresent, describeService } from "../../../src/service/status/presence.js";
import { byHand } from "../../support/context.js";
import { testJournal } from "../../support/journal.js";
import { afterTest } from "../../support/scratch.js";

async function node(context) {
  const stopping = new AbortController();
  const { ended } = await bePresent(context, stopping.signal);
  const stop = () => (stopping.abort(), ended);
  afterTest(stop);
  return stop;
}

it("counts the nodes that are there, and none that has stopped", async () => {
  const { context, status } = await testJournal();
  expect((await status()).service).toEqual({ running: false, lastSeen: null, nodes: [] });
  const stops = [await node(context), await node(context)];
  expect((await status()).service).toMatchObject({
    running: true,
    nodes: [{ pid: process.pid }, { pid: process.pid }],
  });
  await stops[0]();
  expect((await status()).service).toMatchObject({ running: true, nodes: [{}] });
  await stops[1]();
  expect((await status()).service).toEqual({ running: false, lastSeen: expect.any(String), nodes: [] });
});

it("does not call a node running that has been silent for a minute", async () => {
  const { context, status, setTime } = await testJournal();
  setTime("2026-12-18T12:00Z");
  await node(context);
  setTime("2026-12-18T12:01Z");
  const { service } = await status();
  expect([service.running, describeService(service, String)]).toEqual([
    false,
    expect.stringContaining("has done nothing since"),
  ]);
});

it("knows a service that leaves no note, as 0.1.0 does, by its work", async () => {
  const { context, status, setTime } = await testJournal();
  setTime("2026-12-18T12:00Z");
  await (
    await byHand(context)
  )();
  expect((await status()).service.running).toBe(true);
  setTime("2026-12-18T12:01Z");
  expect((await status()).service.running).toBe(false);
});

it("takes a node that cannot write for an alarm, and not for one that has stopped", async () => {
  const { context, database, status, setTime, alarms } = await testJournal();
  setTime("2026-12-18T12:00Z");
  await (
    await node(context)
  )();
  const session = database.session();
  vi.spyOn(database, "session").mockReturnValue(session);
  const full = vi.spyOn(session, "transaction").mockRejectedValue(new Error("The disk is full."));
  await node(context);
  setTime("2026-12-18T12:01Z");
  expect(await status()).toMatchObject({ service: { running: false, nodes: [{}] }, alarms: [{ id: "journal" }] });
  full.mockRestore();
  await expect.poll(alarms, { timeout: 20_000 }).toEqual([]);
});
