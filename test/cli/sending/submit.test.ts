import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { dtclink } from "../../support/command.js";
import { acknowledgement, asLines } from "../../support/dtc-answers.js";
import { PAYMENTS } from "../../support/inputs.js";
import { SOURCES } from "../../support/outbox.js";
import { scratch } from "../../support/scratch.js";

function setUp(payments: string) {
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources: SOURCES, outbound: { signon: "0161" } }), payments });
  const run = (line: string) => dtclink(line.split(" "), { cwd, env: { DTCLINK_CF2_PASSWORD: "PW1234" } });
  return {
    cwd,
    run,
    submit: (more: string) => run(`submit CF2DAR payments --to dtc --mode test --ignore-hours ${more}`),
  };
}

it("shows what would go in a dry run, which queues nothing and refuses what a real run would", () => {
  const { cwd, submit } = setUp(PAYMENTS);
  const { status, stdout } = submit("--dry-run");
  expect([status, existsSync(join(cwd, "up"))]).toEqual([0, false]);
  for (const said of [
    /\b2 .*300\.75/,
    /21 December 2026|December 21, 2026/,
    /Mode: test/,
    /Signon: 0161/,
    /Route: dtc, to the folder .*up/,
    /Transmission id: 001/,
  ])
    expect(stdout).toMatch(said);
  const real = submit("--json --quiet");
  expect([real.json(), real.stderr]).toMatchObject([
    [{ id: 1, transmissionId: "001" }],
    expect.stringMatching(/\b2 .*300\.75/),
  ]);
  expect(submit("--dry-run")).toMatchObject({ status: 1, stderr: expect.stringContaining("--again") });
  expect(submit("--dry-run --again --json").json()).toMatchObject([
    { count: 2, total: "300.75", mode: "test", signon: "0161", transmissionId: "002" },
  ]);
  expect(readdirSync(join(cwd, "up"))).toHaveLength(1);
});

it("keeps a waiver with its submission", () => {
  const { run, submit } = setUp(PAYMENTS.replace("037833100", "037833101"));
  expect(submit("--waive cusip.checkDigit --json").json()).toMatchObject([{ waived: ["cusip.checkDigit"] }]);
  expect(run("submissions").stdout).toContain("Waived: cusip.checkDigit.");
});

it("lists the answers that matched nothing, and ends their alarm", () => {
  const { cwd, run } = setUp(PAYMENTS);
  writeFileSync(join(cwd, "answer"), asLines(acknowledgement("007", "777")));
  expect(run("ingest answer").stderr).toContain("matches nothing that was sent");
  expect(run("submissions unmatched").stdout).toMatch(/CF2DAR +production .*Transmission 007 of signon 0161.*CTL:777/);
  run("submissions unmatched --seen");
  expect(run("submissions unmatched --json").json()).toMatchObject([{ function: "CF2DAR", alarm: false }]);
});
