import { describe, expect, it } from "vitest";
import { inProcess } from "../../../src/delivery/in-process.js";
import { listQuarantine } from "../../../src/recovery/quarantine.js";
import { deliverAll } from "../../../src/service/consumers/deliver.js";
import { readPickups } from "../../../src/service/intake/pickups.js";
import { retryItem } from "../../../src/service/intake/retry.js";
import { ebcdic, join } from "../../support/bytes.js";
import { control, ocmopa, sample } from "../../support/dtc-files.js";
import { testJournal } from "../../support/journal.js";
import { message } from "../../support/mdh.js";

const folder = (name: string, more = {}) => ({ name, kind: "folder", path: name, functions: ["OCMOPA"], ...more });
const TWO_REGIONS = { sources: [folder("live"), folder("trial", { testRegion: true })] };
const TRIAL = { source: "trial", region: "test" };

it("keeps the two regions' numbers apart, and leaves production's ids as they are", async () => {
  const { receive, records, status } = await testJournal();
  await receive([message(1, { body: "TEST" }), message(2), message(4)], TRIAL);
  await receive([1, 2, 3].map((each) => message(each)));
  expect((await receive([message(2)], TRIAL)).repeats).toBe(1);
  expect((await records()).map(({ id, source }) => `${source.region} ${id}`)).toEqual([
    ...[1, 2, 4].map((each) => `test test-20263521-00000161-01-00000${each}`),
    ...[1, 2, 3].map((each) => `production 20263521-00000161-01-00000${each}`),
  ]);
  expect(await status()).toMatchObject({ quarantined: 0, gaps: [{ source: "trial", first: "000003" }] });
});

it("starts afresh when a source is moved from the test region to production", async () => {
  const { receive, records, status } = await testJournal({
    sources: [{ name: "queue", kind: "mq", queueManager: "QM1", queue: "Q" }],
  });
  for (const number of [1, 3]) await receive([message(number)], { region: "test", flow: "mailbox" });
  expect((await status()).sources[0].positions).toEqual([]);
  await receive([message(1)], { flow: "mailbox" });
  expect((await records()).map(({ source }) => source.region)).toEqual(["test", "production"]);
});

it("takes the same file once in each region, and gives each consumer the region that it chooses", async () => {
  const consumers = [undefined, "production", "test"].map((region) => ({
    name: region ?? "out",
    kind: "jsonl",
    path: region ?? "out",
    region,
  }));
  const { bring, records, context } = await testJournal({ ...TWO_REGIONS, consumers });
  const file = sample("OCMOPA", { count: 1 });
  for (const source of ["trial", "live", "trial", "ingest"]) await bring(source, file);
  await bring("ingest", file, { region: "test" });
  const [test, production, ...more] = await records();
  expect([test.id, test.source.region, production.source.region, more]).toEqual([
    `test-${production.id}`,
    "test",
    "production",
    [],
  ]);
  expect([await records("test"), await records("production")]).toEqual([[test], [production]]);
  const handled = [];
  const handler = inProcess({ name: "program", region: "test", handle: (all) => void handled.push(...all) });
  await deliverAll({ ...context, handlers: [handler] });
  expect(handled).toEqual([test]);
  await expect(bring("ingest", file, { region: "prod" })).rejects.toThrow(/one of production, test/);
});

it("keeps a file's region through quarantine", async () => {
  const { bring, records, context, database } = await testJournal();
  const bare = ebcdic(ocmopa(1));
  for (const region of ["test", "production"]) await bring("ingest", bare, { region });
  for (const item of await listQuarantine(database, false)) await retryItem(context, item, { function: "OCMOPA" });
  expect((await records()).map(({ source }) => source.region)).toEqual(["test", "production"]);
});

describe("an expected file", () => {
  async function expecting(...sources) {
    const test = await testJournal({ sources });
    test.setTime("2026-12-17T20:00-05:00");
    const arrived = async () =>
      (await readPickups(test.context)).filter(({ state }) => state === "arrived").map(({ source }) => source);
    return { ...test, arrived };
  }
  const fileOf = (signon: string) =>
    join(
      [control("HDR", "OCMOPA", 70, 1), ocmopa(1), control("TRL", "OCMOPA", 70, 1)].map((line) =>
        ebcdic(line.replace(/^(HDR|TRL)0161/, `$1${signon}`), 80),
      ),
    );
  const tape = sample("OCMOPA", { form: "ccf-tape", day: "2026-12-17" });
  const ACCOUNTS = [folder("a", { signon: 161 }), folder("b", { signon: "G123" })];

  it("arrives only in its own region", async () => {
    const { bring, arrived } = await expecting(...TWO_REGIONS.sources);
    await bring("trial", fileOf("0161"));
    expect(await arrived()).toEqual(["trial"]);
    await bring("ingest", fileOf("0161"));
    expect(await arrived()).toEqual(["live", "trial"]);
  });

  it("arrives only under the signon in its header, whichever source brings it, even with the same records", async () => {
    const { bring, arrived } = await expecting(...ACCOUNTS, folder("any"));
    await bring("b", fileOf("0161"));
    expect(await arrived()).toEqual(["a", "any"]);
    await bring("ingest", fileOf("G123"));
    expect(await arrived()).toEqual(["a", "b", "any"]);
  });

  it.each([
    ["00000161", "a"],
    ["G0000123", "b"],
    ["G123    ", "b"],
  ])("knows the signon %s of a header over FTP", async (signon, source) => {
    const { bring, arrived } = await expecting(...ACCOUNTS);
    const text = String(sample("OCMOPA", { form: "ftp", day: "2026-12-17" }));
    await bring("ingest", Buffer.from(text.replace(/^(HDR|TRL)00000161/gm, `$1${signon}`)));
    expect(await arrived()).toEqual([source]);
  });

  it("goes by its source or by --signon where its header names no account", async () => {
    const { bring, arrived } = await expecting(...ACCOUNTS);
    await bring("ingest", tape);
    expect(await arrived()).toEqual([]);
    await bring("b", tape);
    expect(await arrived()).toEqual(["b"]);
    await bring("ingest", tape, { signon: "0161" });
    expect(await arrived()).toEqual(["a", "b"]);
  });

  it("needs no signon where one account alone expects it", async () => {
    const { bring, arrived } = await expecting(ACCOUNTS[0]);
    await bring("ingest", tape);
    expect(await arrived()).toEqual(["a"]);
  });
});
