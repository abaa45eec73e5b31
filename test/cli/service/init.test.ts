import { readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { delivered, dtclink } from "../../support/command.js";
import { sample } from "../../support/dtc-files.js";
import { commandIn } from "../../support/in-process.js";
import { scratch } from "../../support/scratch.js";

it("writes a config that passes its check and takes in a file, and names a schema that exists", async () => {
  const cwd = scratch();
  expect(dtclink(["init"], { cwd }).status).toBe(0);
  expect(readdirSync(cwd)).toEqual(["dtclink.yaml", "inbox"]);
  const text = readFileSync(join(cwd, "dtclink.yaml"), "utf8");
  expect(parse(text)).toMatchObject({ catalog: 2, sources: [{ kind: "folder", path: "./inbox" }] });
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(text);
  expect(JSON.parse(readFileSync(new URL(schema), "utf8")).properties).toHaveProperty("consumers");

  const run = commandIn(cwd);
  expect(await run("config check")).toMatchObject({ status: 0, stderr: "" });
  writeFileSync(join(cwd, "file"), sample("OCMOPA"));
  await run("ingest file");
  expect(delivered(cwd)).toHaveLength(12);
});

it("has examples that are valid once uncommented", async () => {
  const cwd = scratch();
  const run = commandIn(cwd);
  await run("init --defaults");
  const text = readFileSync(join(cwd, "dtclink.yaml"), "utf8").replace(/# (functions|notify):/g, "$1:");
  writeFileSync(join(cwd, "dtclink.yaml"), text);
  expect(parse(text)).toMatchObject({ notify: [{}], sources: [{ functions: ["DWAP", "DWCEOD"] }] });
  expect(await run("config check --offline")).toMatchObject({ status: 0, stderr: "" });
});

it("puts the inbox beside the file that --config names", async () => {
  const cwd = scratch();
  await commandIn(cwd)("init --defaults --config etc/dtc.yaml");
  expect(readdirSync(join(cwd, "etc"))).toEqual(["dtc.yaml", "inbox"]);
});

it("replaces no file, and writes through no link", async () => {
  const cwd = scratch({ "dtclink.yaml": "mine" });
  symlinkSync("nowhere", join(cwd, "link.yaml"));
  for (const line of ["init", "init --config link.yaml"])
    expect(await commandIn(cwd)(line)).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
  expect([readdirSync(cwd), readFileSync(join(cwd, "dtclink.yaml"), "utf8")]).toEqual([
    ["dtclink.yaml", "link.yaml"],
    "mine",
  ]);
});

it("writes nothing where `inbox` is a file", async () => {
  const cwd = scratch({ inbox: "kept" });
  expect(await commandIn(cwd)("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("is not a folder") });
  expect([readdirSync(cwd), readFileSync(join(cwd, "inbox"), "utf8")]).toEqual([["inbox"], "kept"]);
});
