import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dayOf, partitionPath } from "../../../src/delivery/lake/partitions.js";
import { duck } from "../../support/duckdb.js";
import { scratch } from "../../support/scratch.js";

it.each(["../../up", "..", "a/b\\c", "a=b", "50%2F", "two words", "*?[x]", "tab\there\n", "é中", "null", "NULL", null])(
  "names one folder for %j, from which DuckDB reads it back",
  async (value) => {
    const root = scratch();
    const path = partitionPath({ type: value });
    expect(path).toMatch(/^type=[\w%é中-]+$/);
    mkdirSync(join(root, path));
    writeFileSync(join(root, path, "a.csv"), "n\n1\n");
    expect(await duck(`SELECT type FROM read_csv('${root}/*/*.csv', hive_partitioning = true)`)).toEqual([
      { type: value },
    ]);
  },
);

it("cuts names that are too long for a folder, and keeps them apart", () => {
  const paths = ["a", "b"].map((end) => partitionPath({ function: "é/".repeat(200) + "x".repeat(300) + end }));
  expect(paths[0]).not.toBe(paths[1]);
  expect(Buffer.byteLength(paths[0])).toBeLessThanOrEqual(255);
});

it.each([
  ["20263521", "2026-12-18"],
  ["2028366A", "2028-12-31"],
  ["20263661", "2027-03-01"],
  ["00000000", "2027-03-01"],
  [null, "2027-03-01"],
])("dates a message with control number %s as %s", (controlNumber, day) => {
  expect(dayOf({ source: { controlNumber }, receivedAt: "2027-03-02T04:59:59.000Z" })).toBe(day);
});
