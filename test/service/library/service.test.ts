import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { DataError, InputError, UsageError, defineLayout, field, openService, record } from "../../../src/index.js";
import { jobsOf } from "../../../src/service/jobs.js";
import { collect, ebcdic } from "../../support/bytes.js";
import { testContext } from "../../support/context.js";
import { dayFile, dtftap, dwceod } from "../../support/day-files.js";
import { flip } from "../../support/journal.js";
import { afterTest, scratch } from "../../support/scratch.js";

const log = { info() {}, warn() {}, error() {} };

async function open(files = {}, config: (folder: string) => object = () => ({}), options = {}) {
  const folder = scratch(files);
  const settings = { state: join(folder, "state"), consumers: [], ...config(folder) };
  const service = await openService({ config: settings, log, ...options });
  afterTest(() => service.close());
  return { service, folder, settings };
}

const handler = (...functions: string[]) => ({ consumers: [{ name: "books", functions, handle() {} }] });

it.each([
  ["DWCEDO", "DWCEOD"],
  ["elismdd", "ELISMD"],
  ["MT54", "MT548"],
  ["unkown", "unknown"],
])("refuses the filter %s at the start, and suggests %s", async (name, meant) => {
  const refusal = `Consumer books asks for "${name}", which is no known function. Did you mean ${meant}?`;
  const consumers = [{ name: "books", kind: "jsonl", path: "out", functions: [name] }];
  await expect(open({}, undefined, handler("DTFTAP", name))).rejects.toThrow(refusal);
  await expect(open({}, () => ({ consumers }))).rejects.toBeInstanceOf(UsageError);
  await expect(jobsOf((await testContext({ consumers })).context)).rejects.toThrow(refusal);
});

it("takes the name of a layout that is given with the service, or that comes with its first file", async () => {
  const layout = (name: string) => defineLayout({ name, records: [record("sale", 2, { item: field.text(1, 2) })] });
  await open({}, undefined, { ...handler("DWCEO2"), layouts: [layout("DWCEO2")] });
  const { service, folder } = await open({ sales: ebcdic("AB") }, undefined, handler("TRADES"));
  await service.ingest(join(folder, "sales"), { layout: layout("TRADES") });
  expect((await service.status()).consumers).toMatchObject([{ name: "books", lag: 0 }]);
});

it("refuses a `redact` that is neither true nor false", async () => {
  await expect(open({}, undefined, { consumers: [{ name: "a", redact: "yes", handle() {} }] })).rejects.toThrow(
    "true or false",
  );
});

async function filled() {
  const test = await open({
    a: dayFile("DWCEOD", 526, [dwceod(1), dwceod(2, { 51: "R" }), dwceod(3)], { day: "2026-12-16" }),
    b: dayFile("DWCEOD", 526, [dwceod(4)]),
    c: dayFile("DTFTAP", 500, [dtftap(5)]),
  });
  for (const name of "abc") await test.service.ingest(join(test.folder, name));
  const found = async (options?: object) =>
    (await collect(test.service.search(options))).map(({ source }) => `${source.file}${source.recordNumber}`).join(" ");
  return { ...test, found };
}

it("searches the journal", async () => {
  const { found } = await filled();
  expect(await found()).toBe("a1 a2 a3 b1 c1");
  expect(await found({ functions: ["DWCEOD"], latest: true })).toBe("b1");
  expect(await found({ day: "2026-12-16", where: { status: "C", quantity: [2, "3"] } })).toBe("a3");
  expect(await found({ functions: ["DWCEOD"], where: { referenceId: null }, limit: 2 })).toBe("a1 a2");
  expect(await found({ cusip: "037833100" })).toBe("c1");
  expect(await found({ file: "b", loadTime: "18:30" })).toBe("b1");
});

it.each([
  [{ functions: ["DWCEDO"] }, "Did you mean DWCEOD?"],
  [{ functions: ["DWCEOD"], where: { quantty: 1 } }, "Did you mean quantity?"],
  [{ function: "DWCEOD" }, 'no option "function"'],
  [{ day: "12/16/26" }, "written like 2026-12-18"],
  [{ where: "status=C" }, "must be an object"],
  [{ region: "prod" }, "production, test"],
  [{ limit: 0 }, "whole number from 1"],
])("refuses the search %j", async (options, words) => {
  await expect(collect((await open()).service.search(options))).rejects.toThrow(words);
});

it("does not let a search that has left out a damaged file pass for a whole one", async () => {
  const { found, folder, settings } = await filled();
  await flip((await testContext(settings, folder)).database, "chunks", "bytes");
  await expect(found()).rejects.toBeInstanceOf(DataError);
});

it("submits records or a file once, and records it in the audit log", async () => {
  const command = { senderReference: "REF1", safekeepingAccount: "00000161", command: "PAUS", scope: "GLBL" };
  const { service, folder, settings } = await open(
    { "more.jsonl": JSON.stringify({ fields: { ...command, senderReference: "REF2" } }) },
    (folder) => ({
      sources: [{ name: "dtc", kind: "folder", path: join(folder, "in"), outgoing: join(folder, "up") }],
    }),
  );
  const how = { to: "dtc", mode: "production", addressee: "161", ignoreHours: true };
  const submit = (fields: object, more = {}) => service.submit("MT530", [{ fields }], { ...how, ...more });
  await expect(submit({ ...command, command: "NONE" })).rejects.toBeInstanceOf(InputError);
  await expect(submit(command, { onChecked: () => Promise.reject(new Error("not approved")) })).rejects.toThrow(
    "not approved",
  );
  await expect(submit(command, { dryRun: true })).rejects.toThrow("nothing was sent");
  expect(await submit(command, { reason: "ticket 7" })).toMatchObject({
    id: 1,
    function: "MT530",
    state: "sent",
    records: 1,
  });
  await expect(submit(command)).rejects.toThrow(/submission 1/);
  await expect(submit(command, { again: "false" })).rejects.toThrow("must be true or false");
  await expect(service.submit("MT530", [{ fields: command }])).rejects.toThrow("needs `to`");
  await expect(service.submit("MT530", { fields: command }, how)).rejects.toThrow("must be a list");
  expect(await service.submit("MT530", join(folder, "more.jsonl"), how)).toMatchObject({ id: 2, state: "sent" });
  expect(readdirSync(join(folder, "up"))).toHaveLength(2);
  const { database } = await testContext(settings, folder);
  expect(await database.query("SELECT act, subject, reason FROM audit ORDER BY id")).toEqual([
    { act: "submit", subject: "submission 1", reason: "ticket 7" },
    { act: "submit", subject: "submission 2", reason: null },
  ]);
});

it("sends input once though it is submitted three times at once, and closes only after that", async () => {
  const { service, folder } = await open({}, (folder) => ({
    sources: [{ name: "dtc", kind: "folder", path: join(folder, "in"), outgoing: join(folder, "up") }],
  }));
  const fields = { senderReference: "REF1", safekeepingAccount: "00000161", command: "PAUS", scope: "GLBL" };
  const how = { to: "dtc", mode: "production", addressee: "161", ignoreHours: true };
  const outcomes = [1, 2, 3].map(() =>
    service.submit("MT530", [{ fields }], how).then(
      ({ state }) => state,
      (error) => (error instanceof DataError ? "refused" : error),
    ),
  );
  await service.close();
  expect((await Promise.all(outcomes)).sort()).toEqual(["refused", "refused", "sent"]);
  expect(readdirSync(join(folder, "up"))).toHaveLength(1);
});
