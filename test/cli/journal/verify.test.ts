import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { delivered, dtclink } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

it("finds a bit flipped on the disk, calls no backup of it good, and repairs it from a copy of the file", () => {
  const file = sample("DRSPRO", { count: 2 });
  const cwd = scratch({ file });
  const run = (line: string) => dtclink(line.split(" "), { cwd });
  expect(run("verify")).toMatchObject({ status: 2, stderr: expect.stringContaining("no journal") });
  run("ingest file --region test");
  const path = join(cwd, "state/journal.db");
  const journal = readFileSync(path);
  journal[journal.indexOf(file.subarray(file.length / 4).subarray(0, 60)) + 30] ^= 1;
  writeFileSync(path, journal);

  expect(run("backup bad")).toMatchObject({ status: 1, stderr: expect.stringContaining("Entry 1 is damaged") });
  expect(readdirSync(join(cwd, "bad"))).toEqual(["journal.db.damaged"]);
  const verified = run("verify --json");
  expect([verified.status, verified.json()]).toMatchObject([
    1,
    [{ ok: false, damaged: [{ kind: "entry", key: "1" }] }],
  ]);
  const { id } = delivered(cwd)[1];
  expect([run(`replay --from ${id}`).status, delivered(cwd).length]).toEqual([1, 2]);
  expect(run("ingest file --region test")).toMatchObject({ status: 0, stderr: expect.stringContaining("is repaired") });
  expect(delivered(cwd)[2]).toEqual(delivered(cwd)[1]);
  expect([run("backup good").status, readdirSync(join(cwd, "good"))]).toEqual([0, ["journal.db"]]);
});

it("stores no copybook for a command that only looks, and lists and removes those that are stored", () => {
  const copybooks = [{ function: "OCMOPA", path: "o.cpy" }];
  const cwd = scratch({
    file: sample("OCMOPA", { count: 1 }),
    "o.cpy": "01 R. 05 AGENT PIC X(4). 05 FILLER PIC X(66).",
    "trial.yaml": JSON.stringify({ copybooks }),
  });
  const run = (line: string) => dtclink(line.split(" "), { cwd });
  expect([run("status --config trial.yaml").status, existsSync(join(cwd, "state"))]).toEqual([0, false]);
  run("ingest file");
  const journal = () => readFileSync(join(cwd, "state/journal.db"));
  const before = journal();
  for (const line of ["status", "gaps", "quarantine", "verify", "backup copy"])
    expect(run(`${line} --config trial.yaml`).status, line).toBe(0);
  expect(Object.keys(run("records --json --config trial.yaml").json()[0].fields)).toEqual(["agent"]);
  expect(journal().equals(before)).toBe(true);

  run("ingest file --config trial.yaml");
  expect(run("status").stdout).toMatch(/Stored layout.*\nOCMOPA +OCMOPA +no +sound/);
  expect(run("layouts remove ocmopa").status).toBe(0);
  writeFileSync(join(cwd, "own"), "A".repeat(70));
  run("ingest own --copybook o.cpy");
  expect(run("layouts remove O")).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(run("layouts list --json").json()).toEqual([{ name: "O", replaces: null, inConfig: false, damaged: false }]);
  expect(run("records --json").json()[0].fields).toHaveProperty("transferAgent");
});
