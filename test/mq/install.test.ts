/** What the command does with each way of installing MQ, or of not installing it. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { dtclink } from "../support/command.js";
import { sample } from "../support/dtc-files.js";
import { standIn } from "../support/mq.js";
import { scratch } from "../support/scratch.js";
import { numbered, project } from "./reader.js";
import { LIBRARY } from "./stand-in.js";

/** A copy of the program, with every package but ibmmq. */
function install() {
  const copy = scratch();
  for (const name of ["dist", "package.json"]) cpSync(name, `${copy}/${name}`, { recursive: true });
  mkdirSync(`${copy}/node_modules`);
  for (const name of readdirSync("node_modules"))
    if (name !== "ibmmq") symlinkSync(resolve("node_modules", name), `${copy}/node_modules/${name}`);
  const run = (args: string[], input?: Buffer) =>
    spawnSync(process.execPath, [`${copy}/dist/cli/main.js`, ...args], {
      cwd: project(),
      input,
      encoding: "utf8",
      env: { ...process.env, NODE_PATH: "", MQIJS_PREFER_INSTALLED_LIBRARY: undefined },
    });
  return { ibmmq: `${copy}/node_modules/ibmmq`, run };
}

it("connects locally, although the ibmmq package has brought a library that is only a client", async () => {
  const { put, take } = standIn();
  await put("DTC.OUT", [numbered(1)]);
  const { ibmmq, run } = install();
  for (const name of ["package.json", "lib", `prebuilds/${process.platform}-${process.arch}`])
    cpSync(`node_modules/ibmmq/${name}`, `${ibmmq}/${name}`, { recursive: true });
  cpSync(LIBRARY, `${ibmmq}/redist/lib64/libmqm_r.so`);
  const bare = spawnSync(process.execPath, ["-e", `require(${JSON.stringify(ibmmq)}).ConnSync("QM1")`], {
    env: { ...process.env, MQIJS_PREFER_INSTALLED_LIBRARY: undefined },
  });
  expect(String(bare.stderr)).toContain("MQRC_Q_MGR_NAME_ERROR");
  expect(run(["pickup", "q"]).status).toBe(0);
  expect(await take("DTC.OUT")).toEqual([]);
});

it("says what to install when the ibmmq package is missing, and does everything else", () => {
  const { run } = install();
  expect(run(["pickup", "q"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: .*npm install ibmmq\.\n$/),
  });
  expect(run(["ingest", "-"], sample("OCMOPA")).status).toBe(0);
});

it("says what to install when IBM's library is missing", () => {
  const preload = scratch({
    "missing.cjs":
      'const { dlopen } = process; process.dlopen = (module, path) => { dlopen(module, path); if (module.exports.LoadLib) module.exports = { Configure() {}, LoadLib: () => ({ message: "not found" }) }; };',
  });
  const run = dtclink(["pickup", "q"], { cwd: project(), env: { NODE_OPTIONS: `--require ${preload}/missing.cjs` } });
  expect(run).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: IBM's MQ client library.*LD_LIBRARY_PATH\.\n$/),
  });
});
