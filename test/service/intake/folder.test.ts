import { existsSync, readFileSync, readdirSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { pickUp } from "../../../src/service/intake/sources.js";
import { checksOf } from "../../../src/service/status/check.js";
import { readStatus } from "../../../src/service/status/read.js";
import { testContext } from "../../support/context.js";
import { sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

// Root may write anywhere, and a test has only one file system, so the system's refusals are put in by hand.
const system = vi.hoisted(() => ({ refuses: (() => false) as (...call: string[]) => string | false }));
vi.mock("node:fs/promises", async (original) => {
  const fs = await original();
  const guarded =
    (call: string) =>
    async (...given) => {
      const code = system.refuses(call, ...given.map(String));
      if (code) throw Object.assign(new Error(code), { code });
      return fs[call](...given);
    };
  return { ...fs, rename: guarded("rename"), mkdir: guarded("mkdir"), open: guarded("open") };
});
afterEach(() => void (system.refuses = () => false));

const day = (number: number, count = 12) => sample("OCMOPA", { day: `2026-12-${number}`, seed: number, count });
const later = (minutes: number) => Date.now() + minutes * 60_000;

async function setUp(files, keys = {}) {
  const folder = scratch(Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`in/${name}`, bytes])));
  const test = await testContext(
    { sources: [{ name: "ndm", kind: "folder", path: "in", settleSeconds: 0, ...keys }] },
    folder,
  );
  const at = (...names: string[]) => join(folder, "in", ...names);
  const status = () => readStatus(test.context);
  return {
    ...test,
    at,
    status,
    drain: () => pickUp(test.context, test.context.config.sources[0], {}),
    left: () => readdirSync(at()).filter((name) => name !== "done" && name !== ".moving"),
    waiting: async () => (await status()).sources[0].waiting.map(({ file }) => file).sort(),
  };
}

it("takes files whose names are not UTF-8, even two that differ only there", async () => {
  const { at, drain, left, status } = await setUp({ ".keep": "" });
  for (const byte of [0xe8, 0xe9])
    writeFileSync(Buffer.concat([Buffer.from(at("caf")), Buffer.of(byte)]), day(byte - 216));
  expect([await drain(), left()]).toMatchObject([{ records: 24 }, [".keep"]]);
  expect((await status()).latestFiles.map(({ file }) => file).sort()).toEqual(["cafè", "café"]);
});

it("takes what `include` names and `exclude` does not, and raises no alarm for the rest", async () => {
  const files = { "a.dat": day(16), "b(1).txt": day(17), "old.dat": day(18), "a.dat.pdf": "x", adat: "x" };
  const { drain, waiting, setTime, status } = await setUp(files, { include: ["*.dat", "b(?).txt"], exclude: "old*" });
  expect([await drain(), await waiting()]).toMatchObject([
    { records: 24, quarantined: 0 },
    ["a.dat.pdf", "adat", "old.dat"],
  ]);
  setTime(later(999));
  expect((await status()).alarms).toEqual([]);
});

it.each(["a.dat.done", "a.done"])("waits for the marker %s, and moves it with its file", async (marker) => {
  const { at, drain, left, waiting } = await setUp({ "a.dat": day(17) }, { readySuffix: ".done", include: "*.dat" });
  expect([await drain(), await waiting()]).toMatchObject([{ records: 0 }, ["a.dat"]]);
  writeFileSync(at(marker), "a checksum");
  expect([await drain(), await waiting(), left()]).toMatchObject([{ records: 12, quarantined: 0 }, [], []]);
  writeFileSync(at("a.dat"), day(18));
  expect(await drain()).toMatchObject({ records: 0 });
});

it("keeps a marker that has come before its file", async () => {
  const { at, drain, waiting } = await setUp({ "a.done": "" }, { readySuffix: ".done" });
  expect([await drain(), await waiting()]).toMatchObject([{ quarantined: 0 }, ["a.done"]]);
  writeFileSync(at("a"), day(18));
  expect([await drain(), await waiting()]).toMatchObject([{ records: 12 }, []]);
});

it("clears away the marker of a file that a crash left on its way aside", async () => {
  const { drain, left } = await setUp(
    { ".moving/20261218T120000Z-0a0b0c-a": day(18), "a.done": "" },
    { readySuffix: ".done" },
  );
  expect([await drain(), left()]).toMatchObject([{ records: 12 }, []]);
});

it("never quarantines an empty marker, but does an empty file", async () => {
  const { at, drain, left } = await setUp({
    "a.dat": day(18),
    "a.dat.done": "",
    "a.dat.xfer": "",
    "b.OK": "",
    _SUCCESS: "",
  });
  expect([await drain(), left()]).toMatchObject([{ records: 12, quarantined: 0 }, []]);
  writeFileSync(at("c.dat"), "");
  expect(await drain()).toMatchObject({ quarantined: 1 });
});

