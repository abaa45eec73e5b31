import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { dtclink } from "../../support/command.js";
import { PAYMENTS, movements } from "../../support/inputs.js";
import { standIn } from "../../support/mq.js";
import { scratch } from "../../support/scratch.js";

const PRELOAD = fileURLToPath(new URL("../../support/kill-at.cjs", import.meta.url));
const env = { DTCLINK_CF2_PASSWORD: "PW1234" };
const FOLDER = { name: "dtc", kind: "folder", path: "in", outgoing: "up" };
const MQ = { name: "dtc", kind: "mq", queueManager: "QM1", queue: "DTC.OUT", submitQueue: "DTC.IN" };

function setUp(source, name: string, input: string) {
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources: [source], outbound: { signon: "0161" } }), input });
  const args = ["submit", name, "input", "--to", "dtc", "--mode", "test", "--ignore-hours"];
  return {
    cwd,
    submit: (more = {}) => dtclink(args, { cwd, env: { ...env, ...more } }),
    states: () =>
      dtclink(["submissions", "--json"], { cwd })
        .json()
        .map(({ state }) => state),
    sent: () =>
      existsSync(join(cwd, "up")) ? readdirSync(join(cwd, "up")).filter((each) => !each.startsWith(".")) : [],
  };
}

/** Kills `submit` at each moment in turn, until there is none left. Returns how many there were. */
async function atEachMoment(make, check) {
  for (let moment = 1; ; moment++) {
    const run = make();
    const { status } = run.submit({ KILL_AT: String(moment), NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}` });
    await check(run, moment);
    if (status !== null) return (expect(status).toBe(0), moment - 1);
  }
}

it("sends a file exactly once, wherever it is killed", async () => {
  const moments = await atEachMoment(
    () => setUp(FOLDER, "CF2DAR", PAYMENTS),
    ({ cwd, submit, states, sent }, moment) => {
      submit();
      expect([moment, states(), sent().length]).toEqual([moment, ["sent"], 1]);
      expect(readFileSync(join(cwd, "up", sent()[0]))).toHaveLength(500);
    },
  );
  expect(moments).toBeGreaterThanOrEqual(8);
});

it("leaves it in doubt, and does not send again, when the file was collected before the restart", async () => {
  const outcomes = new Set();
  await atEachMoment(
    () => setUp(FOLDER, "CF2DAR", PAYMENTS),
    ({ cwd, submit, states, sent }) => {
      const collected = sent().map((name) => rmSync(join(cwd, "up", name)));
      submit();
      expect(collected.length + sent().length).toBe(1);
      outcomes.add(`${collected.length} ${states()}`);
    },
  );
  expect(outcomes).toEqual(new Set(["0 sent", "1 in doubt", "1 sent"]));
});

it("puts each message exactly once, wherever it is killed", async () => {
  const manager = standIn();
  const moments = await atEachMoment(
    () => setUp({ ...MQ, syncQueue: "DTCLINK.SYNC" }, "DRS1", movements("A", "B")),
    async ({ submit, states }, moment) => {
      submit();
      expect([moment, states(), (await manager.take("DTC.IN")).length]).toEqual([moment, ["sent"], 2]);
    },
  );
  expect(moments).toBeGreaterThanOrEqual(14);
}, 300_000);

it.each([2009, "lost"])("finds out by the marker what became of a commit (%s)", async (fault) => {
  const manager = standIn();
  const { submit } = setUp({ ...MQ, syncQueue: "DTCLINK.SYNC" }, "DRS1", movements("A", "B"));
  manager.fault("MQCMIT", fault);
  expect(submit()).toMatchObject({ status: 0, stderr: expect.stringContaining("Trying again") });
  const messages = await manager.take("DTC.IN");
  expect(messages.map(({ bytes, descriptor }) => [bytes.length, descriptor.persistent, descriptor.ccsid])).toEqual([
    [200, true, 37],
    [200, true, 37],
  ]);
  expect(await manager.take("DTCLINK.SYNC")).toEqual([]);
});

it("waits for an operator when there is no sync queue to ask", async () => {
  const manager = standIn();
  const { cwd, submit, states } = setUp(MQ, "DRS1", movements("A"));
  manager.fault("MQCMIT", 2009);
  expect([submit().status, submit().status, states()]).toEqual([1, 1, ["in doubt"]]);
  expect(await manager.take("DTC.IN")).toEqual([]);
  expect(dtclink(["submissions", "resolve", "1", "--as", "unsent"], { cwd }).status).toBe(0);
  expect([submit().status, states()]).toEqual([0, ["sent", "cancelled"]]);
  expect(await manager.take("DTC.IN")).toHaveLength(1);
});
