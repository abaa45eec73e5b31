/** The package as a user gets it. FROM_GIT=1 installs from the repository's URL as well, which takes minutes. */
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { delivered } from "../../test/support/command.js";
import { sample } from "../../test/support/dtc-files.js";
import { scratch } from "../../test/support/scratch.js";

const ROOT = process.cwd();
const DRIVERS = ["better-sqlite3", "pg", "@nats-io", "ssh2"];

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

it.each(origins)(
  "installs from %s in an empty folder, ingests a tape, and has its types",
  (_, origin) => {
    const cwd = scratch({
      "package.json": JSON.stringify({ type: "module" }),
      "backup.aws": sample("EODMMI", { form: "ccf-tape" }),
    });
    const run = (command: string, ...args: string[]) => String(execFileSync(command, args, { cwd, stdio: "pipe" }));
    run("npm", "install", "--no-audit", "--no-fund", "--engine-strict", origin());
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

    for (const name of DRIVERS) rmSync(join(cwd, "node_modules", name), { recursive: true });
    expect(run("npx", "--no", "dtclink", "decode", "backup.aws").trim().split("\n")).toHaveLength(12);
    const script = "for await (const { type } of (await import('dtclink')).decodeFile('backup.aws')) console.log(type)";
    expect(run(process.execPath, "--input-type=module", "-e", script).trim().split("\n")).toHaveLength(12);
  },
  1_500_000,
);
