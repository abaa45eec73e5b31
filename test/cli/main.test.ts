import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { expect, it } from "vitest";
import { scratch } from "../support/scratch.js";

it("builds bytecode that this Node.js takes", () => {
  const cachedData = readFileSync("dist/cli/quick.cjs.cache").subarray(0, -4);
  expect(new Script(readFileSync("dist/cli/quick.cjs", "utf8"), { cachedData }).cachedDataRejected).toBe(false);
});

it("runs the source where the bytecode is of other source, damaged or missing", () => {
  const root = scratch({ "package.json": readFileSync("package.json") });
  const cli = join(root, "dist/cli");
  mkdirSync(cli, { recursive: true });
  symlinkSync(resolve("node_modules"), join(root, "node_modules"));
  for (const name of ["main.js", "quick.cjs", "quick.cjs.cache"]) copyFileSync(`dist/cli/${name}`, join(cli, name));
  const help = () => execFileSync(process.execPath, [join(cli, "main.js"), "decode", "--help"], { encoding: "utf8" });
  const cache = join(cli, "quick.cjs.cache");
  const sound = readFileSync(cache);
  writeFileSync(cache, Buffer.from(sound).fill(0xee, 1000, sound.length - 1000));
  expect(help()).toContain("with no journal");
  writeFileSync(cache, sound);
  const source = readFileSync("dist/cli/quick.cjs", "utf8");
  writeFileSync(join(cli, "quick.cjs"), source.replaceAll("with no journal", "WITH NO JOURNAL"));
  expect(help()).toContain("WITH NO JOURNAL");
  rmSync(cache);
  expect(help()).toContain("WITH NO JOURNAL");
});
