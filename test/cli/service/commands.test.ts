import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, it } from "vitest";
import { ebcdic, join } from "../../support/bytes.js";
import { delivered, dtclink, start } from "../../support/command.js";
import { control, dwap, sample } from "../../support/dtc-files.js";
import { PASSWORD, mdhConfig } from "../../support/mdh.js";
import { standIn } from "../../support/mq.js";
import { scratch } from "../../support/scratch.js";
import { freePort } from "../../support/servers.js";
import { webhook } from "../../support/webhook.js";

function slice(name: string, records: string[]) {
  const frame = (id: string) => ebcdic(control(id, name, 250, records.length), 250);
  return join(frame("HDR"), ...records.map((record) => ebcdic(record)), frame("TRL"));
}

it("finds records by function, day, CUSIP, participant and any field", () => {
  const cwd = scratch({
    a: slice("DWAP01", [dwap(1), dwap(2, { 11: "00000162" })]),
    b: slice("DWAP02", [dwap(3, { 30: "005949181040" }), dwap(4, { 29: "W" })]),
    c: sample("DRSPRO", { day: "2026-12-18" }),
  });
  dtclink(["ingest", "a", "b", "c"], { cwd });
  const run = (line: string) => dtclink(["records", ...line.split(" ")], { cwd });
  const quantities = (line: string) =>
    run(`${line} --json`)
      .json()
      .map(({ fields }) => Number(fields.quantity));
  expect(quantities("--day 2026-12-17")).toEqual([1, 2, 3, 4]);
  expect(quantities("--function DWAP --latest")).toEqual([3, 4]);
  expect(quantities("--function DWAP --cusip 594918104")).toEqual([3]);
  expect(quantities("--participant 162")).toEqual([2]);
  expect(quantities("--function DWAP --where quantity=1|4.0 --limit 5")).toEqual([1, 4]);
  expect(run("--function DWAP01 --fields cusip,quantity").stdout).toMatch(
    /^function +type +cusip +quantity\nDWAP01 +\w+ +037833100 +1\n/,
  );
  expect(run("--function DWAP02 --fields quantity --format csv").stdout).toMatch(
    /^function,type,quantity,id\r\nDWAP02,\w+,3,\w+-1\r\n/,
  );
  expect(run("--function DWAP --where quantty=1")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean quantity"),
  });
});

it("backs up a journal that is in use, as a folder that goes on from there", async () => {
  const cwd = scratch({
    "dtclink.yaml": "http: false",
    "restored.yaml": "state: saved",
    a: sample("OCMOPA"),
    b: sample("DRSPRO"),
  });
  dtclink(["ingest", "a"], { cwd });
  const service = start(["run"], { cwd });
  await expect.poll(() => service.output.stderr).toContain("is running");
  expect([dtclink(["backup", "saved"], { cwd }).status, dtclink(["backup", "saved"], { cwd }).status]).toEqual([0, 2]);
  expect(dtclink(["--config", "restored.yaml", "ingest", "a", "b"], { cwd }).status).toBe(0);
  expect(delivered(cwd)).toHaveLength(24);
});

it("checks each connection in a config, and says which fail", async () => {
  const [manager, hook] = [standIn(), await webhook()];
  const queue = { kind: "mq", ...manager.config };
  const sources = [
    { name: "in", kind: "folder", path: "in" },
    { name: "good", ...queue, queue: "DTC.OUT", submitQueue: "DTC.IN" },
    { name: "bad", ...queue, queue: "NO.SUCH" },
    ...mdhConfig(await freePort()).sources,
  ];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources, consumers: [hook.config] }) });
  const { status, stdout } = await start(["config", "check"], { cwd, env: { MDH_PASSWORD: PASSWORD } }).ended;
  expect(status).toBe(2);
  expect(stdout.match(/^FAILED +\w+ \w+/gm)).toEqual(["FAILED  source bad", "FAILED  source mailbox"]);
  expect(stdout.match(/^ok/gm)).toHaveLength(5);
  for (const [yaml, complaint] of [
    ["sources: [{ name: a, kind: sftp, host: h, user: u, key: k }]", "hostKey"],
    ["sources: [{ name: a, kind: folder, path: p, cron: nonsense }]", "cron"],
    ["sources: [{ name: a, kind: folder, path: p, functions: [ELSIM] }]", "ELSIM"],
    [
      "consumers: [{ name: a, kind: webhook, url: 'https://me:pw@h/', secret: { env: S } }]",
      "must not hold a password",
    ],
  ]) {
    writeFileSync(joinPath(cwd, "dtclink.yaml"), yaml);
    expect(dtclink(["config", "check", "--offline"], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(complaint),
    });
  }
});
