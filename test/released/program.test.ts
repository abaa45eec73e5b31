import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { scratch } from "../support/scratch.js";
import { RELEASES } from "./facts.js";

it.each(RELEASES)("compiles and runs a program written against %s", (release) => {
  const cwd = scratch({ "package.json": JSON.stringify({ type: "module" }) });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(process.cwd(), join(cwd, "node_modules/dtclink"));
  symlinkSync(resolve("node_modules/@types"), join(cwd, "node_modules/@types"));
  cpSync(new URL(`${release}/program.ts`, import.meta.url), join(cwd, "program.ts"));
  const node = (...args: string[]) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  const flags = "--strict --noUncheckedIndexedAccess --skipLibCheck --module nodenext --types node".split(" ");
  expect(node(resolve("node_modules/typescript/bin/tsc"), ...flags, "program.ts")).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(node("program.js")).toMatchObject({ status: 0, stderr: "", stdout: "It ran to its end.\n" });
});
