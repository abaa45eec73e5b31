import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { delivered, dtclink } from "../support/command.js";
import { sample } from "../support/dtc-files.js";
import { addStream, streamMessages } from "../support/jetstream.js";
import { certificate } from "../support/mdh.js";
import { afterTest, scratch } from "../support/scratch.js";
import { nats } from "../support/servers.js";

function setUp(url: string, more = {}) {
  const consumers = [
    { name: "bus", kind: "nats", url, ...more },
    { name: "out", kind: "jsonl", path: "out" },
  ];
  const cwd = scratch({ "dtclink.yaml": JSON.stringify({ consumers }), a: sample("OCMOPA"), b: sample("DWAP07") });
  return { cwd, run: (line: string, env = {}) => dtclink(line.split(" "), { cwd, env }) };
}

it("publishes in order, a subject for each function, and the stream drops what is repeated", async () => {
  const { url } = await nats();
  const { cwd, run } = setUp(url);
  expect(run("ingest a")).toMatchObject({ status: 3, stderr: expect.stringContaining("Is there a stream for dtc.>") });
  await addStream({ servers: url });
  expect(["config check", "ingest b", "replay --from start --consumer bus"].map((line) => run(line).status)).toEqual([
    0, 0, 0,
  ]);
  expect(delivered(cwd)).toHaveLength(24);
  expect(await streamMessages({ servers: url })).toEqual(
    delivered(cwd).map((record) => ({ subject: `dtc.${record.function}`, id: record.id, record })),
  );

  const worker = spawn(process.execPath, ["--import", "tsx", "examples/nats-worker.ts"], {
    env: { ...process.env, NATS_URL: url },
  });
  afterTest(() => worker.kill());
  let output = "";
  worker.stdout.on("data", (chunk) => (output += chunk));
  await expect.poll(() => output.match(/DWAP07/g)?.length).toBe(12);
});

it("logs on with a password over TLS, and trusts only the certificate that it is given", async () => {
  const { paths } = certificate();
  const { url } = await nats([
    "--tls",
    "--tlscert",
    paths.cert,
    "--tlskey",
    paths.key,
    "--user",
    "app",
    "--pass",
    "n4ts-secret",
  ]);
  const admin = {
    servers: url,
    user: "app",
    pass: "n4ts-secret",
    tls: { ca: readFileSync(paths.cert, "utf8"), host: "127.0.0.1" },
  };
  await addStream(admin);
  const keys = { user: "app", password: { env: "NATS_PASSWORD" } };
  expect(setUp(url, { ...keys, tls: true }).run("config check", { NATS_PASSWORD: "n4ts-secret" }).stdout).toMatch(
    /FAILED.*certificate/,
  );
  const { run } = setUp(url, { ...keys, tls: { ca: paths.cert } });
  expect(run("ingest a", { NATS_PASSWORD: "wrong" }).status).toBe(2);
  expect(run("ingest b", { NATS_PASSWORD: "n4ts-secret" })).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining("n4ts-secret"),
  });
  expect(await streamMessages(admin)).toHaveLength(24);
});

it("refuses a server with no TLS when TLS is asked for", async () => {
  const { url } = await nats();
  await addStream({ servers: url });
  const { cwd, run } = setUp(url.replace("nats:", "tls:"));
  expect(run("config check").stdout).toMatch(/FAILED +consumer bus.*tls/i);
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify({ consumers: [{ name: "bus", kind: "nats", url }] }));
  expect(run("config check").status).toBe(0);
});
