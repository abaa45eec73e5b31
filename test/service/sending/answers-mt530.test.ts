import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { ingestPath } from "../../../src/service/intake/ingest-path.js";
import { matchAnswers } from "../../../src/service/sending/answers.js";
import { asLines, mt548 } from "../../support/dtc-answers.js";
import { testOutbox } from "../../support/outbox.js";

const TEST = { to: "pse", mode: "test" };
const command = (more = {}) =>
  JSON.stringify({
    ...{ submitterKey: "KEY1", senderReference: "REF1", command: "AUTH", scope: "LIST" },
    ...{ referenceType: "RELA", reference: "IMS1", ...more },
  });

async function after(records: string[], more = {}) {
  const { send, answer, alarms } = await testOutbox();
  await send("MT530", command(more));
  const [{ state, note }] = await answer(records);
  return { state, note, alarms: (await alarms()).map(({ kind }) => kind) };
}

it.each([
  ["AUTH", "SETT/DTCYSTAT/ACPT", "accepted", false],
  ["AUTH", "SETT/DTCYSTAT/NACT", "rejected", true],
  ["AUTH", "SETT/DTCYSTAT/RCVD", "sent", false],
  ["AUTH", "SETT/DTCYSTAT/INFO", "sent", false],
  ["AUTH", "SETT/DTCYSTAT/AUTH", "sent", true],
  ["AUTH", "SETT/DTCY/AUTH", "accepted", false],
  ["AUTH", "SETT/DTCY/PNDS", "sent", false],
  ["AUTH", "SETT/DTCY/CANC", "sent", false],
  ["AUTH", "SETT/DTCY/XPRS", "sent", true],
  ["AUTH", "SETT/DTCY/", "sent", true],
  ["AUTH", "SETT/DTCY/RJCT", "rejected", true],
  ["AUTH", "IPRC/DTCY/RJCI", "rejected", true],
  ["CANC", "SETT/DTCY/CANC", "accepted", false],
  ["CANC", "SETT/DTCY/MAKD", "rejected", true],
  ["PENH", "SETT/DTCY/AUTH", "sent", false],
])("takes the command %s with the status %s for %s", async (name, status, state, alarm) => {
  for (const found of [{ key: "KEY1" }, { key: "0001000001000000", links: ["RELA//IMS1"] }])
    expect(await after(mt548(status, found), { command: name })).toMatchObject({
      state,
      alarms: alarm ? ["submission"] : [],
    });
});

it.each([
  [{ links: ["RELA//REF1"] }, "accepted"],
  [{ links: ["RELA//IMS2", "TRRF//REF1"] }, "sent"],
  [{ links: ["RELA//IMS2", "TRRF//KEY1", "PREV//IMS1", "COMM//IMS1"] }, "sent"],
  [{ key: "KEY1", party: "00000162" }, "sent"],
])("after a delivery's status with %j, leaves it %s", async (found, state) => {
  expect(await after(mt548("SETT/DTCY/AUTH", found))).toMatchObject({ state, alarms: [] });
});

it("gives the reason for a refusal, and an alarm for one that matches nothing", async () => {
  const reason = [":24B::RJET/DTCYREAS/ANFF"];
  expect((await after(mt548("SETT/DTCYSTAT/NACT", { key: "KEY1", reason }))).note).toMatch(
    /Not accepted.*not funded in full \(ANFF\)/,
  );
  expect(await after(mt548("SETT/DTCYSTAT/NACT", { key: "KEY2" }))).toMatchObject({
    state: "sent",
    alarms: ["unmatched"],
  });
});

it("does not accept a command for several transactions on the status of one", async () => {
  const linkages = ["IMS1", "IMS2"].map((reference) => ({ referenceType: "RELA", reference }));
  const list = { reference: "MULTIPLE", linkages };
  expect((await after(mt548("SETT/DTCY/AUTH", { links: ["RELA//IMS2"] }), list)).state).toBe("sent");
  expect((await after(mt548("SETT/DTCYSTAT/ACPT", { links: ["RELA//IMS2"] }), list)).state).toBe("accepted");
});

