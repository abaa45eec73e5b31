/**
 * `npm run chaos -- [--faults 500] [--seed 1] [--without-duplicate-check]`
 *
 * Two nodes on PostgreSQL take files from folders and from a fetch-once SFTP server, MDH and MQ, in two regions.
 * They deliver to JSON Lines, Parquet, CSV, PostgreSQL tables and NATS, and send submissions,
 * while faults strike. Then what came out is compared with what went in.
 * The seed chooses the faults and the data, not their timing.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { addDays } from "../../src/catalog/calendar.js";
import { easternDay } from "../../src/catalog/clock.js";
import { decodeStream } from "../../src/index.js";
import { Random } from "../../src/simulator/random.js";
import build from "../support/build.js";
import { collect } from "../support/bytes.js";
import { MAIN, delivered, jsonLines } from "../support/command.js";
import { movements } from "../support/inputs.js";
import { addStream, streamMessages } from "../support/jetstream.js";
import { KINDS } from "../support/lake.js";
import { afterTest, cleanUp, scratch } from "../support/scratch.js";
import { nats, postgres, proxy, until } from "../support/servers.js";
import { SftpMailbox } from "../support/sftp-mailbox.js";
import { consumerAt } from "../support/warehouse.js";
import { judgeLake, judgeTables, watchWrites } from "./tables.js";
import { differences, essence, into, traffic } from "./traffic.js";

const TAKEOVER_SECONDS = 2;
const MOST_WAITING = 100;

const { values: flags } = parseArgs({
  options: {
    faults: { type: "string", default: "500" },
    seed: { type: "string", default: "1" },
    "without-duplicate-check": { type: "boolean" },
  },
});

/** The nodes run from a copy, so that a build elsewhere does not reach them, and so that a check can be taken out. */
function program() {
  mkdirSync("node_modules/.cache", { recursive: true });
  const copy = mkdtempSync(join(process.cwd(), "node_modules/.cache/chaos-"));
  afterTest(() => rmSync(copy, { recursive: true }));
  cpSync(join(MAIN, "../.."), join(copy, "dist"), { recursive: true });
  cpSync("package.json", join(copy, "package.json"));
  if (flags["without-duplicate-check"]) {
    const path = join(copy, "dist/recovery/files/admit.js");
    const [before, after] = readFileSync(path, "utf8").split("await findAlike(sql, file)");
    if (after === undefined) throw new Error("The duplicate check is not where it was.");
    writeFileSync(path, `${before}[]${after}`);
    return join(copy, "dist/cli/execute.js");
  }
  return join(copy, "dist/cli/main.js");
}