it("shows what it passes over, and raises one alarm in time", async () => {
  const { at, drain, waiting, setTime, status, logged } = await setUp(
    { "a.part": "x", ".b": "x", "sub/c": "x", "up/d": "x" },
    { outgoing: "in/up" },
  );
  symlinkSync("nowhere", at("e"));
  symlinkSync("f", at("f"));
  await drain();
  expect([await waiting(), (await status()).alarms]).toEqual([[".b", "a.part", "e", "f", "sub"], []]);
  setTime(later(61));
  await drain();
  await drain();
  expect((await status()).alarms).toMatchObject([
    { kind: "waiting", message: expect.stringMatching(/a\.part: .*unfinished.*2 more/) },
  ]);
  expect(logged.filter((line) => /a\.part.*"alarm"/.test(line))).toHaveLength(1);
});

it.each([
  ["takes it when it is finished", day(18, 50), 0, { records: 50, quarantined: 0 }],
  ["quarantines it in the end", undefined, 11, { records: 0, quarantined: 1 }],
])("waits for a file that is sized in full and partly written, and %s", async (_, finished, minutes, outcome) => {
  const presized = day(18, 50).fill(0, Math.floor((day(18, 50).length / 51) * 21));
  const { at, drain, left, waiting, setTime } = await setUp({ a: presized, b: day(17) }, { waitMinutes: 10 });
  expect([await drain(), await drain(), await waiting()]).toMatchObject([
    { records: 12, quarantined: 0 },
    { quarantined: 0 },
    ["a"],
  ]);
  if (finished) writeFileSync(at("a"), finished);
  setTime(later(minutes));
  expect([await drain(), await waiting(), left()]).toMatchObject([outcome, [], []]);
});

it("takes a file whose time is in the future", async () => {
  const { at, drain } = await setUp({ a: day(18) }, { settleSeconds: 0.05 });
  utimesSync(at("a"), later(999) / 1000, later(999) / 1000);
  expect(await drain()).toMatchObject({ records: 12 });
});

it("copies to a `done` folder on another file system", async () => {
  const { at, drain, left, folder, status } = await setUp({ a: day(17), b: day(18) }, { done: "far" });
  system.refuses = (call, from, to) => call === "rename" && from.includes("/far/") !== to.includes("/far/") && "EXDEV";
  expect([await drain(), left(), readdirSync(at(".moving")), (await status()).alarms]).toMatchObject([
    { records: 24 },
    [],
    [],
    [],
  ]);
  const copies = readdirSync(join(folder, "far")).sort((a, b) => (a.at(-1) < b.at(-1) ? -1 : 1));
  expect(copies.map((name) => readFileSync(join(folder, "far", name)))).toEqual([day(17), day(18)]);
});

it.each([
  ["a read-only inbox", (call, path) => call !== "open" && /\/in\/./.test(path) && "EROFS"],
  ["a `done` folder that is full", (call, _, to) => call === "rename" && to.includes("/done/") && "ENOSPC"],
])("takes each file of %s, raises an alarm, and moves them when it can", async (_, refuses) => {
  const { at, drain, left, status } = await setUp({ a: day(16), b: day(17) });
  system.refuses = refuses;
  expect(await drain()).toMatchObject({ records: 24 });
  await drain();
  writeFileSync(at("a"), day(18));
  expect([await drain(), await drain()]).toMatchObject([
    { records: 12, repeats: 0 },
    { records: 0, repeats: 0 },
  ]);
  expect((await status()).alarms).toMatchObject([
    { kind: "waiting", message: expect.stringContaining("cannot be moved") },
  ]);
  system.refuses = () => false;
  await drain();
  expect([left(), readdirSync(at(".moving")), (await status()).alarms]).toEqual([[], [], []]);
});

it("writes nothing in the inbox with `done: false`", async () => {
  const { at, drain, status, context } = await setUp({ a: day(18) }, { done: false });
  expect([await drain(), await drain()]).toMatchObject([{ records: 12 }, { records: 0, repeats: 0 }]);
  expect([readdirSync(at()), (await status()).alarms]).toEqual([["a"], []]);
  expect(await checksOf(context.config)[1].run()).toBe("the folder can be read");
});

it("takes the others when one file may not be read", async () => {
  const { at, drain, waiting } = await setUp({ a: day(17), b: day(18) });
  system.refuses = (call, path) => call === "open" && path === at("a") && "EACCES";
  await expect(drain()).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringContaining("permission is denied"),
  });
  expect([await waiting(), existsSync(at("b"))]).toEqual([["a"], false]);
});
