import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterTest } from "./scratch.js";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

interface Options {
  cwd?: string;
  input?: Uint8Array | string;
  env?: Record<string, string | undefined>;
}

export function jsonLines(text: string) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

export function dtclink(args: string[], { cwd, input, env }: Options = {}) {
  const run = spawnSync(process.execPath, [MAIN, ...args], {
    cwd,
    input,
    env: { ...process.env, ...env },
    maxBuffer: 1 << 30,
  });
  const stdout = run.stdout.toString();
  return {
    status: run.status,
    bytes: run.stdout,
    stdout,
    stderr: run.stderr.toString(),
    json: () => jsonLines(stdout),
  };
}

/** Runs the command in the background. It is killed after the test if it is still there. */
export function start(args: string[], { cwd, env }: Options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const ended = new Promise<{ status: number | null; signal: string | null; stdout: string; stderr: string }>(
    (resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...output })),
  );
  afterTest(() => (child.kill("SIGKILL"), ended));
  return { child, output, ended };
}

export function finishedFiles(folder: string) {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => name.endsWith(".jsonl"))
    .sort()
    .map((name) => join(folder, name));
}

/** What a reader of a JSON Lines consumer's folder would find. */
export function delivered(cwd: string, folder = "out") {
  return finishedFiles(join(cwd, folder)).flatMap((path) => jsonLines(readFileSync(path, "utf8")));
}