async function campaign() {
  const [random, main, cwd] = [new Random(Number(flags.seed)), program(), scratch()];
  const [database, bus, dtc] = [await postgres(), await nats(), await traffic(new Random(Number(flags.seed)))];
  const { mailbox, rehearsal } = dtc.mailboxes;
  dtc.expected.rehearsal = rehearsal.bodies;
  const bank = await SftpMailbox.start({ once: "close" });
  afterTest(() => bank.close());
  await addStream({ servers: bus.url });
  const warehouse = await postgres();
  await watchWrites(warehouse.url);
  const lines = {
    warehouse: await proxy(warehouse.port),
    database: await proxy(database.port),
    nats: await proxy(bus.port),
    mdh: await proxy(mailbox.port),
  };
  const today = easternDay(new Date());
  const config = {
    state: database.url.replace(`:${database.port}`, `:${lines.database.port}`),
    takeoverSeconds: TAKEOVER_SECONDS,
    http: false,
    calendar: { open: [today, addDays(today, 1)] },
    outbound: { signon: "0161", hours: { DRSDOI: { opens: "00:00", closes: "24:00" } } },
    sources: [
      { name: "inbox", kind: "folder", path: "in", settleSeconds: 0, outgoing: "up" },
      dtc.mdhSource(lines.mdh.port),
      { name: "bank", ...bank.config(scratch()), settleSeconds: 0, pollSeconds: 1, timeoutSeconds: 5, spool: "spool" },
      // The test region has production's very files, and its numbers on other messages.
      { name: "uat", kind: "folder", path: "uat", settleSeconds: 0, testRegion: true },
      { ...dtc.mdhSource(rehearsal.port), name: "rehearsal", testRegion: true },
      { ...dtc.mqSource, submitQueue: "DTC.IN", syncQueue: "DTCLINK.SYNC" },
    ],
    consumers: [
      { name: "out", kind: "jsonl", path: "out" },
      { name: "live", kind: "jsonl", path: "live", region: "production" },
      { name: "bus", kind: "nats", url: `nats://127.0.0.1:${lines.nats.port}`, timeoutSeconds: 3 },
      consumerAt(warehouse.url.replace(`:${warehouse.port}`, `:${lines.warehouse.port}`), { timeoutSeconds: 5 }),
      ...KINDS.map((kind) => ({ name: kind, kind, path: kind, gatherSeconds: 1 })),
    ],
  };
  writeFileSync(join(cwd, "dtclink.yaml"), JSON.stringify(config));
  const log = openSync(process.env.CHAOS_LOG ?? join(cwd, "log"), "w");
  const children = new Set();
  afterTest(() => children.forEach((child) => child.kill("SIGKILL")));
  const launch = (...args) => {
    const child = spawn(process.execPath, [main, ...args], { cwd, stdio: ["ignore", "pipe", log] });
    children.add(child.on("exit", () => children.delete(child)));
    return child;
  };

  // Two nodes, each started again when it is killed. One that ends by itself is a finding.
  const findings = [];
  let striking = true;
  const nodes = [];
  const keepUp = (index: number) => {
    nodes[index] = launch("run").on("exit", (status) => {
      if (status !== null) findings.push(`A node ended by itself, with status ${status}.`);
      if (striking || status !== null) keepUp(index);
    });
  };
  [0, 1].forEach(keepUp);

  // An operator who runs each `submit` until it has been taken, and so often runs it twice.
  const submitted = { inbox: [], queue: [] };
  let submitter;
  const submitting = (async () => {
    for (let number = 1; striking; number++) {
      const to = number % 2 ? "queue" : "inbox";
      writeFileSync(join(cwd, "input"), movements(`S${number}A`, `S${number}B`));
      submitted[to].push(`S${number}A`, `S${number}B`);
      for (let status; status !== 0 && status !== 1; await sleep(500)) {
        [status] = await once((submitter = launch("submit", "DRSDOI", "input", "--to", to, "--mode", "test")), "exit");
        if (status === 2 || status === 70) return findings.push(`submit ended with status ${status}.`);
      }
    }
  })();
  const waitingFiles = () =>
    ["in", "uat"]
      .flatMap((each) => (existsSync(join(cwd, each)) ? readdirSync(join(cwd, each)) : []))
      .concat(bank.names())
      .filter((name) => name.includes("file")).length;
  const feeding = (async () => {
    for (; striking; await sleep(1000)) {
      // On a slow machine the nodes would fall further behind than they could make up at the end.
      if (waitingFiles() > MOST_WAITING) continue;
      await dtc.file({ uat: into(join(cwd, "uat")), inbox: into(join(cwd, "in")) });
      await dtc.file({ bank: (name, bytes) => bank.add(name, bytes) });
      for (const each of [mailbox, rehearsal]) each.fill();
      await dtc.messages(20);
    }
  })();

  const pending = [];
  const freeze = (child, ms: number) => (
    child?.kill("SIGSTOP"),
    pending.push(sleep(ms).then(() => child?.kill("SIGCONT")))
  );
  const restart = (server, signal: string) => server.stop(signal).then(server.start);
  const faults: [name: string, weight: number, strike: () => unknown][] = [
    ["SIGKILL of a node", 5, () => nodes[random.below(2)].kill("SIGKILL")],
    ["SIGKILL of submit", 2, () => submitter?.kill("SIGKILL")],
    ["short SIGSTOP of a node", 2, () => freeze(nodes[random.below(2)], 200 + random.below(800))],
    [
      "SIGSTOP of a node, past takeover",
      3,
      () => freeze(nodes[random.below(2)], TAKEOVER_SECONDS * 1000 + 500 + random.below(2000)),
    ],
    ["SIGSTOP of submit, past takeover", 1, () => freeze(submitter, TAKEOVER_SECONDS * 1000 + 1500)],
    ["database crash and restart", 1, () => restart(database, "SIGQUIT")],
    ["crash and restart of the tables' database", 1, () => restart(warehouse, "SIGQUIT")],
    [
      "dropped connection to the tables",
      2,
      () => (lines.warehouse.after = { bytes: random.below(20_000), then: "cut" }),
    ],
    ["NATS restart", 1, () => restart(bus, "SIGTERM")],
    ["dropped database connections", 1, lines.database.cut],
    ["dropped NATS connection", 1, () => (lines.nats.after = { bytes: 1000, then: "cut" })],
    ["dropped MDH line", 1, () => (lines.mdh.after = { bytes: 400, then: "cut" })],
    [
      "MDH line dropped before END, then past cutoff",
      2,
      () => mailbox.cutOff(random.below(3), 1000 + random.below(3000)),
    ],
    ["dropped SFTP sessions", 1, () => bank.cut()],
    ["MQ connection lost at a commit", 2, () => dtc.manager.fault("MQCMIT", [2009, "lost"][random.below(2)])],
  ];
  const deck = faults.flatMap((fault) => Array(fault[1]).fill(fault));
  const struck = {};
  for (let count = 0; count < Number(flags.faults); count++) {
    await sleep(200 + random.below(1400));
    const [name, , strike] = deck[random.below(deck.length)];
    await strike();
    struck[name] = (struck[name] ?? 0) + 1;
  }
  const underFire = delivered(cwd).length;
  await Promise.all(pending);
  await until("both nodes", () => nodes.every((node) => children.has(node)));
  striking = false;
  await Promise.all([submitting, feeding]);

  dtc.manager.fault("MQCMIT", "lost", { times: 0 });

  const total = Object.values(dtc.expected).flat().length;
  let status;
  await until(
    "the nodes to catch up",
    async () => {
      await sleep(1000);
      [status] = jsonLines((await collect(launch("status", "--json").stdout)).join(""));
      const unsent = status.submissions.filter(({ state }) => state !== "sent");
      // Reading the output stops this process, and so the database's proxy, for a while. It is done last.
      return (
        status.records >= total &&
        status.consumers.every(({ lag }) => lag === 0) &&
        unsent.length + waitingFiles() === 0 &&
        delivered(cwd).length >= status.records
      );
    },
    240,
  ).catch((error) => findings.push(`${error.message} ${JSON.stringify(status?.alarms)}`));

  const outputs = {
    folder: delivered(cwd),
    NATS: (await streamMessages({ servers: bus.url })).map(({ record }) => record),
  };
  for (const [consumer, records] of Object.entries(outputs)) {
    for (const [source, expected] of Object.entries(dtc.expected))
      findings.push(
        ...differences(
          `${source} to ${consumer}`,
          expected,
          records.filter((each) => each.source.name === source).map(essence),
        ),
      );
  }
  findings.push(
    ...differences("NATS against the folder", ...Object.values(outputs).map((records) => records.map(({ id }) => id))),
  );
  findings.push(...(await judgeTables(warehouse.url, outputs.folder)));
  for (const kind of KINDS) findings.push(...(await judgeLake(join(cwd, kind), kind, outputs.folder)));
  const live = outputs.folder.filter(({ source }) => !["uat", "rehearsal"].includes(source.name));
  findings.push(
    ...differences("production alone", ...[live, delivered(cwd, "live")].map((records) => records.map(({ id }) => id))),
  );
  if (new Set(outputs.folder.map(({ id }) => id)).size < outputs.folder.length)
    findings.push("Two records share an id.");
  const names = existsSync(join(cwd, "up")) ? readdirSync(join(cwd, "up")).filter((name) => !name.startsWith(".")) : [];
  const sent = {
    inbox: names
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
      .map((name) => readFileSync(join(cwd, "up", name))),
    queue: (await dtc.manager.take("DTC.IN")).map(({ bytes }) => bytes),
  };
  for (const [to, pieces] of Object.entries(sent)) {
    const records = pieces.length > 0 ? await collect(decodeStream(pieces)) : [];
    findings.push(
      ...differences(
        `submissions by ${to}`,
        submitted[to],
        records.map(({ fields }) => fields.transactionId),
      ),
    );
  }
  if (status.quarantined + status.gaps.length > 0)
    findings.push(`${status.quarantined} in quarantine, and ${status.gaps.length} gaps.`);
  if (underFire === 0) findings.push("Nothing was delivered while the faults lasted, so they tested nothing.");

  console.table(struck);
  const submissions = Object.values(submitted).flat().length / 2;
  console.log(
    `Seed ${flags.seed}: ${flags.faults} faults, ${total} records (${underFire} delivered while the faults lasted), ${submissions} submissions, ${mailbox.counts.cutoffs} logons past the cutoff.`,
  );
  console.log(findings.join("\n") || "Nothing was lost, repeated or reordered.");
  return findings.length;
}

build();
const findings = await campaign().finally(cleanUp);
process.exit(findings > 0 ? 1 : 0);
