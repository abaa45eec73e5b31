/** The package as a user gets it. FROM_GIT=1 installs from the repository's URL as well, which takes minutes. */
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { delivered } from "../../test/support/command.js";
import { sample } from "../../test/support/dtc-files.js";
import { scratch } from "../../test/support/scratch.js";
import { freePort, postgres } from "../../test/support/servers.js";
import { follow, stepsOf } from "../../test/support/walk-through.js";

const ROOT = process.cwd();
const DRIVERS = ["better-sqlite3", "pg", "@nats-io", "ssh2"];
const WALK_THROUGHS = ["folder-to-table.md", "workbook-to-payment.md", "any-mainframe-file.md"];

function tarball() {
  const folder = scratch();
  // The build is there already, and other checks are using it.
  const copy = scratch();
  for (const name of ["package.json", "README.md", "dist", "docs", "deploy", "examples", "src"])
    cpSync(name, join(copy, name), { recursive: true });
  execFileSync("npm", ["pkg", "delete", "scripts.prepare"], { cwd: copy });
  execFileSync("npm", ["pack", "--pack-destination", folder], { cwd: copy, stdio: "pipe" });
  return join(folder, readdirSync(folder)[0]);
}

const origins = [
  ["its tarball", tarball],
  ...(process.env.FROM_GIT ? [["a git URL", () => `git+file://${ROOT}`]] : []),
];

describe.each(origins)("installed from %s in an empty folder", (_, origin) => {
  // The walk-throughs find the examples through `npm root -g`, which is PREFIX/lib/node_modules.
  const prefix = mkdtempSync(join(tmpdir(), "dtclink-package-"));
  const cwd = join(prefix, "lib");
  const run = (command: string, ...args: string[]) => String(execFileSync(command, args, { cwd, stdio: "pipe" }));

  beforeAll(() => {
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ type: "module" }));
    writeFileSync(join(cwd, "backup.aws"), sample("EODMMI", { form: "ccf-tape" }));
    run("npm", "install", "--no-audit", "--no-fund", "--engine-strict", origin());
  }, 1_500_000);
  afterAll(() => rmSync(prefix, { recursive: true }));

  it("ingests a tape, encodes an example, and has its types", () => {
    run("npx", "--no", "dtclink", "ingest", "backup.aws");
    expect(delivered(cwd)).toHaveLength(12);
    expect(readdirSync(join(cwd, "node_modules"))).not.toContain("ibmmq");

    const example = "node_modules/dtclink/examples/input/drsdoi.csv -o example.dat";
    const flags = "--mode test --addressee 00000161 --date 2026-12-21";
    run("npx", "--no", "dtclink", "encode", "DRSDOI", ...`${example} ${flags}`.split(" "));
    expect(statSync(join(cwd, "example.dat")).size).toBe(400);

    cpSync("test/support/types.ts", join(cwd, "types.ts"));
    const types = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
    expect(
      run(join(ROOT, "node_modules/.bin/tsc"), "--noEmit", "--strict", "--module", "nodenext", ...types, "types.ts"),
    ).toBe("");
  });

  it.each(WALK_THROUGHS)("does what %s shows", async (name) => {
    const page = readFileSync(join(cwd, "node_modules/dtclink/docs/getting-started", name), "utf8");
    await follow(stepsOf(page.replaceAll("9464", String(await freePort()))), {
      PATH: `${join(cwd, "node_modules/.bin")}:${process.env.PATH}`,
      npm_config_prefix: prefix,
      ...(page.includes("DATABASE_URL") && { DATABASE_URL: (await postgres()).url }),
    });
  });

  // Last, since it spoils the install.
  it("decodes without its drivers", () => {
    for (const name of DRIVERS) rmSync(join(cwd, "node_modules", name), { recursive: true });
    expect(run("npx", "--no", "dtclink", "decode", "backup.aws").trim().split("\n")).toHaveLength(12);
    const script = "for await (const { type } of (await import('dtclink')).decodeFile('backup.aws')) console.log(type)";
    expect(run(process.execPath, "--input-type=module", "-e", script).trim().split("\n")).toHaveLength(12);
  });
});
