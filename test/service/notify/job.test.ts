import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import * as cursors from "../../../src/recovery/cursors.js";
import { noteHealth, unpark } from "../../../src/recovery/health.js";
import { noteDamage } from "../../../src/recovery/integrity/damage.js";
import { closeQuarantined } from "../../../src/recovery/quarantine.js";
import { acknowledge } from "../../../src/service/alarms/acknowledge.js";
import { IN_DOUBT, badDay } from "../../support/bad-day.js";
import { byHand } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { testJournal } from "../../support/journal.js";
import { chat } from "../../support/notifier.js";
import { smtp } from "../../support/smtp.js";

const SLICES = Array.from({ length: 24 }, (_, index) => `DWAP${String(index + 1).padStart(2, "0")}`);
const DWAP = { sources: [{ name: "in", kind: "folder", path: "in", settleSeconds: 0, functions: ["DWAP"] }] };
const slice = (name: string) => sample(name, { day: "2026-12-21", count: 1 });
const idOf = (name: string) => `file:in:${name}:2026-12-21`;

async function service(notify: object[], config = {}) {
  const test = await testJournal({ notify, ...config });
  const { context, setTime } = test;
  let turn = await byHand(context);
  setTime("2026-12-21T05:00-05:00");
  await turn();
  return {
    ...test,
    after: (seconds = 1) => (setTime(context.now().getTime() + seconds * 1000), turn()),
    at: (time: string) => (setTime(`2026-12-${time}-05:00`), turn()),
    restart: async () => void (turn = await byHand(context)),
    junk: (text = "junk") => test.ingest(Buffer.from(text)),
    dismiss: (id: number) => test.database.transaction((sql) => closeQuarantined(sql, id, "dismissed", "2026")),
  };
}

it("tells of an alarm once when it is raised and once when it clears, across restarts", async () => {
  const { config, heard } = await chat();
  const { after, restart, junk, dismiss } = await service([config]);
  await junk();
  for (const step of [after, after, restart, after]) await step();
  expect(heard()).toEqual(["raised quarantine"]);
  await dismiss(1);
  for (const step of [restart, after, restart, after]) await step();
  expect(heard()).toEqual(["cleared quarantine"]);
});

it("sends one message for a bad day, worst first, with a line for 24 late slices", async () => {
  const { config, notices } = await chat();
  await badDay({ notify: [config] });
  expect(notices()).toMatchObject([{ event: "raised", severity: "critical", omitted: 0 }]);
  const [{ subject, text, alarms }] = notices();
  expect(subject).toMatch(/CRITICAL: Submission in doubt; Parked after a refusal; Files late \(24\)$/);
  expect([alarms.length, text.match(/^- /gm).length, text.match(/^Next: /gm).length]).toEqual([26, 3, 3]);
  expect(JSON.stringify(notices())).not.toContain(IN_DOUBT);
});

it("sends one message for slices that fall late one after another, and one more as they are missed", async () => {
  const { config, heard, notices } = await chat();
  const { at, after, status } = await service([config], DWAP);
  for (let step = 0; step < 26; step++) await after(1800);
  expect([(await status()).alarms.length, heard()]).toEqual([24, [`raised ${idOf("DWAP01")}`]]);
  for (const time of ["22T02:01", "22T02:31", "22T03:01"]) await at(time);
  expect(heard()).toEqual([["raised", ...SLICES.map(idOf)].join(" ")]);
  expect(notices()[1].subject).toMatch(/CRITICAL: Files missed; Files late \(23\)/);
});

it("tells of a second outage on the same day, and of the rest of a run once its first slice has come", async () => {
  const { config, heard } = await chat();
  const { at, ingest } = await service([config], DWAP);
  await at("21T06:31");
  await ingest(slice("DWAP02"));
  for (const time of ["21T07:31", "21T08:01"]) await at(time);
  expect(heard()).toEqual([`raised ${idOf("DWAP01")}`, `raised ${idOf("DWAP03")}`]);
  await ingest(slice("DWAP03"));
  await at("21T08:02");
  expect(heard()).toEqual([`raised ${idOf("DWAP04")}`, `cleared ${idOf("DWAP03")}`]);
});

