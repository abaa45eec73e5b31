import { expect, it } from "vitest";
import { ebcdic, join } from "../../support/bytes.js";
import { delivered, dtclink, start } from "../../support/command.js";
import { ccfHeader, dwap, sample } from "../../support/dtc-files.js";
import { scratch } from "../../support/scratch.js";

it("delivers what decode gives, with an id and a source, and adds nothing from the backup tape", () => {
  const cwd = scratch({ file: sample("EODMMI"), tape: sample("EODMMI", { form: "ccf-tape" }) });
  expect(dtclink(["ingest", "file"], { cwd })).toMatchObject({ status: 0, stdout: "" });
  expect(dtclink(["ingest", "tape", "file", "--json"], { cwd }).json()).toMatchObject([
    { files: [{ duplicate: true }] },
    { files: [{ duplicate: true }] },
  ]);
  const source = {
    name: "ingest",
    region: "production",
    file: "file",
    creationDate: "2026-12-18",
    loadTime: "18:30:00",
  };
  const added = (recordNumber: number) => ({
    id: expect.any(String),
    source: { ...source, recordCount: 12, recordNumber },
    receivedAt: expect.stringMatching(/Z$/),
  });
  expect(delivered(cwd)).toEqual(
    dtclink(["decode", "file"], { cwd })
      .json()
      .map((record, index) => ({ ...record, ...added(index + 1) })),
  );
  expect(dtclink(["status", "--json"], { cwd }).json()).toMatchObject([
    { files: 1, records: 12, quarantined: 0, consumers: [{ name: "out", lag: 0 }] },
  ]);
});

it("delivers a record with a problem, and exits 1", () => {
  const cwd = scratch();
  const run = dtclink(["ingest", "-"], {
    cwd,
    input: join(ccfHeader("DWAP07", 250, 1, 1), ebcdic(dwap(1, { 51: "5X000" }))),
  });
  expect(run).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/warning: standard input, record 1, field fraction/),
  });
  expect(delivered(cwd)).toMatchObject([{ problems: [{ field: "fraction" }], id: expect.any(String) }]);
});

it("quarantines what it cannot read, gives the bytes back, and takes them on a retry with the right flag", () => {
  const bare = ebcdic(dwap(1) + dwap(2));
  const cwd = scratch({ bare, junk: "junk" });
  const run = (...args: string[]) => dtclink(args, { cwd });
  expect(run("ingest", "bare", "junk").status).toBe(1);
  expect(run("quarantine", "list", "--json").json()).toMatchObject([
    { id: 1, name: "bare", size: 500, reason: expect.stringContaining("--function") },
    { id: 2 },
  ]);
  expect(run("quarantine", "show", "1", "-o", "-").bytes).toEqual(bare);
  expect([run("quarantine", "retry", "1").status, delivered(cwd)]).toEqual([1, []]);
  for (let tries = 0; tries < 2; tries++)
    expect(run("quarantine", "retry", "1", "--function", "DWAP07").status).toBe(0);
  expect(delivered(cwd)).toHaveLength(2);
  run("quarantine", "dismiss", "2");
  expect(run("quarantine", "list", "--all", "--json").json()).toMatchObject([
    { outcome: "ingested" },
    { outcome: "dismissed" },
  ]);
  expect(run("quarantine", "show", "3").status).toBe(2);
});

it("replays from the start, an entry or a record, with the same ids", () => {
  const cwd = scratch({ a: sample("OCMOPA", { count: 3 }), b: sample("CMOPTS", { count: 2 }) });
  dtclink(["ingest", "a", "b"], { cwd });
  const first = delivered(cwd);
  for (const from of ["start", "2", first[2].id]) expect(dtclink(["replay", "--from", from], { cwd }).status).toBe(0);
  expect(delivered(cwd)).toEqual([...first, ...first, ...first.slice(3), ...first.slice(2)]);
  expect(dtclink(["replay", "--from", "9"], { cwd }).status).toBe(2);
});

it("is safe with several commands on one state folder at once", async () => {
  const cwd = scratch({
    a: sample("OCMOPA", { count: 9000 }),
    b: sample("OCMOPA", { count: 9000, form: "ccf-tape" }),
    c: sample("CMOPTS", { count: 9000 }),
  });
  const runs = await Promise.all(
    [["ingest", "a", "c"], ["ingest", "b"], ["ingest", "c", "b"], ["status"]].map((args) => start(args, { cwd }).ended),
  );
  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0, 0]);
  const ids = delivered(cwd).map(({ id }) => id);
  expect([ids.length, new Set(ids).size]).toEqual([18_000, 18_000]);
});
