import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
import { expect, it } from "vitest";
import { pgpPair } from "../blocking/wrappers/makers.js";
import { scratch } from "../support/scratch.js";

it("builds bytecode that this Node.js takes", () => {
  const cachedData = readFileSync("dist/cli/quick.cjs.cache").subarray(0, -4);
  expect(new Script(readFileSync("dist/cli/quick.cjs", "utf8"), { cachedData }).cachedDataRejected).toBe(false);
});

/** A copy of the command, with every package but openpgp. */
function installed(files = {}) {
  const root = scratch({ "package.json": readFileSync("package.json"), ...files });
  const cli = join(root, "dist/cli");
  for (const folder of [cli, join(root, "node_modules")]) mkdirSync(folder, { recursive: true });
  for (const name of readdirSync("node_modules").filter((each) => each !== "openpgp"))
    symlinkSync(resolve("node_modules", name), join(root, "node_modules", name));
  for (const name of ["main.js", "quick.cjs", "quick.cjs.cache"]) copyFileSync(`dist/cli/${name}`, join(cli, name));
  const run = (args: string[], flags: string[] = []) =>
    spawnSync(process.execPath, [...flags, join(cli, "main.js"), ...args], { cwd: root, encoding: "utf8" });
  return {
    run,
    help: (...flags: string[]) => run(["decode", "--help"], flags).stdout,
    bundle: join(cli, "quick.cjs"),
    cache: join(cli, "quick.cjs.cache"),
  };
}

const shouted = () => readFileSync("dist/cli/quick.cjs", "utf8").replaceAll("with no journal", "WITH NO JOURNAL");

it("runs the source where the bytecode is of other source, damaged, missing or unreadable", () => {
  const { help, bundle, cache } = installed();
  const sound = readFileSync(cache);
  writeFileSync(cache, Buffer.from(sound).fill(0xee, 1000, sound.length - 1000));
  expect(help()).toContain("with no journal");
  writeFileSync(cache, sound);
  writeFileSync(bundle, shouted());
  expect(help()).toContain("WITH NO JOURNAL");
  rmSync(cache);
  expect(help()).toContain("WITH NO JOURNAL");
  mkdirSync(cache);
  expect(help()).toContain("WITH NO JOURNAL");
});

it("runs the bytecode only on the build of Node.js that made it", () => {
  const { help, bundle, cache } = installed();
  const bytes = readFileSync(cache);
  const sumFor = (source) =>
    crc32(bytes.subarray(0, -4), crc32(source, crc32(`${process.version} ${process.platform} ${process.arch}`)));
  expect(bytes.readUInt32BE(bytes.length - 4)).toBe(sumFor(readFileSync(bundle)));
  // The source and the bytecode differ under one checksum, so the help shows which of them ran.
  writeFileSync(bundle, shouted());
  bytes.writeUInt32BE(sumFor(shouted()), bytes.length - 4);
  writeFileSync(cache, bytes);
  expect(help()).toContain("with no journal");
  const elsewhere = 'data:text/javascript,Object.defineProperty(process,"arch",{value:"other"})';
  expect(help("--import", elsewhere)).toContain("WITH NO JOURNAL");
});

it("says how to install openpgp where a file needs it", async () => {
  const { key, encrypt } = await pgpPair();
  const { run } = installed({ key, data: await encrypt(Buffer.from("A\n")), "dtclink.yaml": "pgp: { key: key }" });
  expect(run(["deblock", "data"])).toMatchObject({ status: 2, stderr: expect.stringContaining("npm install openpgp") });
});