it("does not let a missed file that DTC can no longer supply pass for one that came", async () => {
  const { config, notices } = await chat();
  const { at } = await service([config], { sources: [{ ...DWAP.sources[0], functions: ["OCMOPA"] }] });
  for (const time of ["22T15:00", "30T09:00"]) await at(time);
  expect(notices().at(-1)).toMatchObject({
    event: "cleared",
    text: expect.stringMatching(/through 2026-12-29.*It is dropped/),
  });
});

it("gathers changes until they stop, and says nothing of a stumble", async () => {
  const { config, heard } = await chat({ gatherSeconds: 5 });
  const { after, junk, dismiss } = await service([config]);
  await junk("a");
  await after(5);
  await dismiss(1);
  for (const text of ["b", "c"]) await after(5).then(() => junk(text));
  await after(5);
  expect(heard()).toEqual([]);
  await after(5);
  expect(heard()).toEqual(["raised quarantine"]);
});

it("is not kept silent by changes that never stop", async () => {
  const { config, heard } = await chat({ gatherSeconds: 5 });
  const { after, junk } = await service([config]);
  for (let step = 0; step < 13; step++) await junk(`junk ${step}`).then(() => after(5));
  expect(heard()).toEqual(["raised quarantine"]);
});

it("does not keep a critical alarm waiting for warnings that keep changing", async () => {
  const { config, heard } = await chat({ gatherSeconds: 300 });
  const { after, junk, database } = await service([config]);
  await database.transaction((sql) => noteDamage(sql, { kind: "entry", key: "1" }));
  for (const text of ["a", "b"]) await junk(text).then(() => after(300));
  expect(heard()).toEqual(["raised damage:entry:1 quarantine"]);
});

it.each([false, true])("says nothing as a restart retries a parked consumer (acknowledged: %s)", async (isKnown) => {
  const { config, heard } = await chat();
  const { after, database, context } = await service([config]);
  const refusal = { error: "No.", parked: "0", retryAt: "2027-01-01" };
  const park = () => database.transaction((sql) => noteHealth(sql, "consumer out", context.now(), refusal));
  await park().then(() => after());
  if (isKnown) await acknowledge(context, ["consumer:out"]).then(() => after());
  expect(heard()).toHaveLength(isKnown ? 2 : 1);
  for (const step of [() => database.transaction((sql) => unpark(sql, "consumer out")), after, park, after])
    await step();
  expect(heard()).toEqual([]);
});

it("tells of the service's own jobs as they fail, and as they work again", async () => {
  const { config, heard, notices } = await chat();
  const { after, status } = await service([config], { consumers: [] });
  const broken = vi.spyOn(cursors, "endPosition").mockRejectedValue(new Error("Row 40017733 is bad."));
  for (const seconds of [3600, 1]) await after(seconds);
  broken.mockRestore();
  expect((await status()).alarms).toMatchObject([
    { id: "job:answers", severity: "critical", message: expect.stringContaining("40017733") },
    { id: "job:retention", severity: "warning" },
  ]);
  for (const seconds of [60, 1]) await after(seconds);
  expect(heard()).toEqual([
    "raised job:answers",
    "raised job:retention",
    "cleared job:answers",
    "cleared job:retention",
  ]);
  expect(JSON.stringify(notices())).not.toContain("40017733");
});

it("says so when alarms cannot be worked out, and clears none of them meanwhile", async () => {
  const { config, heard } = await chat();
  const { after, junk, database } = await service([config]);
  await junk().then(() => after());
  await database.query("ALTER TABLE gaps RENAME TO lost");
  for (const step of [after, after, () => database.query("ALTER TABLE lost RENAME TO gaps"), after]) await step();
  expect(heard()).toEqual(["raised quarantine", "raised journal:unreadable", "cleared journal:unreadable"]);
});

