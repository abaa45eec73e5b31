/** How often a file is downloaded, on servers that count or bill for it. */
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { sample } from "../../support/dtc-files.js";
import { mailboxSource } from "../../support/sftp-source.js";

const day = (number: number) => sample("OCMOPA", { day: `2026-12-${number}`, seed: number });

async function lookAt({ fetch, setTime }, minutes: number[]) {
  for (const each of minutes) await (setTime(Date.now() + each * 60_000), fetch());
}

it.each([
  ["gives sizes and times", {}],
  ["gives neither", { attributes: () => ({}) }],
])("with `refetch: false`, downloads each file once from a server that %s", async (_, habits) => {
  const test = await mailboxSource(habits, { refetch: false });
  test.box.add("A", day(17));
  await lookAt(test, [0, 1, 20, 70, 200]);
  test.box.add("B", day(18));
  await lookAt(test, [201, 300]);
  expect([test.box.opened, (await test.status()).records]).toEqual([["A", "B"], 24]);
});

it("with `refetch: false`, takes both of two files that are listed under one name", async () => {
  const { box, fetch } = await mailboxSource({ once: "open" }, { refetch: false });
  for (const number of [17, 18]) box.add("A", day(number), { mtime: 1234 });
  expect(await fetch()).toMatchObject({ records: 24 });
});

it("does not download a file at every look because another was cleared away just after its own download", async () => {
  const test = await mailboxSource();
  const { box } = test;
  const cleared = box.add("A", day(17));
  box.before = (request, path) => request === "CLOSE" && path === "A" && (cleared.isSpent = true);
  await test.fetch();
  box.add("B", day(18));
  await lookAt(test, [0, 1, 2, 3, 20, 40, 70, 200]);
  expect([box.opened, (await test.status()).records]).toEqual([["A", "B", "B", "B"], 24]);
});

it("ends its look at a server that packs a file afresh for each download, and delivers it once", async () => {
  let clock = 1;
  const { box, fetch } = await mailboxSource({ attributes: (truth) => ({ ...truth, mtime: clock++ }) });
  const message = box.add("A", gzipSync(day(17)));
  // Bytes 4 to 7 of a gzip file are its time.
  box.before = (request) => request === "OPEN" && message.bytes.writeUInt32LE(clock, 4);
  expect(await fetch()).toMatchObject({ records: 12 });
  expect(box.opened).toHaveLength(2);
});
