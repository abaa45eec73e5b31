import { execFileSync, spawnSync } from "node:child_process";
import { createReadStream } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { DataError, decodeFile, decodeStream, defineLayout, field, openService, record } from "../src/index.js";
import { collect, ebcdic, hex } from "./support/bytes.js";
import { delivered, dtclink } from "./support/command.js";
import { sample } from "./support/dtc-files.js";
import { scratch } from "./support/scratch.js";

it("decodes a file and a stream alike, and yields nothing of a damaged file", async () => {
  const folder = scratch({ good: sample("DRSPRO"), bad: sample("DRSPRO", { count: 3000 }).subarray(0, -500) });
  const records = await collect(decodeFile(join(folder, "good")));
  expect(records).toHaveLength(12);
  expect(await collect(decodeStream(createReadStream(join(folder, "good"))))).toEqual(records);
  await expect(decodeFile(join(folder, "bad"))[Symbol.asyncIterator]().next()).rejects.toBeInstanceOf(DataError);
});

it("takes a layout of the user's own through the journal, and replays with a corrected one", async () => {
  const cwd = scratch({ sales: Buffer.concat([ebcdic("AB"), hex("01250d")]) });
  const config = {
    state: join(cwd, "state"),
    consumers: [{ name: "out", kind: "jsonl" as const, path: join(cwd, "out") }],
  };
  const sales = (scale: number) =>
    defineLayout({
      name: "Sales",
      records: [record("sale", 5, { item: field.text(1, 2), price: field.packed(3, 3, { scale }) })],
    });
  const service = await openService({ config });
  await service.ingest(join(cwd, "sales"), { layout: sales(0) });
  await service.close();
  await (await openService({ config, layouts: [sales(2)] })).close();
  dtclink(["replay", "--from", "start"], { cwd });
  const [first, second] = delivered(cwd);
  expect([first.fields, second.fields]).toEqual([
    { item: "AB", price: "-1250" },
    { item: "AB", price: "-12.50" },
  ]);
  expect(second.id).toBe(first.id);
});

it("loads no native module when it is imported", () => {
  const script =
    "await import('dtclink'); console.log(process.report.getReport().sharedObjects.filter((each) => each.endsWith('.node')).length)";
  expect(String(execFileSync(process.execPath, ["--input-type=module", "-e", script])).trim()).toBe("0");
});

it("infers record types from the layouts", () => {
  const run = spawnSync(
    "npx",
    [
      "tsc",
      "--ignoreConfig",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "--types",
      "node",
      "test/support/types.ts",
    ],
    { encoding: "utf8" },
  );
  expect(run).toMatchObject({ stdout: "", status: 0 });
});
