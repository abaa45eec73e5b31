import { readFileSync, readdirSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { Random } from "../../../src/simulator/random.js";
import { finishedFiles, start } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

it("delivers each record once and in order through SIGKILL at random points, while a reader takes the files", async () => {
  const files = {
    a: sample("ELISMD", { count: 70_000 }),
    b: sample("OCMOPA", { count: 5, form: "cards" }),
    c: sample("EODMMI", { count: 30_000, form: "ccf-tape" }),
  };
  const args = ["ingest", ...Object.keys(files)];
  const take = (cwd: string) =>
    finishedFiles(`${cwd}/out`).flatMap((path) => {
      const text = readFileSync(path, "latin1");
      rmSync(path);
      expect(text.endsWith("}\n")).toBe(true);
      return text.match(/"id":"[^"]+"/g).map((id) => Buffer.from(id).toString());
    });
  const calm = scratch(files);
  const began = performance.now();
  await start(args, { cwd: calm }).ended;
  const duration = Math.ceil(performance.now() - began);
  const expected = take(calm);
  expect(new Set(expected).size).toBe(100_005);

  const random = new Random(Number(process.env.SEED ?? 1));
  for (let kills = 0; kills < Number(process.env.KILLS ?? 20);) {
    const cwd = scratch(files);
    let ids: string[] = [];
    for (let status; status !== 0;) {
      const { child, ended } = start(args, { cwd });
      await Promise.race([ended, sleep(duration / 4 + random.below(duration))]);
      child.kill("SIGKILL");
      const result = await ended;
      expect(result.signal ?? result.status, result.stderr).toBeOneOf(["SIGKILL", 0]);
      status = result.status;
      if (result.signal) kills++;
      ids = ids.concat(take(cwd));
    }
    expect(ids.length).toBe(expected.length);
    expect(ids.findIndex((id, index) => id !== expected[index])).toBe(-1);
    expect(readdirSync(`${cwd}/out`)).toEqual([]);
    rmSync(cwd, { recursive: true });
  }
}, 1_800_000);
