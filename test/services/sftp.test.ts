import { mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { pickUp } from "../../src/service/intake/sources.js";
import { destinationOf } from "../../src/service/sending/destinations.js";
import { readStatus } from "../../src/service/status/read.js";
import { delivered, dtclink } from "../support/command.js";
import { byHand, testContext } from "../support/context.js";
import { sample } from "../support/dtc-files.js";
import { PAYMENTS } from "../support/inputs.js";
import { afterTest, scratch } from "../support/scratch.js";
import { openssh, proxy } from "../support/servers.js";

async function setUp(server, more = {}) {
  const test = await testContext({ sources: [{ name: "cf2", ...server.config, settleSeconds: 0, ...more }] });
  return { ...test, fetch: () => pickUp(test.context, test.context.config.sources[0], {}) };
}

it("fetches each function's new files by its own pattern, once", async () => {
  const server = await openssh();
  mkdirSync(join(server.root, "mmi"));
  writeFileSync(join(server.root, "mmi", "eod.20261218.txt"), sample("EODMMI", { form: "ftp" }));
  writeFileSync(join(server.root, "DWAP07.dat"), sample("DWAP07"));
  writeFileSync(join(server.root, "OCMOPA.dat"), sample("OCMOPA"));
  const { fetch, setTime } = await setUp(server, {
    functions: ["EODMMI", "DWAP"],
    remotePaths: { EODMMI: "mmi/eod.{date}.*" },
  });
  setTime("2026-12-21T03:00-05:00");
  expect([await fetch(), await fetch()]).toMatchObject([{ records: 24 }, { records: 0, repeats: 0 }]);
});

it("goes on asking while only yesterday's file is there", async () => {
  const server = await openssh();
  const offer = (day: string) =>
    writeFileSync(join(server.root, "OCMOPA"), sample("OCMOPA", { day, count: Number(day.slice(-1)) }));
  const { context, setTime, folder } = await setUp(server, { functions: ["OCMOPA"] });
  const turn = await byHand(context);
  const stateAt = async (time: string) => (
    setTime(`2026-12-17T${time}-05:00`),
    await turn(),
    (await readStatus(context)).pickups.at(-1).state
  );
  offer("2026-12-16");
  expect([await stateAt("17:59"), await stateAt("18:01"), await stateAt("19:01")]).toEqual([
    "upcoming",
    "waiting",
    "late",
  ]);
  offer("2026-12-17");
  expect(await stateAt("19:03")).toBe("arrived");
  expect(delivered(folder)).toHaveLength(13);
});

it.each(["cut", "stall"])("takes nothing from a broken transfer (%s), and all of it the next time", async (then) => {
  const server = await openssh();
  const line = await proxy(server.config.port);
  writeFileSync(join(server.root, "EODMMI"), sample("EODMMI", { count: 5000 }));
  const { fetch, context } = await setUp(server, { port: line.port, timeoutSeconds: 5 });
  line.after = { bytes: 300_000, then };
  await expect(fetch()).rejects.toMatchObject({ exitCode: 3 });
  expect(await readStatus(context)).toMatchObject({ records: 0, quarantined: 0 });
  expect(await fetch()).toMatchObject({ records: 5000 });
});

it("trusts only the pinned host key, whichever of the server's it is, and parks on a refused logon", async () => {
  const server = await openssh();
  await expect((await setUp(server, { hostKey: server.prints.stranger })).fetch()).rejects.toMatchObject({
    exitCode: 2,
    message: expect.stringContaining(server.prints.host),
  });
  expect(await (await setUp(server, { hostKey: server.prints.rsa })).fetch()).toMatchObject({ records: 0 });
  const { context } = await setUp(server, { key: server.strangersKey });
  await (
    await byHand(context)
  )();
  expect((await readStatus(context)).sources).toMatchObject([
    { parked: true, error: expect.stringContaining("refused the key") },
  ]);
});

it("can tell what became of an interrupted upload, and keeps one that it has taken back from being sent", async () => {
  const server = await openssh();
  const { context } = await setUp(server, { outgoing: "." });
  const transport = await destinationOf(context.config, context.config.sources[0]).open();
  afterTest(() => transport.close());
  const [first, second] = ["1", "2"].map((token) => ({ name: "X", token }));
  await transport.prepare(first, [Buffer.from("data")]);
  expect(await transport.outcome(first)).toBe("unsent");
  await expect(transport.commit(first)).rejects.toThrow(/taken away/);
  await transport.prepare(second, [Buffer.from("data")]);
  await transport.commit(second);
  await transport.tidy(second);
  expect([await transport.outcome(second), readdirSync(server.root)]).toEqual(["sent", ["X.dat"]]);
  rmSync(join(server.root, "X.dat"));
  expect(await transport.outcome(second)).toBe("unknown");
});

it("carries a submission out, and its acknowledgement back", async () => {
  const server = await openssh();
  mkdirSync(join(server.root, "up"));
  const sources = [{ name: "cf2", ...server.config, outgoing: "up", submitFormat: "lines", settleSeconds: 0 }];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ sources }), payments: PAYMENTS });
  const run = (line: string) => dtclink(line.split(" "), { cwd, env: { DTCLINK_CF2_PASSWORD: "PW1234" } });
  expect(run("submit CF2DAR payments --to cf2 --mode test --signon 0161 --ignore-hours").status).toBe(0);
  const [sent, ...others] = readdirSync(join(server.root, "up")).map((name) => join(server.root, "up", name));
  expect([readFileSync(sent, "latin1").slice(0, 24), others]).toEqual(["PSW0161  PW1234CF2DAR001", []]);
  run(`simulate cf2dar ${sent} -o ${join(server.root, "answer")}`);
  expect(run("pickup cf2").status).toBe(0);
  expect(run("submissions --json").json()).toMatchObject([{ state: "accepted" }]);
});
