/** The questions of `dtclink init`, on a pseudo-terminal that util-linux's `script` makes. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { MAIN, dtclink } from "../../test/support/command.js";
import { afterTest, scratch } from "../../test/support/scratch.js";

const FINGERPRINT = "SHA256:47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU";

/** Types each answer once its question is on the screen. */
async function converse(talk: [question: string, keys: string][], flags = "") {
  const cwd = scratch();
  const child = spawn("script", ["-qec", `exec '${process.execPath}' '${MAIN}' init ${flags}`, "/dev/null"], { cwd });
  afterTest(() => child.kill("SIGKILL"));
  const closed = once(child, "close");
  let [screen, read] = ["", 0];
  child.stdout.on("data", (chunk) => (screen += chunk));
  for (const [question, keys] of talk) {
    await expect.poll(() => screen.slice(read), { timeout: 30_000 }).toContain(question);
    read = screen.length;
    child.stdin.write(keys);
  }
  const [status] = await closed;
  const text = () => readFileSync(join(cwd, "dtclink.yaml"), "utf8");
  const check = () => dtclink(["config", "check", "--offline"], { cwd }).status;
  return { cwd, status, screen, text, check };
}

it("adds the MQ and SFTP sources that it is told of, and asks again after a wrong answer", async () => {
  const { status, text, check } = await converse([
    ["IBM MQ?", "perhaps\r"],
    ["It must be y or n", "y\r"],
    ["Queue manager:", "QM 1\r"],
    ["It must be an MQ name", "QM1\r"],
    ["Queue that", "DTC.OUT\r"],
    ["Its host", "mq.example\r"],
    ["Port [1414]", "\r"],
    ["Channel", "DTC.SVRCONN\r"],
    ["User", "#app\r"],
    ["SFTP?", "Yes\r"],
    ["Host", "sftp.example\r"],
    ["Port [22]", "70000\r"],
    ["from 1 to 65535", "2222\r"],
    ["User", "00000161\r"],
    ["Private key", "~/.ssh/dtc\r"],
    ["fingerprint", `${FINGERPRINT}\r`],
  ]);
  expect([status, check()]).toEqual([0, 0]);
  expect(parse(text()).sources).toMatchObject([
    { kind: "folder" },
    {
      queueManager: "QM1",
      queue: "DTC.OUT",
      connection: "mq.example(1414)",
      channel: "DTC.SVRCONN",
      user: "#app",
      password: { env: "MQ_PASSWORD" },
    },
    { host: "sftp.example", port: 2222, user: "00000161", key: join(homedir(), ".ssh/dtc"), hostKey: FINGERPRINT },
  ]);
});

it("takes answers that are typed ahead, and leaves SFTP as a comment until its fingerprint is known", async () => {
  const { status, text, check, screen } = await converse([["IBM MQ?", "\ry\rsftp.example\r\rme\r\r\r"]]);
  expect([status, check(), parse(text()).sources.length]).toEqual([0, 0, 1]);
  expect([text(), screen]).toEqual([
    expect.stringContaining("#   host: sftp.example"),
    expect.stringContaining("uncomment"),
  ]);
});

it.each([
  ["Ctrl-C", "\x03", 130],
  ["Ctrl-D", "\x04", 2],
])("writes nothing after %s", async (_, key, expected) => {
  const { status, cwd } = await converse([["IBM MQ?", key]]);
  expect([status, readdirSync(cwd)]).toEqual([expected, []]);
});

it("asks nothing with --defaults", async () => {
  const { status, screen } = await converse([], "--defaults");
  expect([status, screen]).toEqual([0, expect.not.stringContaining("?")]);
});