it("prefers tag 108 to the transaction, and lets a settled command's transaction go its way", async () => {
  const { send, answer, alarms } = await testOutbox();
  await send("MT530", command());
  await send("MT530", command({ submitterKey: "KEY2", senderReference: "REF2", command: "PENH" }));
  const links = ["RELA//IMS1"];
  await answer(mt548("SETT/DTCYSTAT/RCVD", { key: "KEY1", links }));
  expect(await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1", links }))).toMatchObject([
    { state: "accepted" },
    { state: "sent" },
  ]);
  await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY2", links }));
  expect(await answer(mt548("SETT/DTCY/RJCT", { links }))).toMatchObject([
    { state: "accepted" },
    { state: "accepted" },
  ]);
  expect(await alarms()).toEqual([]);
});

it("sends a command only to the region that its mode names, and keeps the regions' answers apart", async () => {
  const { send, answer } = await testOutbox();
  await expect(send("MT530", command(), { mode: "test" })).rejects.toThrow(/testRegion/);
  await expect(send("MT530", command(), { to: "pse" })).rejects.toThrow(/testRegion/);
  await send("MT530", command(), TEST);
  await send("MT530", command());
  expect(await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1" }), "pse")).toMatchObject([
    { region: "test", state: "accepted" },
    { region: "production", state: "sent" },
  ]);
});

it("gives a test its answer from a file ingested by hand, but not from a production source", async () => {
  const { send, answer } = await testOutbox();
  await send("MT530", command(), TEST);
  expect(await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1" }))).toMatchObject([{ state: "sent" }]);
  expect(await answer(mt548("SETT/DTCYSTAT/NACT", { key: "KEY1" }), "ingest")).toMatchObject([{ state: "rejected" }]);
});

it("does not let a test that has had its answer swallow production's, from a file ingested by hand", async () => {
  const { send, answer } = await testOutbox();
  await send("MT530", command(), TEST);
  await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1" }), "pse");
  await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1", tracking: "T2" }), "ingest");
  await expect(send("MT530", command())).rejects.toThrow(/may have been restored/);
});

it("raises an alarm when an answer that was ingested by hand fits both regions", async () => {
  const { send, answer } = await testOutbox();
  await send("MT530", command(), TEST);
  await send("MT530", command());
  expect(await answer(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1" }), "ingest")).toMatchObject([
    { state: "sent" },
    { alarm: true, note: expect.stringMatching(/submission 1, which went to the test region/) },
  ]);
});

it("takes a file in the test source's own folder for the test region's, with no flag", async () => {
  const { send, context, folder, submissions } = await testOutbox();
  await send("MT530", command(), TEST);
  await send("MT530", command());
  const path = join(folder, "pse-in", "done", "answer");
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, asLines(mt548("SETT/DTCYSTAT/ACPT", { key: "KEY1" })));
  await ingestPath(context, path, {});
  await matchAnswers(context);
  expect(await submissions()).toMatchObject([{ state: "accepted" }, { state: "sent" }]);
});

it.each([
  ["in doubt", "SETT/DTCY/PNDS"],
  ["in doubt", "SETT/DTCY/MAKD"],
  ["in doubt", "SETT/DTCYSTAT/INFO"],
  ["queued", "SETT/DTCYSTAT/INFO"],
])("leaves a command %s when its transaction has the status %s", async (state, status) => {
  const { send, answer, database } = await testOutbox();
  await send("MT530", command());
  await database.query("UPDATE submissions SET state = ?", state);
  expect(await answer(mt548(status, { links: ["RELA//IMS1"] }))).toMatchObject([{ state }]);
});

it.each([
  ["090000", "sent"],
  ["120100", "accepted"],
])("after its transaction's status of %s, leaves a command of noon %s", async (time, state) => {
  const status = mt548("SETT/DTCY/AUTH", { links: ["RELA//IMS1"] });
  expect((await after(status.toSpliced(3, 0, `:98C::PREP//20261221${time}`))).state).toBe(state);
});

it("raises an alarm for an acceptance that fits two different commands", async () => {
  const { send, answer } = await testOutbox();
  await send("MT530", command({ command: "PENH" }));
  await send("MT530", command({ submitterKey: "KEY2", senderReference: "REF2", command: "PENA" }));
  expect((await answer(mt548("SETT/DTCYSTAT/ACPT", { links: ["RELA//IMS1"] })))[1]).toMatchObject({
    alarm: true,
    note: expect.stringContaining("fits submission 1 as well"),
  });
});