it("tells of a count that grows, ever less often", async () => {
  const { config, heard } = await chat();
  const { after, junk } = await service([config]);
  const minutes = [];
  for (let minute = 0; minute < 13; minute++) {
    await junk(`junk ${minute}`).then(() => after(60));
    if (heard().length > 0) minutes.push(minute);
  }
  expect(minutes).toEqual([0, 1, 2, 5, 12]);
});

it("tells of an acknowledgement without its reason, and again of trouble that comes after it", async () => {
  const { config, heard, notices } = await chat();
  const { after, junk, context } = await service([config]);
  await junk("a").then(() => after());
  await acknowledge({ ...context, reason: "account 40017733" }, ["quarantine"]);
  for (const step of [after, after, () => junk("b"), after]) await step();
  expect(heard()).toEqual(["raised quarantine", "acknowledged quarantine", "raised quarantine"]);
  expect(JSON.stringify(notices())).not.toContain("40017733");
});

it("leaves warnings out for a notifier of critical alarms", async () => {
  const { config, heard } = await chat({ severity: "critical" });
  await badDay({ notify: [config] });
  expect(heard()).toEqual(["raised submission:1 consumer:books"]);
});

it("quotes no error, no file's name and no reason, which `status` does", async () => {
  const { config, heard, notices } = await chat();
  const { after, folder, database, context, status, bring } = await service([config], DWAP);
  mkdirSync(join(folder, "in"), { recursive: true });
  writeFileSync(join(folder, "in", "40017733.part"), "x");
  await bring("in", Buffer.from("40017733"));
  await after(60);
  const refusal = {
    error: "Key (account)=(40017733) already exists.",
    parked: "44136fa355b3678a",
    retryAt: "2027-01-01",
  };
  await database.transaction((sql) => noteHealth(sql, "consumer out", context.now(), refusal));
  await after(3600);
  expect(heard()).toEqual(["raised quarantine", "raised consumer:out waiting:in"]);
  expect((await status()).alarms.filter(({ message }) => message.includes("40017733"))).toHaveLength(2);
  expect(JSON.stringify(notices())).not.toContain("40017733");
});

it("retries a failing notifier with the same words, loses nothing meanwhile, and tells the others of it", async () => {
  const [down, up] = [await chat({}, [[500], [403], [500]]), await chat({ name: "other" })];
  const { after, junk, dismiss, status, restart } = await service([down.config, up.config]);
  await junk();
  await after();
  expect(up.heard()).toEqual(["raised notifier:chat quarantine"]);
  expect(await status()).toMatchObject({
    alarms: [{ kind: "notifier", message: "chat: The webhook chat answered 500." }, { kind: "quarantine" }],
    notifiers: [
      { queued: 1, lastSent: null },
      { queued: 0, error: null },
    ],
  });
  await dismiss(1);
  for (const step of [() => after(60), restart, () => after(60), () => after(60)]) await step();
  expect(down.heard()).toEqual(["raised quarantine", "cleared quarantine"]);
  expect(new Set(down.requests.slice(0, 4).map(({ body }) => String(body))).size).toBe(1);
  expect([up.heard(), (await status()).alarms]).toEqual([["cleared quarantine", "cleared notifier:chat"], []]);
});

it("shows a recipient that the mail server refuses, and does not repeat the mail to the others", async () => {
  const { config, mails } = await smtp();
  const { after, junk, status } = await service([
    { ...config, to: [config.to, "nobody@bank.example"], gatherSeconds: 0 },
  ]);
  for (const step of [junk, after, () => after(60)]) await step();
  expect([mails.length, (await status()).notifiers[0].error]).toEqual([1, expect.stringContaining("nobody@")]);
});

it("lets two notifiers that each have a wrong recipient tell of each other once", async () => {
  const { config, mails } = await smtp();
  const both = ["a", "b"].map((name) => ({
    ...config,
    name,
    to: [config.to, "nobody@bank.example"],
    gatherSeconds: 0,
  }));
  const { after, junk } = await service(both);
  for (const step of [junk, after, after, after, after]) await step();
  expect(mails).toHaveLength(3);
});
