/** The real service, with a mail server and a webhook. */
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { start } from "../../support/command.js";
import { commandIn } from "../../support/in-process.js";
import { chat } from "../../support/notifier.js";
import { scratch } from "../../support/scratch.js";
import { smtp } from "../../support/smtp.js";

it("is killed as it posts, and goes on: the mail is not repeated, and the post is, under its id", async () => {
  const [hook, mail] = [await chat({ timeoutSeconds: 100 }, ["hang"]), await smtp()];
  const notify = [hook.config, { ...mail.config, gatherSeconds: 0 }];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ notify, http: false }), junk: "no DTC file" });
  const run = commandIn(cwd);
  const status = async () => (await run("status --json")).json()[0];
  await run("ingest junk");

  const first = start(["run"], { cwd });
  await expect
    .poll(async () => [hook.requests.length, (await status()).notifiers[1].lastSent !== null], { timeout: 60_000 })
    .toEqual([1, true]);
  expect((await status()).service).toMatchObject({ running: true, nodes: [{ pid: first.child.pid }] });
  first.child.kill("SIGKILL");
  await first.ended;
  const locks = () =>
    readdirSync(join(cwd, "state/locks")).map((name) => [name, statSync(join(cwd, "state/locks", name)).mtimeMs]);
  const before = locks();
  expect([(await status()).service, locks()]).toMatchObject([{ running: false, nodes: [] }, before]);

  await run("quarantine dismiss 1");
  const second = start(["run"], { cwd });
  await expect.poll(() => [hook.requests.length, mail.mails.length], { timeout: 60_000 }).toEqual([3, 2]);
  second.child.kill("SIGTERM");
  expect((await second.ended).status).toBe(0);
  expect(hook.heard()).toEqual(["raised quarantine", "cleared quarantine"]);
  expect(hook.requests[1].headers["webhook-id"]).toBe(hook.requests[0].headers["webhook-id"]);
  expect(mail.mails.map(({ headers }) => headers.subject.split(": ")[1])).toEqual(["WARNING", "CLEARED"]);
});
