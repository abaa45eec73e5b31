import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { expect, it, vi } from "vitest";
import { NotNowError } from "../../../src/errors.js";
import { readBytes } from "../../../src/recovery/contents.js";
import { mark } from "../../../src/recovery/marks.js";
import { listQuarantine } from "../../../src/recovery/quarantine.js";
import { checksOf } from "../../../src/service/status/check.js";
import { start } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { mailboxSource } from "../../support/sftp-source.js";

const disk = vi.hoisted(() => ({ isFull: false }));
vi.mock("node:fs/promises", async (original) => {
  const fs = await original();
  return { ...fs, statfs: async (path) => ({ ...(await fs.statfs(path)), ...(disk.isFull && { bavail: 0 }) }) };
});

const HOUR = 3_600_000;
const day = (number: number, count = 12) => sample("OCMOPA", { day: `2026-12-${number}`, seed: number, count });
const LARGE = day(18, 2000);
const bare = () => ({});

async function quarantined(database) {
  const items = await listQuarantine(database, false);
  return Promise.all(items.map(async ({ reason, content }) => [reason, await buffer(readBytes(database, content))]));
}

it.each([
  ["is spent by the open", { once: "open" }],
  ["is spent by the last read", { once: "end" }],
  ["is spent by the close", { once: "close" }],
  ["stays listed once it is spent", { once: "open", listsSpent: true }],
  ["stays listed once it is spent, with no size or time", { once: "open", listsSpent: true, attributes: bare }],
  ["has no size or time", { attributes: bare }],
  ["has a size and time of zero", { once: "close", attributes: () => ({ size: 0, mtime: 0 }) }],
  ["has a size that is too small", { attributes: (truth) => ({ ...truth, size: 100 }) }],
  ["has a size that is too great", { attributes: (truth) => ({ ...truth, size: 566_640 }) }],
  [
    "has another time at each listing",
    { attributes: (truth) => ({ ...truth, mtime: Math.floor(Math.random() * 1e9) }) },
  ],
  ["ends in a failure", { once: "end", failsAtEnd: true }],
  ["ends in a failure, with no size", { failsAtEnd: true, attributes: bare }],
])("takes a file that %s, once", async (_, habits) => {
  const { box, fetch, status, setTime, folder } = await mailboxSource(habits);
  box.add("OCMOPA", LARGE);
  expect(await fetch()).toMatchObject({ records: 2000, repeats: 0 });
  for (const hours of [0, 2, 4]) {
    setTime(Date.now() + hours * HOUR);
    expect(await fetch()).toMatchObject({ records: 0, repeats: 0 });
  }
  expect([(await status()).alarms, readdirSync(join(folder, "spool"))]).toEqual([[], []]);
});

it("fetches a file that stays a second time, an hour later, and then leaves it alone", async () => {
  const { box, fetch, setTime } = await mailboxSource();
  box.add("OCMOPA", day(18));
  const opens = [];
  for (const hours of [0, 0.5, 1.1, 5, 9000]) {
    setTime(Date.now() + hours * HOUR);
    await fetch();
    opens.push(box.opened.length);
  }
  expect(opens).toEqual([1, 1, 2, 2, 2]);
});

it("does not fetch what a journal of format 1 has marked", async () => {
  const { box, fetch, database } = await mailboxSource();
  box.add("OCMOPA", day(18), { mtime: 1234 });
  await mark(database, `fetched cf2 ${day(18).length} 1234000 OCMOPA`, new Date());
  await fetch();
  expect(box.opened).toEqual([]);
});

it.each([
  ["both listed", { once: "close" }, 0],
  ["both listed for good", { once: "open", listsSpent: true }, 0],
  ["one behind the other", { once: "open", hidesTwins: true }, 1.1],
])("takes two files of one name, size and time, %s", async (_, habits, hours) => {
  const { box, fetch, status, setTime } = await mailboxSource(habits);
  for (const number of [17, 18]) box.add("OCMOPA", day(number), { mtime: 1234 });
  await fetch();
  if (hours) await (setTime(Date.now() + hours * HOUR), fetch());
  expect(await status()).toMatchObject({ records: 24, alarms: [] });
});

it.each([
  ["has gone", { once: "close" }],
  ["stays listed", { once: "open", listsSpent: true }],
  ["is written over, with no size or time", { attributes: bare, hidesTwins: true }],
  [
    "is written over, with only a day for its time",
    { attributes: (truth) => ({ ...truth, mtime: 86_400 }), hidesTwins: true },
  ],
])("takes a new file with the name, size and time of one that %s", async (_, habits) => {
  const { box, fetch } = await mailboxSource(habits);
  for (const number of [16, 17, 18]) {
    box.add("OCMOPA", day(number), { mtime: 1234 });
    expect(await fetch()).toMatchObject({ records: 12 });
  }
});

