import { expect, it } from "vitest";
import { commandIn } from "../support/in-process.js";
import { scratch } from "../support/scratch.js";

it("lists the MT messages among the layouts", async () => {
  const { stdout } = await commandIn(scratch())("layout");
  expect(stdout.match(/^MT\d{3}/gm)).toEqual(["MT530", "MT542", "MT543", "MT544", "MT545", "MT546", "MT547", "MT548"]);
});

it.each(["MT544", "MT545", "MT546", "MT547", "MT548"])("describes each key that a decoded %s has", async (name) => {
  const dtclink = commandIn(scratch());
  await dtclink(`simulate ${name} -o messages`);
  const { fields } = JSON.parse((await dtclink("decode messages")).stdout.split("\n")[0]);
  const [{ keys }] = JSON.parse((await dtclink(`layout ${name.toLowerCase()} --json`)).stdout).records;
  const outer = keys.map((key) => key.name).filter((key) => !key.includes("."));
  expect(outer.sort()).toEqual(Object.keys(fields).sort());
});

it("shows the tag that a value is read from, and its codes", async () => {
  const { stdout } = await commandIn(scratch())("layout MT548");
  expect(stdout).toMatch(/settlementAmount +decimal +:19A::SETT /);
  expect(stdout).toContain("MAKD: Made");
});

it.each(["csv", "copybook", "schema"])("says why an MT548 has no %s", async (format) => {
  const { status, stderr } = await commandIn(scratch())(`layout MT548 --format ${format}`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/An MT548 .* so it has no/)]);
});
