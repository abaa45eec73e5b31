/** Notifications from several nodes on PostgreSQL, and when that is away. */
import { expect, it } from "vitest";
import { start } from "../support/command.js";
import { commandIn } from "../support/in-process.js";
import { chat } from "../support/notifier.js";
import { scratch } from "../support/scratch.js";
import { newDatabase, postgres } from "../support/servers.js";
import { smtp } from "../support/smtp.js";

const PATIENT = { timeout: 90_000 };

function site(state: string, notify: object[]) {
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ state, notify, http: false }), junk: "no DTC file" });
  const run = commandIn(cwd);
  const status = async () => (await run("status --json")).json()[0];
  return {
    run,
    status,
    node: () => start(["run"], { cwd }),
    pids: async () => (await status())?.service.nodes.map(({ pid }) => pid),
  };
}

it("tells once from two nodes, and from the one that is left after a kill", async () => {
  const [hook, mail] = [await chat(), await smtp()];
  const state = await newDatabase(process.env.TEST_POSTGRES);
  const { run, status, node, pids } = site(state, [hook.config, { ...mail.config, gatherSeconds: 0 }]);
  const nodes = [node(), node()];
  await expect.poll(pids, PATIENT).toHaveLength(2);
  await run("ingest junk");
  await expect.poll(async () => (await status()).notifiers.every(({ lastSent }) => lastSent), PATIENT).toBe(true);
  const [sender, other] = nodes[0].output.stderr.includes("chat has been told") ? nodes : nodes.toReversed();
  sender.child.kill("SIGKILL");
  await expect.poll(pids, PATIENT).toEqual([other.child.pid]);
  await run("quarantine dismiss 1");
  await expect.poll(() => [hook.requests.length, mail.mails.length], PATIENT).toEqual([2, 2]);
  other.child.kill("SIGKILL");
  await expect.poll(async () => (await status()).service.running, PATIENT).toBe(false);
  expect([hook.heard(), mail.mails.length]).toEqual([["raised quarantine", "cleared quarantine"], 2]);
});

it("tells of a database that is away at the start, and of one that goes away later", { timeout: 300_000 }, async () => {
  const [hook, server] = [await chat(), await postgres()];
  const { node, pids } = site(server.url, [hook.config]);
  const events = () => hook.notices().flatMap(({ event, alarms }) => (alarms[0].id === "journal" ? event : []));
  await server.stop();
  const { child } = node();
  await expect.poll(events, PATIENT).toEqual(["raised"]);
  await server.start();
  await expect.poll(events, PATIENT).toEqual(["raised", "cleared"]);
  await server.stop();
  await expect.poll(events, PATIENT).toEqual(["raised", "cleared", "raised"]);
  await server.start();
  await expect.poll(events, PATIENT).toEqual(["raised", "cleared", "raised", "cleared"]);
  expect(await pids()).toEqual([child.pid]);
});
