/** What the package writes: the keys of records and of each `--json` output, its routes, and its metrics. */
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { FILE_FUNCTIONS } from "../../src/catalog/index.js";
import { decodeStream } from "../../src/index.js";
import { busyDay } from "../support/busy-day.js";
import { collect, ebcdic } from "../support/bytes.js";
import { delivered, dtclink, jsonLines, start } from "../support/command.js";
import { sample } from "../support/dtc-files.js";
import { PAYMENTS } from "../support/inputs.js";
import { MT548 } from "../support/iso.js";
import { mdhConfig, message } from "../support/mdh.js";
import { behindHeader, standIn } from "../support/mq.js";
import { scratch } from "../support/scratch.js";
import { jsonFacts, lostFacts, releasedFacts } from "./facts.js";

const env = { DTCLINK_CF2_PASSWORD: "PW1234", MDH_PASSWORD: "REHEARSE" };
const INPUTS = new URL("4dde960/input/", import.meta.url);

const recordFacts = (records) => records.flatMap((each) => [...jsonFacts(`${each.function} ${each.type} `, each)]);

it("keeps every released key of a record", async () => {
  const inputs = readdirSync(INPUTS).map((name) => {
    const flags = "--mode test --date 2026-12-21 --signon 0161 --addressee 00000161 --transmission-id 1".split(" ");
    const run = dtclink(["encode", name.split(".")[0], "-", ...flags], {
      input: readFileSync(new URL(name, INPUTS)),
      env,
    });
    expect(run.status, run.stderr).toBe(0);
    return run.bytes;
  });
  const answer = dtclink(["simulate", "cf2dar", "-", "--date", "2026-12-21"], {
    input: inputs.find((bytes) => bytes.includes(ebcdic("CF2DAR"))),
  });
  const files = [
    ...FILE_FUNCTIONS.map(({ name }) => sample(name, { count: 200 })),
    ...inputs,
    answer.bytes,
    Buffer.from(MT548),
    Buffer.from("{1:F0100000161X1230000000000}{2:I599INTDTC  X   N2}{4:\n:20C::SEME//A\n-}"),
  ];
  const records = await Promise.all(files.map((bytes) => collect(decodeStream([bytes]))));
  expect(lostFacts("records", recordFacts(records.flat()))).toEqual([]);
});

it("lets a record gain a field, and misses one that is gone or of another type", async () => {
  const records = await collect(decodeStream([sample("OCMOPA", { count: 200 })]));
  for (const { fields } of records) {
    Object.assign(fields, { added: 1, decrease: Number(fields.decrease) });
    delete fields.transferAgent;
  }
  expect(lostFacts("records", recordFacts(records)).filter((fact) => fact.startsWith("OCMOPA"))).toEqual([
    "OCMOPA movement .fields.decrease: string",
    "OCMOPA movement .fields.transferAgent",
    "OCMOPA movement .fields.transferAgent: string",
  ]);
});

it("keeps every released key of each command's JSON, and of a delivered record", async () => {
  const host = start("simulate mdh --port 0 --date 2026-12-18 --messages 12 --lose 3".split(" "));
  await expect.poll(() => host.output.stdout).toMatch(/:\d+\n/);
  const manager = standIn();
  await manager.put("DTC.OUT", [behindHeader([message(1, { destination: "07" })]), ebcdic("NO HEADER")]);
  const spoilt = sample("OCMOPA", { day: "2026-12-17" }).fill(0x5c, 95, 96);
  const cwd = scratch({ tape: sample("EODMMI", { form: "ccf-tape", tape: { serial: "DTC001" } }), spoilt });
  const sources = [
    ...mdhConfig(Number(host.output.stdout.split(":")[1])).sources,
    { name: "queue", kind: "mq", queueManager: "QM1", queue: "DTC.OUT" },
    { name: "inbox", kind: "folder", path: "in", outgoing: "up", functions: ["OCMOPA"] },
  ];
  const files = { "dtclink.yaml": JSON.stringify({ sources }), "payments.csv": PAYMENTS, junk: "no DTC file" };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const runs = [
    ["inspect", "tape"],
    ["inspect", "spoilt"],
    ["layout", "ELISMD"],
    ["layout", "IIDATA"],
    ["layout", "MT530"],
    ["ingest", "tape spoilt junk"],
    ["pickup", "mailbox"],
    ["pickup", "queue"],
    ["submit", "CF2DAR payments.csv --to inbox --mode test --signon 0161 --ignore-hours"],
    ["submissions list"],
    ["records", "--function EODMMI"],
    ["gaps list"],
    ["quarantine list"],
    ["quarantine show", "1"],
    ["schedule", "--from 2026-12-18"],
    ["config check", "--offline"],
    ["status"],
  ];
  const facts = runs.flatMap(([command, rest = ""]) => {
    const { stdout, stderr } = dtclink(`${command} --json ${rest}`.trim().split(" "), { cwd, env });
    expect(stdout, stderr).not.toBe("");
    // Which files are due depends on the day, so `status` has its pickups recorded with the page.
    const values = jsonLines(stdout).map((each) => (command === "status" ? { ...each, pickups: [] } : each));
    return values.flatMap((each) => [...jsonFacts(`${command} `, each)]);
  });
  const outside = delivered(cwd).flatMap((each) => [...jsonFacts("delivered ", { ...each, fields: {} })]);
  expect(lostFacts("json", [...facts, ...outside])).toEqual([]);
  const withJson = releasedFacts("commands").flatMap((fact) => /^dtclink (.*) --json$/.exec(fact)?.[1] ?? []);
  expect(new Set(runs.map(([command]) => command))).toEqual(new Set(withJson));
});

it("keeps every released route and metric, and the status of a busy day", async () => {
  const { url, status } = await busyDay();
  const facts = [...jsonFacts("status ", await status())];
  for (const route of ["", "metrics", "healthz", "readyz"]) {
    const answer = await fetch(url + route);
    facts.push(`GET /${route}: ${answer.status} ${answer.headers.get("content-type").split(";")[0]}`);
  }
  for (const line of (await (await fetch(`${url}metrics`)).text()).split("\n")) {
    if (line.startsWith("# TYPE ")) facts.push(line.replace("# TYPE", "metric"));
    const [, name, labels = ""] = /^(\w+)(\{.*\})? /.exec(line) ?? [];
    if (name) facts.push(`metric ${name}${labels}`);
  }
  expect(lostFacts("service", facts)).toEqual([]);
});
