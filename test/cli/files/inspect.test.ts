import { expect, it } from "vitest";
import { PERSON, person, times } from "../../support/by-copybook.js";
import { ebcdic, join } from "../../support/bytes.js";
import { dtclink } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

const cwd = () =>
  scratch({
    "r.cpy": `01 R. ${PERSON}`,
    cards: join(times(3, (index) => ebcdic(person(index), 80))),
    dtc: sample("DWCEOD"),
  });

it("lists the readings that it weighed, and what speaks against each", () => {
  const run = dtclink(["inspect", "cards", "--copybook", "r.cpy"], { cwd: cwd() });
  expect(run.status).toBe(1);
  expect(run.stdout).toMatch(/not taken +fixed, 20 bytes \(--lrecl 20\): 9 of 12 records all padding/);
  expect(run.stdout).toMatch(/fixed, 80 bytes \(--lrecl 80\): nothing against it/);
});

it("gives them as JSON, with the one that it took", () => {
  const flags = ["--copybook", "r.cpy", "--record-skip-end", "60", "--json"];
  expect(dtclink(["inspect", "cards", ...flags], { cwd: cwd() }).json()).toMatchObject([
    { warnings: [], dataSets: [{ readings: [{ records: 3, against: [], taken: true }], files: [{ records: 3 }] }] },
  ]);
  expect(dtclink(["inspect", "dtc", "--json"], { cwd: cwd() }).json()[0].dataSets[0].readings).toMatchObject([
    { against: [], taken: true },
  ]);
});
