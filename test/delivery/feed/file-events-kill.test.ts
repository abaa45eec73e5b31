import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { delivered, jsonLines } from "../../support/command.js";
import { dayFile, dtftap, dwceod } from "../../support/day-files.js";
import { scratch } from "../../support/scratch.js";

const KILL_AT = fileURLToPath(new URL("../../support/kill-at.cjs", import.meta.url));

const FILES = {
  a: dayFile("DWCEOD", 526, [dwceod(1), dwceod(2)]),
  unwanted: dayFile("DTFTAP", 500, [dtftap(7)]),
  empty: dayFile("DWCEOD", 526, [], { day: "2026-12-18" }),
};
const WANTED = ["2026-12-17 1", "2026-12-17 2", "2026-12-17 fileEnd", "2026-12-18 fileEnd"];

const PROGRAM = `
  import { appendFileSync } from "node:fs";
  import { openService } from "${new URL("../../../dist/index.js", import.meta.url).href}";
  const wishes = { functions: ["DWCEOD"], fileEvents: true };
  const handle = ([line]) => appendFileSync("handled", JSON.stringify(line) + "\\n");
  const service = await openService({
    config: { state: "state", consumers: [{ name: "out", kind: "jsonl", path: "out", ...wishes }] },
    consumers: [{ name: "program", batchSize: 1, handle, ...wishes }],
  });
  for (const file of ${JSON.stringify(Object.keys(FILES))}) await service.ingest(file);
  await service.close();`;

const outline = (lines) => lines.map(({ event, source }) => `${source.creationDate} ${event ?? source.recordNumber}`);

it("ends each file after its records, and an empty one too, through a kill at every step", async () => {
  const repeated = new Set();
  for (let moment = 1; ; moment++) {
    const cwd = scratch({ ...FILES, "program.mjs": PROGRAM });
    const run = (killAt: number) =>
      spawnSync(process.execPath, ["--require", KILL_AT, "program.mjs"], {
        cwd,
        env: { ...process.env, KILL_AT: String(killAt) },
        encoding: "utf8",
      });
    const handled = () =>
      existsSync(join(cwd, "handled")) ? outline(jsonLines(readFileSync(join(cwd, "handled"), "utf8"))) : [];
    const killed = run(moment);
    const before = outline(delivered(cwd));
    expect(before, `moment ${moment}`).toEqual(WANTED.slice(0, before.length));
    if (killed.status !== 0) expect([killed.signal, run(0).status], killed.stderr).toEqual(["SIGKILL", 0]);
    expect(outline(delivered(cwd)), `moment ${moment}`).toEqual(WANTED);
    // A program may be given its last batch again, and no other.
    const lines = handled();
    const again = lines.filter((line, index) => line === lines[index - 1]);
    expect([[...new Set(lines)], lines.length - again.length], `moment ${moment}`).toEqual([WANTED, WANTED.length]);
    expect(again.length).toBeLessThanOrEqual(1);
    for (const line of again) repeated.add(line);
    if (killed.status === 0) break;
  }
  expect([...repeated]).toEqual(WANTED);
}, 1_800_000);
