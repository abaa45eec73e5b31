import { expect, it } from "vitest";
import { noteHealth } from "../../../src/recovery/health.js";
import { noteDamage } from "../../../src/recovery/integrity/damage.js";
import { closeQuarantined } from "../../../src/recovery/quarantine.js";
import { acknowledge, forgetAcknowledgements } from "../../../src/service/alarms/acknowledge.js";
import { metricsOf } from "../../../src/service/status/metrics.js";
import { badDay } from "../../support/bad-day.js";
import { testJournal } from "../../support/journal.js";

it("moves a group out of the alarms and their metrics, and leaves the facts", async () => {
  const { context, status } = await badDay();
  await acknowledge({ ...context, reason: "DTC made none" }, ["late:dtc:DWAP:2026-12-21"]);
  const found = await status();
  expect(found.alarms.map(({ id }) => id)).toEqual(["submission:1", "consumer:books"]);
  expect(found.acknowledged[23]).toMatchObject({
    id: "file:dtc:DWAP24:2026-12-21",
    acknowledged: { reason: "DTC made none" },
  });
  const metrics = await metricsOf(found, true).metrics();
  for (const line of ['alarms{kind="late"} 0', 'alarms_acknowledged{kind="late"} 24', 'late_files{source="dtc"} 24'])
    expect(metrics).toContain(`dtclink_${line}\n`);
  expect(metrics.match(/^dtclink_alarm\{/gm)).toHaveLength(2);
});

it("raises a late file again, under the same id, when it is missed", async () => {
  const { context, status, setTime } = await badDay();
  const id = "file:dtc:DWAP01:2026-12-21";
  await acknowledge(context, [id]);
  setTime("2026-12-22T02:01-05:00");
  expect((await status()).alarms.find((each) => each.id === id)).toMatchObject({
    kind: "missed",
    severity: "critical",
  });
});

it("raises a submission again when more goes wrong with it", async () => {
  const { context, status, resolve, setTime } = await badDay();
  await acknowledge(context, ["submission:1"]);
  await resolve(1, "sent");
  setTime("2026-12-21T19:00-05:00");
  expect((await status()).alarms[0]).toMatchObject({ id: "submission:1", group: "submission" });
});

it("holds while quarantine shrinks, and not when it gains an item", async () => {
  const { context, database, ingest, alarms } = await testJournal();
  for (const text of ["a", "b"]) await ingest(Buffer.from(text));
  await acknowledge(context, ["quarantine"]);
  await database.transaction((sql) => closeQuarantined(sql, 2, "dismissed", "2026"));
  expect(await alarms()).toEqual([]);
  await ingest(Buffer.from("c"));
  expect(await alarms()).toEqual(["quarantine"]);
});

it("does not cover a failure that follows a success, even if no service saw that", async () => {
  const { context, database, alarms } = await testJournal();
  const note = (health) => database.transaction((sql) => noteHealth(sql, "consumer out", new Date(), health));
  await note({ error: "Away." });
  await acknowledge(context, ["consumer:out"]);
  await note({ error: "Still away." });
  expect(await alarms()).toEqual([]);
  await note({ lastSuccess: new Date().toISOString() });
  await note({ error: "Away." });
  expect(await alarms()).toEqual(["failing"]);
});

it("covers the same refusal after a restart, and not that of a changed config", async () => {
  const { context, database, alarms } = await testJournal();
  const refuse = (parked) =>
    database.transaction((sql) => noteHealth(sql, "consumer out", new Date(), { error: "No.", parked }));
  await refuse("first config");
  await acknowledge(context, ["consumer:out"]);
  for (const parked of [null, "first config"]) {
    await refuse(parked);
    expect(await alarms()).toEqual([]);
  }
  await refuse("second config");
  expect(await alarms()).toEqual(["parked"]);
});

it("is forgotten once its alarm has cleared, and lapses after 30 days", async () => {
  const { context, database, alarms, setTime } = await testJournal();
  const damage = () => database.transaction((sql) => noteDamage(sql, { kind: "entry", key: "1" }));
  setTime("2026-11-01T12:00Z");
  await damage();
  await acknowledge(context, ["damage:entry:1"]);
  await forgetAcknowledgements(context);
  setTime("2026-12-01T11:59Z");
  expect(await alarms()).toEqual([]);
  setTime("2026-12-01T12:00Z");
  expect(await alarms()).toEqual(["damage"]);
  await acknowledge(context, ["damage:entry:1"]);
  await database.query("DELETE FROM damage");
  await forgetAcknowledgements(context);
  await damage();
  expect(await alarms()).toEqual(["damage"]);
});

it("does not let a source's failing intake cover its outbox, whose failure ends when it leaves the config", async () => {
  const source = { name: "dtc", kind: "folder", path: "in" };
  const { context, database, status, folder } = await testJournal({ sources: [{ ...source, outgoing: "up" }] });
  const note = (worker, health) => database.transaction((sql) => noteHealth(sql, worker, new Date(), health));
  await note("source dtc", { error: "No inbox." });
  await acknowledge(context, ["source:dtc"]);
  await note("outbox dtc", { error: "No outbox." });
  expect((await status()).alarms).toMatchObject([{ id: "source:dtc", message: "dtc: No inbox. No outbox." }]);
  await note("source dtc", { lastSuccess: new Date().toISOString() });
  expect(await (await testJournal({ sources: [source] }, folder)).alarms()).toEqual([]);
});
