/** `npm run soak -- [--minutes 10]`: every kind of source at once, while the service's memory and handles are watched. Linux only. */
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { Random } from "../../src/simulator/random.js";
import build from "../support/build.js";
import { delivered, start } from "../support/command.js";
import { cleanUp, scratch } from "../support/scratch.js";
import { freePort, openssh, until } from "../support/servers.js";
import { webhook } from "../support/webhook.js";
import { differences, essence, into, traffic } from "./traffic.js";

const MOST_GROWTH = 1.1;
const { minutes } = parseArgs({ options: { minutes: { type: "string", default: "10" } } }).values;

function measure(pid: number) {
  const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, "utf8").split(" "),
  );
  return {
    mib: Math.round(Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))[1]) / 1024),
    handles: readdirSync(`/proc/${pid}/fd`).length,
    children: children.filter(Boolean).length,
  };
}

async function soak() {
  const [cwd, port, ssh, hook, dtc] = [
    scratch(),
    await freePort(),
    await openssh(),
    await webhook(),
    await traffic(new Random(1)),
  ];
  const sources = [
    { name: "inbox", kind: "folder", path: "in", settleSeconds: 0, functions: ["DWAP", "OCMOPA"] },
    { name: "remote", ...ssh.config, pollSeconds: 2, settleSeconds: 0 },
    dtc.mdhSource(),
    dtc.mqSource,
    { ...dtc.mdhSource(await freePort()), name: "down" },
  ];
  const consumers = [{ name: "out", kind: "jsonl", path: "out" }, hook.config];
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify({ sources, consumers, http: { port } }));
  const { child, output, ended } = start(["run"], { cwd });
  await until("the service", () => output.stderr.includes("is running"));

  const byMinute = Array.from({ length: Number(minutes) }, () => []);
  for (
    let began = Date.now(), round = 0, samples;
    (samples = byMinute[Math.floor((Date.now() - began) / 60_000)]);
    round++
  ) {
    await dtc.file({ inbox: into(join(cwd, "in")) });
    if (round % 5 === 0) await dtc.file({ remote: into(ssh.root) });
    for (const name of readdirSync(ssh.root).sort().slice(0, -40)) rmSync(join(ssh.root, name));
    for (let lot = 0; lot < 5; lot++) dtc.mailboxes.mailbox.fill();
    await dtc.messages(100);
    for (const path of ["", "metrics"]) await (await fetch(`http://127.0.0.1:${port}/${path}`)).text();
    samples.push(measure(child.pid));
    await sleep(700);
  }
  const total = Object.values(dtc.expected).flat().length;
  await until("the last records", () => hook.taken().length >= total && delivered(cwd).length >= total);
  child.kill("SIGTERM");

  const median = (samples, key: string) => samples.map((each) => each[key]).sort((a, b) => a - b)[samples.length >> 1];
  const rows = byMinute.map((samples) =>
    Object.fromEntries(["mib", "handles", "children"].map((key) => [key, median(samples, key)])),
  );
  // The first minutes are the heap finding its size.
  const [settled, last] = [rows[Math.floor(rows.length / 3)], rows.at(-1)];
  const records = delivered(cwd);
  const findings = [
    ...Object.entries(dtc.expected).flatMap(([source, expected]) =>
      differences(source, expected, records.filter((each) => each.source.name === source).map(essence)),
    ),
    ...(last.mib > settled.mib * MOST_GROWTH ? ["Memory grew."] : []),
    ...(last.handles > settled.handles + 4 || last.children > settled.children ? ["Handles or processes leaked."] : []),
    ...((await ended).status === 0 ? [] : ["It did not exit 0."]),
  ];
  console.log(`${total} records. Medians for each minute:`);
  console.table(rows);
  console.log(findings.join("\n") || "Memory and handles are flat, and every record came once and in order.");
  return findings.length;
}

build();
const findings = await soak().finally(cleanUp);
process.exit(findings > 0 ? 1 : 0);
