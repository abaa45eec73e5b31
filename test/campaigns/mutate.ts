/**
 * `npm run mutate -- [--seconds 600] [--seed 1] [--only zip,tar] [--from CASE] [--plant crash|hang|memory]`
 *
 * Gives spoiled input to the parsers, and fails at the first crash, hang or runaway memory. The cases run in a child
 * process, since a hang cannot report itself. `--plant` adds a fault, to show that it is found.
 */
import { fork } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { Random } from "../../src/simulator/random.js";
import { mutate } from "./mutations.js";

const MOST_MIB = 768;
/** CPU time, so that a busy machine fails nothing. The slowest sound case takes under a second. */
const MOST_CPU_SECONDS = 5;
const SILENCE_SECONDS = 20;

const text = { type: "string" } as const;
const options = { seconds: text, seed: text, only: text, from: text, plant: text, folder: text };
const { seconds = "600", seed = "1", only, from = "0", plant, folder } = parseArgs({ options }).values;

const PLANTS = {
  crash: () => Buffer.alloc(1).readUInt32BE(),
  hang: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0),
  memory: () => Buffer.alloc(MOST_MIB << 20, 1),
};

async function runCases() {
  const { TARGETS } = await import("./mutation-targets.js");
  const names = only?.split(",") ?? Object.keys(TARGETS);
  const targets = await Promise.all(names.map((name) => TARGETS[name]()));
  const tally = names.map((name) => ({ target: name, read: 0, refused: 0 }));
  const end = performance.now() + Number(seconds) * 1000;
  // A target whose sound inputs are all refused would be tried no deeper than its first check.
  for (const { seeds, run } of targets) await Promise.any(seeds.map(async (bytes, index) => run(bytes, index)));
  for (let number = Number(from); performance.now() < end; number++) {
    const random = new Random(Math.imul(Number(seed), 0x2545f491) ^ Math.imul(number, 0x85ebca77));
    const [{ seeds, words = [], run, refusals }, count] = [targets, tally].map((each) => each[number % names.length]);
    const chosen = random.below(seeds.length);
    const bytes = mutate(random, seeds[chosen], random.pick(seeds), words);
    writeFileSync(join(folder, "input"), bytes);
    writeFileSync(join(folder, "case"), `${number} (${count.target})`);
    const before = process.cpuUsage();
    try {
      if (plant) PLANTS[plant]();
      await run(bytes, chosen);
      count.read++;
    } catch (error) {
      if (!refusals.some((kind) => error instanceof kind)) throw error;
      count.refused++;
    }
    const { user, system } = process.cpuUsage(before);
    if (user + system > MOST_CPU_SECONDS * 1e6) throw new Error(`A hang: over ${MOST_CPU_SECONDS} s of CPU time.`);
    if (process.resourceUsage().maxRSS > MOST_MIB * 1024) throw new Error(`Runaway memory: over ${MOST_MIB} MiB.`);
  }
  console.table(tally);
  console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB.`);
}

async function supervise() {
  const folder = mkdtempSync(join(tmpdir(), "dtclink-mutate-"));
  const current = () => readFileSync(join(folder, "case"), "utf8");
  writeFileSync(join(folder, "case"), "0 (the sound inputs)");
  const child = fork(process.argv[1], [...process.argv.slice(2), "--folder", folder], {
    execArgv: [...process.execArgv, `--max-old-space-size=${MOST_MIB}`],
  });
  let last: string | undefined;
  const watch = setInterval(() => {
    if (last === (last = current())) {
      console.error(`A hang: no case has ended for ${SILENCE_SECONDS} s.`);
      child.kill("SIGKILL");
    }
  }, SILENCE_SECONDS * 1000);
  const status = await new Promise((resolve) => child.on("exit", resolve));
  clearInterval(watch);
  if (status === 0) {
    rmSync(folder, { recursive: true });
    return console.log("No crash, hang or runaway memory.");
  }
  if (status === 13) console.error("A hang: the case waits for something that can never come.");
  console.error(`FAILED at case ${current()} of seed ${seed}. Its input is ${join(folder, "input")}.`);
  process.exitCode = 1;
}

await (folder ? runCases() : supervise());
