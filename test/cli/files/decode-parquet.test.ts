import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { MAIN, dtclink } from "../../support/command.js";
import { dayFile } from "../../support/day-files.js";
import { sample } from "../../support/dtc-files.js";
import { duck, typesOf } from "../../support/duckdb.js";
import { commandIn } from "../../support/in-process.js";
import { scratch } from "../../support/scratch.js";

const counts = async (path: string) =>
  (await duck(`SELECT function, count(*) FROM '${path}' GROUP BY ALL ORDER BY ALL`)).map(Object.values);

it("writes several functions to one file", async () => {
  const cwd = scratch({ a: sample("OCMOPA"), b: sample("DWAP07", { count: 5 }) });
  expect(await commandIn(cwd)("decode a b --format parquet -o out")).toMatchObject({ status: 0, stdout: "" });
  expect(
    await duck(`SELECT function, count(*) AS n FROM read_parquet('${cwd}/out') GROUP BY ALL ORDER BY ALL`),
  ).toEqual([
    { function: "DWAP07", n: "5" },
    { function: "OCMOPA", n: "12" },
  ]);
});

it("writes an empty day as a file with columns and no rows", async () => {
  const cwd = scratch({ a: dayFile("OCMOPA", 80, []) });
  await commandIn(cwd)("decode a --format parquet -o out.parquet");
  expect(await counts(`${cwd}/out.parquet`)).toEqual([]);
  expect(await typesOf(`'${cwd}/out.parquet'`)).toMatchObject({ decrease: "DECIMAL(13,0)" });
});

it("goes from a pipe to a pipe, but not if the columns would have to change", async () => {
  const cwd = scratch();
  const args = ["decode", "-", "--format", "parquet"];
  writeFileSync(join(cwd, "out.parquet"), dtclink(args, { input: sample("OCMOPA") }).bytes);
  expect(await counts(`${cwd}/out.parquet`)).toEqual([["OCMOPA", "12"]]);
  const joined = Buffer.concat(["OCMOPA", "DWAP07"].map((name) => sample(name, { form: "ftp" })));
  const failed = dtclink(args, { input: joined });
  expect([failed.status, failed.stderr]).toEqual([1, expect.stringContaining("need other columns")]);
  writeFileSync(join(cwd, "out.parquet"), failed.bytes);
  await expect(counts(`${cwd}/out.parquet`)).rejects.toThrow(/Parquet/i);
});

it.each(["parquet", "csv", "jsonl"])(
  "leaves an earlier file as it was when an input fails half-way to %s",
  async (format) => {
    const cwd = scratch({ a: sample("OCMOPA"), b: sample("OCMOPA").subarray(0, 500), out: "earlier" });
    expect((await commandIn(cwd)(`decode a b --format ${format} -o out`)).status).toBe(1);
    expect([readFileSync(join(cwd, "out"), "utf8"), readdirSync(cwd)]).toEqual(["earlier", ["a", "b", "out"]]);
  },
);

it.each(["csv", "jsonl"])("writes the same %s to --output as to standard output", async (format) => {
  const cwd = scratch({ a: sample("OCMOPA") });
  await commandIn(cwd)(`decode a a --format ${format} -o out`);
  expect(readFileSync(join(cwd, "out"), "utf8")).toBe((await commandIn(cwd)(`decode a a --format ${format}`)).stdout);
});

it("does not write over its input", async () => {
  const cwd = scratch({ a: sample("OCMOPA") });
  expect(await commandIn(cwd)("decode a --format parquet -o a")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("same file"),
  });
});

it("refuses a terminal", () => {
  const cwd = scratch({ a: sample("OCMOPA"), "tty.cjs": 'require("node:tty").isatty = () => true;' });
  const run = spawnSync(process.execPath, ["--require", "./tty.cjs", MAIN, "decode", "a", "--format", "parquet"], {
    cwd,
  });
  expect([run.status, String(run.stdout), String(run.stderr)]).toEqual([
    2,
    "",
    expect.stringContaining("Give --output FILE"),
  ]);
});
