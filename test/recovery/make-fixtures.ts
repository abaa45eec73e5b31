/**
 * `npx tsx test/recovery/make-fixtures.ts` writes today's format to fixtures/, for both engines. It needs a build, and
 * Debian's postgresql. With the path of a format 1 dtclink's main.js, it writes fixtures/mixed/ by that instead.
 */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import BetterSqlite from "better-sqlite3";
import { buildStandIn } from "../mq/stand-in.js";
import { MAIN, start } from "../support/command.js";
import { mdhConfig, message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { cleanUp, scratch } from "../support/scratch.js";
import { newDatabase, postgres, program, until } from "../support/servers.js";
import { FOLDER, INPUTS, MIXED_FILES, MIXED_SOURCES, SOURCES } from "./fixture-inputs.js";

const [formerMain] = process.argv.slice(2);

function runner(files: object) {
  const cwd = scratch(files);
  return (line: string, expected = 0) => {
    const env = { ...process.env, DTCLINK_CF2_PASSWORD: "PW", MDH_PASSWORD: "REHEARSE" };
    const { status, stderr } = spawnSync(process.execPath, [formerMain ?? MAIN, ...line.split(" ")], { cwd, env });
    if (status !== expected) throw new Error(`${line} ended with ${status}: ${stderr}`);
  };
}

const each = (numbers: number[], more = {}) => numbers.map((number) => behindHeader([message(number, more)]));

async function fillPlain(state: string) {
  const run = runner({ ...INPUTS, "dtclink.yaml": JSON.stringify({ state, sources: SOURCES }) });
  run("ingest ocmopa.dat");
  run("ingest notice.dat --copybook notice.cpy");
  run("ingest bad.dat", 1);
  await standIn().put("DTC.OUT", each([1, 2, 4]));
  run("pickup queue", 1);
  run("submit CF2DAR payments.csv --to ndm --mode test --signon 0161 --ignore-hours");
}

async function fillMixed(state: string) {
  const host = start("simulate mdh --port 0 --date 2026-12-21 --messages 4 --skip 2 --drop-at 4,5,6,7,8,9".split(" "));
  await until("the simulator", () => /:\d+\n/.test(host.output.stdout));
  const sources = [...MIXED_SOURCES, ...mdhConfig(Number(host.output.stdout.split(":")[1])).sources];
  const copybooks = [{ function: "ELISM", path: "elism.cpy" }];
  const run = runner({ ...MIXED_FILES, "dtclink.yaml": JSON.stringify({ state, sources, copybooks }) });
  for (const line of ["pickup trial-files", "ingest elism.dat", "ingest dwap.dat --copybook mine.cpy"]) run(line);
  const manager = standIn();
  await manager.put("DTC.OUT", each([1, 2], { body: "TEST" }));
  run("pickup trial-queue");
  await manager.put("DTC.OUT", each([1, 2, 3]));
  run("pickup queue", 1);
  run("pickup mailbox", 3);
}

function save(name: string, bytes: Buffer) {
  writeFileSync(FOLDER + name, gzipSync(bytes, { level: 9 }));
  console.log(name);
}

try {
  buildStandIn();
  const [folder, url] = [scratch(), await newDatabase((await postgres()).url)];
  for (const state of [folder, url]) await (formerMain ? fillMixed : fillPlain)(state);
  const sqlite = new BetterSqlite(join(folder, "journal.db"));
  const stem = `${formerMain ? "mixed/" : ""}format-${sqlite.pragma("user_version", { simple: true })}`;
  sqlite.exec("VACUUM").close();
  mkdirSync(`${FOLDER}mixed`, { recursive: true });
  save(`${stem}.db.gz`, readFileSync(join(folder, "journal.db")));
  const dump = execFileSync(program("pg_dump", "postgresql"), ["--inserts", "--no-owner", "--no-privileges", url]);
  // The driver that loads it does not know psql's own commands, nor an older server a newer one's settings.
  save(`${stem}.sql.gz`, Buffer.from(String(dump).replace(/^(\\|--|SET transaction_timeout).*\n/gm, "")));
} finally {
  await cleanUp();
}
