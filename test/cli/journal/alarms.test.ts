import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { badDay } from "../../support/bad-day.js";
import { commandIn } from "../../support/in-process.js";
import { afterTest, scratch } from "../../support/scratch.js";

async function onBadDay() {
  const { folder, context } = await badDay();
  const { sources, consumers } = context.config;
  const [{ name, kind, path, functions }] = sources;
  const config = { sources: [{ name, kind, path, functions }], consumers: [{ ...consumers[0], tls: undefined }] };
  writeFileSync(join(folder, "dtclink.yaml"), JSON.stringify(config));
  vi.useFakeTimers({ now: new Date("2026-12-21T18:05-05:00"), toFake: ["Date"] });
  afterTest(() => vi.useRealTimers());
  return commandIn(folder);
}

it("shows the worst first, a group on one line, what to do, and every time in New York", async () => {
  const { status, stdout } = await (await onBadDay())("status");
  expect([status, ...stdout.match(/^(CRITICAL|WARNING).*/gm)]).toEqual([
    0,
    "CRITICAL submission: Submission in doubt",
    "CRITICAL parked: Parked after a refusal",
    "WARNING late: Files late (24)",
  ]);
  expect(stdout).toMatch(/^No service is running. One was last seen at 2026-12-21 18:00:00\.$/m);
  expect(stdout).toMatch(/^ {2}late:dtc:DWAP:2026-12-21 +24 files.*\n {2}Next: /m);
  expect(stdout).toMatch(/^DWAP01 +dtc +2026-12-21 +2026-12-21 06:00:00 +late$/m);
  expect(stdout).not.toMatch(/\d\dT\d\d:\d\d:\d\d/);
});

it("fails --check until every alarm is acknowledged, and audits each", async () => {
  const run = await onBadDay();
  const listed = (await run("alarms list --json")).json();
  expect([listed.length, listed[0]]).toMatchObject([
    26,
    { id: "submission:1", severity: "critical", acknowledged: null },
  ]);
  expect((await run("alarms")).stdout).toMatch(
    /file:dtc:DWAP24:2026-12-21 .*\n {2}As groups: +late:dtc:DWAP:2026-12-21/,
  );
  expect((await run("alarms ack late:dtc:DWAP:2026-12-21 submission:1 --reason known")).status).toBe(0);
  expect((await run("status --check --json")).status).toBe(1);
  await run("alarms ack consumer:books");
  expect(await run("status --check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^submission:1 .* known$/m),
  });
  const acts = (await run("audit --json")).json().filter(({ act }) => act === "acknowledge");
  expect([acts.length, acts.filter(({ reason }) => reason === "known").length]).toEqual([26, 25]);
});

it("acknowledges nothing if one id is wrong, and suggests the right one", async () => {
  const run = await onBadDay();
  expect(await run("alarms ack submission:1 consumer:boks")).toMatchObject({
    status: 2,
    stderr: 'There is no alarm "consumer:boks". Did you mean "consumer:books"?',
  });
  expect((await run("status --json")).json()[0].acknowledged).toEqual([]);
});

it("does not pass the wrong folder for one in which all is well", async () => {
  const folder = scratch();
  const run = commandIn(folder);
  for (const line of ["status --check", "alarms ack quarantine"])
    expect(await run(line)).toMatchObject({ status: 2, stderr: expect.stringContaining("There is no journal") });
  expect((await run("status")).stdout).toBe("There is no journal here, so nothing is known.\n");
  expect([(await run("alarms list")).stdout, readdirSync(folder)]).toEqual(["", []]);
});

it("gives slices that were acknowledged together one line in `status`, and a line each in the list", async () => {
  const run = await onBadDay();
  await run("alarms ack late:dtc:DWAP:2026-12-21");
  expect((await run("status")).stdout.match(/^file:.*?(?= {2})/gm)).toEqual(["file:dtc:DWAP01:2026-12-21 and 23 more"]);
  expect((await run("alarms list")).stdout.match(/^file:/gm)).toHaveLength(24);
});

it("takes back the acknowledgement of what is resumed", async () => {
  const run = await onBadDay();
  expect((await run("resume boks")).stderr).toContain("Did you mean books?");
  for (const line of ["alarms ack consumer:books", "resume books"]) expect((await run(line)).status).toBe(0);
  expect((await run("status --json")).json()[0].acknowledged).toEqual([]);
});
