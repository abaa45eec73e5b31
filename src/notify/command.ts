/** A notice as one line of JSON, on the standard input of a program. No shell is used. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { delimiter, resolve } from "node:path";
import { pause } from "../backoff.js";
import { UnavailableError, UsageError, codeOf, messageOf } from "../errors.js";
import type { Notice, Notifier } from "./notice.js";

export interface CommandTarget {
  readonly run: readonly string[];
  readonly folder: string;
  readonly timeoutMs: number;
}

const QUOTED = 300;

export function commandNotifier(target: CommandTarget): Notifier {
  return { send: (notice) => send(target, notice), check: () => check(target) };
}

/** Only the program is ever named, since an argument may be a token. */
async function send(
  { run: [program = "", ...args], folder, timeoutMs }: CommandTarget,
  notice: Notice,
): Promise<undefined> {
  // A group of its own, so that what it starts can be ended with it.
  const child = spawn(program, args, { cwd: folder, stdio: ["pipe", "ignore", "pipe"], detached: true });
  let said = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (said = (said + text).slice(-QUOTED)));
  // It need not read its input.
  child.stdin.on("error", () => undefined).end(`${JSON.stringify(notice)}\n`);
  const signal = AbortSignal.timeout(timeoutMs);
  try {
    const [status, killedBy] = (await once(child, "exit", { signal }).catch((error: unknown) => {
      if (!signal.aborted)
        throw new UsageError(`${program} cannot be run in ${folder} (${codeOf(error) ?? messageOf(error)}).`);
      process.kill(-child.pid!, "SIGKILL");
      throw new UnavailableError(`${program} had not ended after ${timeoutMs / 1000} seconds, and was killed.`);
    })) as [number | null, string | null];
    if (status === 0) return;
    // What it says may hold a secret, so it is shown to the person who tests it, and never logged.
    if (notice.event === "test" && !child.stderr.closed) await Promise.race([once(child.stderr, "close"), pause(200)]);
    const words = notice.event === "test" && said.trim() ? ` It said: ${said.trim().replace(/\s+/g, " ")}` : "";
    throw new UnavailableError(
      `${program} ${killedBy ? `was ended by ${killedBy}` : `exited with ${status}`}.${words}`,
    );
  } finally {
    child.stdin.destroy();
    child.stderr.destroy();
  }
}

async function check({ run: [program = ""], folder }: CommandTarget): Promise<string> {
  await access(`${folder}/`);
  const places = program.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  for (const path of places.map((each) => resolve(folder, each, program))) {
    const found = await access(path, constants.X_OK).then(
      () => stat(path),
      () => undefined,
    );
    if (found?.isFile()) return `${path} can be run`;
  }
  throw new UsageError(`${program} is not found, or may not be run. In \`run\`, each argument is an item of its own.`);
}
