import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { delivered, dtclink, start } from "../../support/command.js";
import { mdhConfig } from "../../support/mdh.js";
import { scratch } from "../../support/scratch.js";

async function rehearsal(flags: string) {
  const simulator = start(["simulate", "mdh", "--port", "0", "--date", "2026-12-18", ...flags.split(" ")]);
  await expect.poll(() => simulator.output.stdout, { timeout: 20_000 }).toMatch(/^127\.0\.0\.1:\d+\n/);
  const cwd = scratch();
  writeFileSync(`${cwd}/dtclink.yaml`, JSON.stringify(mdhConfig(Number(simulator.output.stdout.split(":")[1]))));
  const run = (line: string, password = "REHEARSE") =>
    dtclink(line.split(" "), { cwd, env: { MDH_PASSWORD: password } });
  return { cwd, run, simulator };
}

it("drains the simulator, shows a gap until it is accepted, and replays from a message", async () => {
  const { cwd, run } = await rehearsal("--messages 12 --lose 3");
  const first = run("pickup mailbox --trace --json");
  expect([first.status, first.json()]).toEqual([
    1,
    [{ source: "mailbox", records: 11, repeats: 0, quarantined: 0, gaps: 1 }],
  ]);
  expect(first.stderr).toMatch(/^> 01 .*\n< 02 [^]*< 08 .*\[01-000001 01-000002 01-000004/);
  expect(delivered(cwd).slice(0, 5)).toMatchObject([
    { function: "IIDATA", type: "common" },
    { type: "detail" },
    { type: "trailer" },
    { type: "unknown" },
    { function: "ANEINP", errors: [{ field: "tradeControlNumber", code: "GAAJ9ABB" }] },
  ]);
  expect(run("status --json").json()[0].gaps).toMatchObject([{ id: 1, controlNumber: "20263521", first: "000003" }]);
  expect(run("gaps accept 1").status).toBe(0);
  expect(run("status --json").json()[0].gaps).toEqual([]);
  expect(run("pickup mailbox --from 20263521:1 --count 2 --json").json()).toMatchObject([{ records: 0, repeats: 2 }]);
  run("replay --from 20263521-00000161-01-000011");
  expect(delivered(cwd).slice(11)).toEqual(delivered(cwd).slice(9, 11));
});

it("exits 2 on a wrong or missing password, and 3 when nobody answers", async () => {
  const { run, simulator } = await rehearsal("--messages 1");
  expect(run("pickup mailbox", "WRONG")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^error: MDH refused the logon: the password is wrong/),
  });
  expect(run("pickup mailbox", "")).toMatchObject({ status: 2, stderr: expect.stringContaining("MDH_PASSWORD") });
  expect(run("pickup mailbox", "FARTOOLONG")).toMatchObject({
    status: 2,
    stderr: expect.not.stringContaining("FARTOO"),
  });
  simulator.child.kill();
  expect((await simulator.ended).status).toBe(0);
  expect(run("pickup mailbox")).toMatchObject({ status: 3, stderr: expect.stringContaining("Cannot reach") });
});
