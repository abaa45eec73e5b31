import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { commandIn } from "../../support/in-process.js";
import { scratch } from "../../support/scratch.js";
import { webhook } from "../../support/webhook.js";

it("says which file it read, and makes nothing", async () => {
  const cwd = scratch({ "etc/c.yaml": "catalog: 2", "dtclink.yml": "" });
  const { stdout, stderr } = await commandIn(cwd)("config check --config etc/c.yaml");
  expect([stdout, stderr]).toEqual([expect.stringContaining(`read ${join(cwd, "etc/c.yaml")}, and it is valid`), ""]);
  expect(readdirSync(join(cwd, "etc"))).toEqual(["c.yaml"]);
});

it.each(["dtclink.yml", "DTCLink.yaml", "dtclink.yaml.txt"])(
  "says that it read none, and points out %s",
  async (name) => {
    const cwd = scratch({ [name]: "catalog: 2" });
    const run = commandIn(cwd);
    const result = await run("config check --json");
    expect([result.status, result.json()[0], result.stderr]).toMatchObject([
      0,
      { name: "config", ok: true, file: null, message: expect.stringContaining("No config file was read") },
      expect.stringContaining(`${name} is not read. Rename it to dtclink.yaml, or give --config ${name}.`),
    ]);
    writeFileSync(join(cwd, "dtclink.yaml"), "");
    expect((await run("config check")).stderr).toContain(`${name} is not read. dtclink.yaml is read in its place.`);
  },
);

it.each([
  [204, "ok"],
  [401, "unsure"],
  [405, "unsure"],
  [503, "unsure"],
])("says of a webhook only that it answers a HEAD request with %i", async (status, outcome) => {
  const hook = await webhook([[status]]);
  const run = commandIn(scratch({ "dtclink.yaml": JSON.stringify({ consumers: [hook.config] }) }));
  expect(await run("config check")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      `\n${outcome} +consumer hook +it answers a HEAD request with ${status}. Nothing was posted`,
    ),
  });
});

it("warns of a consumer's misspelt function", async () => {
  const run = commandIn(
    scratch({ "dtclink.yaml": "consumers: [{ name: a, kind: jsonl, path: a, functions: [DWPA] }]" }),
  );
  expect((await run("config check --offline")).stderr).toContain("Did you mean DWAP?");
});

it.each([
  [204, "ok"],
  [404, "unsure"],
])("says of a notifier's webhook only that it answers a HEAD request with %i", async (status, outcome) => {
  const hook = await webhook([[status]]);
  const result = await commandIn(scratch({ "dtclink.yaml": JSON.stringify({ notify: [hook.config] }) }))(
    "config check --json",
  );
  expect([result.status, result.json().at(-1)]).toEqual([
    0,
    {
      name: "notifier hook",
      ok: true,
      outcome,
      message: expect.stringContaining(`HEAD request with ${status}. Nothing was`),
    },
  ]);
});

it.each([
  ["notifier a", "notify: [{ name: a, kind: command, run: [./absent] }]", "./absent is not found"],
  ["source a", "sources: [{ name: a, kind: folder, path: a, encoding: ebdic }]", 'Unknown encoding "ebdic"'],
])("fails %s of %s", async (name, config, why) => {
  const result = await commandIn(scratch({ "dtclink.yaml": config }))("config check --json");
  expect([result.status, result.json().filter(({ ok }) => !ok)]).toEqual([
    2,
    [{ name, ok: false, outcome: "failed", message: expect.stringContaining(why) }],
  ]);
});

it("points out a config, or a folder, that is a link to nothing", async () => {
  const cwd = scratch();
  for (const name of ["dtclink.yaml", "out"]) symlinkSync("unmounted/gone", join(cwd, name));
  expect(await commandIn(cwd)("config check")).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/FAILED +consumer out .*out is a link to nothing/),
    stderr: "warning: dtclink.yaml is not read. It is a link to nothing.\n",
  });
});
