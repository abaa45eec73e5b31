/** Follows a page of the manual as its reader would: types its commands into one shell, and compares what it shows. */
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { expect } from "vitest";
import { afterTest, scratch } from "./scratch.js";

interface Step {
  command: string;
  /** Absent where the page shows no output. */
  shown?: string;
  /** The page tells its reader to wait and ask again, and says so to us with `<!-- retry -->`. */
  retry?: boolean;
}

/** An `sh` block is one step. In a `console` block, each `$` line is a step, and its output follows it. */
export function stepsOf(page: string): Step[] {
  return [...page.matchAll(/(<!-- retry -->\s+)?^```(sh|console)\n([^]*?)^```/gm)].flatMap(([, retry, kind, text]) => {
    if (kind === "sh") return [{ command: text }];
    return Array.from(text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm), ([, command, shown]) => ({
      command,
      shown,
      retry: retry !== undefined,
    }));
  });
}

const tidy = (text: string) => text.replace(/ +$/gm, "").trimEnd();

/** `…` stands for any text within a line, and `YYYY-MM-DD` for any day. */
export function fits(output: string, shown: string) {
  const pattern = tidy(shown)
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replaceAll("…", ".+")
    .replaceAll("YYYY-MM-DD", "\\d{4}-\\d\\d-\\d\\d");
  // The examples' dates are fixed, and the page says that they draw this warning once they are old.
  const timeless = output.replace(/^warning: .* is more than a year .*\n/gm, "");
  return new RegExp(`^${pattern}$`).test(tidy(timeless));
}

function shell(env: Record<string, string>) {
  const child = spawn("bash", { cwd: scratch(), env: { ...process.env, ...env }, stdio: ["pipe", "pipe", "inherit"] });
  // A step may have left a service running.
  afterTest(() => new Promise((ended) => child.on("exit", ended).stdin.end("kill $(jobs -p) 2>/dev/null; wait\n")));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (command: string) => {
    // Any line of a step can fail it, and not only the last.
    child.stdin.write(
      `failed=0; trap failed=1 ERR\n{ ${command}\n} </dev/null 2>&1\nprintf '\\0%s\\n' $((failed | $?))\n`,
    );
    let output = "";
    for (;;) {
      const [text, failed] = (await lines.next()).value.split("\0");
      if (failed !== undefined) return { output: output + text, failed: failed !== "0" };
      output += `${text}\n`;
    }
  };
}

/** In an empty folder. A step must fail if, and only if, the page shows an error. */
export async function follow(steps: Step[], env: Record<string, string>) {
  expect(steps.filter(({ shown }) => shown)).not.toEqual([]);
  const type = shell(env);
  for (const { command, shown, retry } of steps) {
    const attempt = async () => {
      const { output, failed } = await type(command);
      return { command, failed, output: shown !== undefined && fits(output, shown) ? shown : output };
    };
    const expected = { command, failed: /^error:/m.test(shown ?? ""), output: shown ?? expect.any(String) };
    if (retry) await expect.poll(attempt, { interval: 500, timeout: 60_000 }).toEqual(expected);
    else expect(await attempt()).toEqual(expected);
  }
}
