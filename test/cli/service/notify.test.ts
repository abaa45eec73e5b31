import { readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { commandIn } from "../../support/in-process.js";
import { chat } from "../../support/notifier.js";
import { scratch } from "../../support/scratch.js";
import { smtp } from "../../support/smtp.js";

async function configured() {
  const [hook, mail] = [await chat(), await smtp()];
  const notify = [hook.config, mail.config, { name: "pager", kind: "command", run: ["false"] }];
  const folder = scratch({ "dtclink.yaml": JSON.stringify({ notify }) });
  return { hook, mail, folder, run: commandIn(folder) };
}

it("sends a test through each notifier, says which failed, and needs no journal", async () => {
  const { hook, mail, folder, run } = await configured();
  const { status, json } = await run("notify test --json");
  expect([status, ...json().map(({ name, ok }) => `${name} ${ok}`)]).toEqual([
    3,
    "chat true",
    "mail true",
    "pager false",
  ]);
  expect([hook.heard(), mail.mails[0].text]).toEqual([["test"], expect.stringContaining("This is a test")]);
  expect([(await run("notify test chat")).status, mail.mails.length, readdirSync(folder)]).toEqual([
    0,
    1,
    ["dtclink.yaml"],
  ]);
});

it("fails when there is nothing to test", async () => {
  expect(await (await configured()).run("notify test caht")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("chat, mail"),
  });
  expect(await commandIn(scratch())("notify test")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no `notify`"),
  });
});

it("is covered by `config check`, which tells nobody anything", async () => {
  const { hook, mail, run } = await configured();
  const tried = (await run("config check --json")).json().filter(({ name }) => name.startsWith("notifier"));
  expect(tried.map(({ message }) => message)).toEqual(Array(3).fill(expect.stringContaining("Nothing was sent")));
  expect([hook.requests.map(({ body }) => body.length), mail.mails]).toEqual([[0], []]);
});