it("raises an alarm for a second file of one name that the server never gives", async () => {
  const { box, fetch, status, setTime } = await mailboxSource();
  for (const number of [17, 18]) box.add("OCMOPA", day(number));
  await fetch();
  setTime(Date.now() + 2 * HOUR);
  expect((await status()).alarms).toMatchObject([
    { kind: "waiting", message: expect.stringContaining("2 files of this name") },
  ]);
});

it("has a file in the journal before it closes it", async () => {
  const { box, fetch, status } = await mailboxSource({ once: "close" });
  box.add("OCMOPA", day(18));
  const atClose = [];
  box.before = async (request, path) => request === "CLOSE" && path && atClose.push((await status()).records);
  await fetch();
  expect([atClose, box.names()]).toEqual([[12], []]);
});

it.each([
  ["open", []],
  ["close", ["OCMOPA"]],
])("loses nothing when the journal fails after a read (spent by the %s)", async (once, left) => {
  const { box, fetch, status, database } = await mailboxSource({ once }, { spool: undefined });
  box.add("OCMOPA", day(18));
  box.before = (request) =>
    request === "READ" && vi.spyOn(database, "transaction").mockRejectedValue(new NotNowError("full"));
  await expect(fetch()).rejects.toThrow("full");
  expect(box.names()).toEqual(left);
  box.before = () => {};
  vi.restoreAllMocks();
  await fetch();
  expect([await status(), box.names()]).toMatchObject([{ records: 12, alarms: [] }, []]);
});

it("opens nothing while the spool's disk is full", async () => {
  const { box, fetch } = await mailboxSource({ once: "open" });
  box.add("OCMOPA", day(18));
  disk.isFull = true;
  await expect(fetch().finally(() => (disk.isFull = false))).rejects.toThrow(/no room/);
  expect(await fetch()).toMatchObject({ records: 12 });
});

it.each([
  ["its last byte", 2, { records: 12, quarantined: 0 }],
  ["the open", 1, { records: 0, quarantined: 1 }],
])("accounts for a spent file when it is killed after %s", async (_, reads, outcome) => {
  const { box, fetch, folder, config, context } = await mailboxSource({ once: "open", attributes: bare });
  box.add("OCMOPA", day(18));
  writeFileSync(join(folder, "dtclink.yaml"), JSON.stringify({ ...config, state: context.config.state }));
  const { child, ended } = start(["pickup", "cf2"], { cwd: folder });
  box.before = async (request) => {
    if (request !== "READ" || --reads > 0) return;
    await expect.poll(() => spooledBytes(folder)).toBe(outcome.records && day(18).length);
    child.kill("SIGKILL");
    await ended;
  };
  expect(await ended).toMatchObject({ signal: "SIGKILL" });
  expect(await fetch()).toMatchObject(outcome);
});

function spooledBytes(folder: string) {
  return statSync(
    join(
      folder,
      "spool",
      readdirSync(join(folder, "spool")).find((name) => name.endsWith(".part")),
    ),
  ).size;
}

it.each(["cut", "failure"])("quarantines what came of a spent file whose transfer broke (%s)", async (kind) => {
  const { box, fetch, database, status } = await mailboxSource({ once: "open" });
  box.add("OCMOPA", LARGE, { fault: { kind, at: 50_000 } });
  await expect(fetch()).rejects.toMatchObject({ exitCode: 3 });
  expect(await quarantined(database)).toEqual([
    [expect.stringContaining("after 50000 bytes"), LARGE.subarray(0, 50_000)],
  ]);
  expect(await status()).toMatchObject({ records: 0, sources: [{ waiting: [] }] });
});

it("holds what came of a broken transfer until the whole has come", async () => {
  const { box, fetch, status, folder } = await mailboxSource({ once: "close" });
  const message = box.add("OCMOPA", LARGE, { fault: { kind: "cut", at: 50_000, lasting: true } });
  for (let tries = 0; tries < 2; tries++) await expect(fetch()).rejects.toMatchObject({ exitCode: 3 });
  expect(readdirSync(join(folder, "spool"))).toHaveLength(2);
  expect(await status()).toMatchObject({ quarantined: 0, sources: [{ waiting: [{ file: "OCMOPA" }] }] });
  delete message.fault;
  await fetch();
  expect(await status()).toMatchObject({ records: 2000, quarantined: 0, sources: [{ waiting: [] }] });
});

