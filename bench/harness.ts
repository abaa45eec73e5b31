import { spawn } from "node:child_process";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export const folder = mkdtempSync(join(process.env.BENCH_DIR ?? tmpdir(), "dtclink-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** Loaded into each Node process, to learn its peak memory. `getrusage` would give its parent's if that were higher. */
const PROBE = join(folder, "probe.cjs");
writeFileSync(
  PROBE,
  `const fs = require("node:fs");
  const peak = () => /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1];
  process.on("exit", () => fs.writeFileSync(${JSON.stringify(join(folder, "peak"))}, peak()));`,
);

export interface Measure {
  seconds: number;
  /** Peak resident memory. 0 for a program that is not Node. */
  mib: number;
}

export interface Job {
  command: string[];
  /** A file in the folder. Without it the output is thrown away. */
  output?: string;
  env?: Record<string, string>;
}

export const dtclink = (...args: string[]): string[] => [process.execPath, MAIN, ...args];

export function remove(...names: string[]): void {
  for (const name of names) rmSync(join(folder, name), { recursive: true, force: true });
}

/** Runs a whole process, start-up included. */
export async function timed({ command: [program, ...args], output, env }: Job): Promise<Measure> {
  const isNode = program === process.execPath;
  const fd = openSync(output ? join(folder, output) : "/dev/null", "w");
  const began = performance.now();
  const child = spawn(program!, isNode ? ["--require", PROBE, ...args] : args, {
    cwd: folder,
    env: { ...process.env, ...env },
    stdio: ["ignore", fd, "inherit"],
  });
  const status = await new Promise((resolve, reject) => child.on("exit", resolve).on("error", reject));
  const seconds = (performance.now() - began) / 1000;
  closeSync(fd);
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} ended with ${String(status)}`);
  return { seconds, mib: isNode ? Number(readFileSync(join(folder, "peak"), "utf8")) / 1024 : 0 };
}

/** Takes turns between the contenders, so that all meet the same machine. Gives the median time and the highest memory. */
export async function race<Name extends string>(
  contenders: Record<Name, () => Promise<Measure>>,
  rounds: number = ROUNDS,
): Promise<Record<Name, Measure>> {
  const names = Object.keys(contenders) as Name[];
  const runs = names.map((): Measure[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, name] of names.entries()) runs[index]!.push(await contenders[name]());
  }
  const summary = (all: Measure[]): Measure => ({
    seconds: all.map(({ seconds }) => seconds).sort((a, b) => a - b)[all.length >> 1]!,
    mib: Math.max(...all.map(({ mib }) => mib)),
  });
  return Object.fromEntries(names.map((name, index) => [name, summary(runs[index]!)])) as Record<Name, Measure>;
}

const MEMORY_TARGET_MIB = 256;

/** One line of the table: the work against its baseline, and against the most that the ratio may be. */
export function report(work: string, measure: Measure, baseline: string, against: Measure, most?: number): void {
  const ratio = measure.seconds / against.seconds;
  const missed = ratio > (most ?? Infinity) || measure.mib >= MEMORY_TARGET_MIB;
  const cells = [
    work.padEnd(38),
    `${measure.seconds.toFixed(2)} s`.padStart(8),
    `${measure.mib.toFixed(0)} MiB`.padStart(8),
    `${ratio.toFixed(2)} x ${baseline} (${against.seconds.toFixed(2)} s)`.padEnd(42),
    most === undefined ? "" : `at most ${most}`,
    missed ? "MISSED" : "",
  ];
  console.log(cells.join("  ").trimEnd());
}