it("does not take a file's twin for the rest of it", async () => {
  const { box, fetch, status } = await mailboxSource({ once: "open" });
  box.add("OCMOPA", day(17), { mtime: 1234 });
  box.add("OCMOPA", day(18), { mtime: 1234, fault: { kind: "cut", at: 0 } });
  await expect(fetch()).rejects.toMatchObject({ exitCode: 3 });
  await fetch();
  expect(await status()).toMatchObject({ records: 12, quarantined: 1 });
});

it("waits for a file that grows while it is read", async () => {
  const { box, fetch } = await mailboxSource();
  const message = box.add("OCMOPA", LARGE.subarray(0, 1000));
  box.before = (request) => request === "READ" && (message.bytes = LARGE.subarray(0, 2000));
  expect(await fetch()).toMatchObject({ records: 0, quarantined: 0 });
  [box.before, message.bytes] = [() => {}, LARGE];
  expect(await fetch()).toMatchObject({ records: 2000, quarantined: 0 });
});

const PRESIZED = Buffer.from(day(18, 50)).fill(0, Math.floor((day(18, 50).length / 51) * 21));

it.each([
  ["takes it when it is finished", (message) => (message.bytes = day(18, 50)), 0, { records: 50, quarantined: 0 }],
  ["quarantines it in the end", () => {}, 2, { records: 0, quarantined: 1 }],
  ["quarantines it if it goes", (message) => (message.isSpent = true), 0, { records: 0, quarantined: 1 }],
])("waits for a file that is sized in full and partly written, and %s", async (_, change, hours, outcome) => {
  const { box, fetch, status, setTime } = await mailboxSource({ once: "close" });
  const message = box.add("OCMOPA", PRESIZED);
  await fetch();
  expect(await status()).toMatchObject({ records: 0, alarms: [], sources: [{ waiting: [{ file: "OCMOPA" }] }] });
  change(message);
  setTime(Date.now() + hours * HOUR);
  await fetch();
  expect(await status()).toMatchObject({ ...outcome, sources: [{ waiting: [] }] });
});

it.each([{ kind: "denied" }, { kind: "failure", at: 0 }, { kind: "failure", at: 90 }, { kind: "cut", at: 90 }])(
  "takes the others when one entry cannot be read (%j)",
  async (fault) => {
    const { box, fetch, status } = await mailboxSource();
    box.add("A", day(17), { mtime: 1, fault: { ...fault, lasting: true } });
    box.add("B", day(18));
    await expect(fetch()).rejects.toThrow(/could not read A/);
    expect(await status()).toMatchObject({ records: 12, sources: [{ waiting: [{ file: "A" }] }] });
  },
);

it("heeds patterns and markers, and shows what it passes over", async () => {
  const { box, fetch, status } = await mailboxSource({}, { exclude: "*.pdf", readySuffix: ".ok" });
  for (const name of ["a.temp", "b", "c.tmp", "d.pdf"]) box.add(name, day(18));
  box.add("a.temp.ok", Buffer.alloc(0));
  await fetch();
  expect(box.opened).toEqual(["a.temp"]);
  expect((await status()).sources[0].waiting.map(({ file, alarmAt }) => [file, alarmAt !== null]).sort()).toEqual([
    ["b", true],
    ["c.tmp", true],
    ["d.pdf", false],
  ]);
});

it("does not quarantine an empty marker", async () => {
  const { box, fetch } = await mailboxSource();
  box.add("a.dat.done", Buffer.alloc(0));
  expect(await fetch()).toMatchObject({ quarantined: 0 });
});

it.each([
  [{ remotePath: "otu/*" }, "otu"],
  [{ remotePath: "otu/{date}/*" }, "otu"],
  [{ remotePath: "out/{function}/*" }, "out/*"],
  [{ remotePath: "out/*", remotePaths: { EODMMI: "mmi/*" } }, "mmi"],
])("fails on a folder that is not there, in `config check` too (%j)", async (keys, folder) => {
  const { box, fetch, context } = await mailboxSource({}, keys);
  box.folders.add("out");
  const failure = { exitCode: 2, message: expect.stringContaining(`has no folder ${folder}.`) };
  await expect(fetch()).rejects.toMatchObject(failure);
  await expect(checksOf(context.config)[1].run()).rejects.toMatchObject(failure);
});

it("needs no folder for a day that has had no files, and checks without opening one", async () => {
  const { box, fetch, context, setTime } = await mailboxSource({ once: "open" }, { remotePath: "out/{date}/*" });
  box.folders.add("out");
  expect(await checksOf(context.config)[1].run()).toContain("folders are there");
  box.add("out/20261218/a", day(18));
  await checksOf(context.config)[1].run();
  setTime("2026-12-19T12:00Z");
  expect(await fetch()).toMatchObject({ records: 12 });
});
