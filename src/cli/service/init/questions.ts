/** What `init` asks on a terminal. It never asks for a secret: the config only names where each is kept. */
import { homedir } from "node:os";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { z } from "zod";
import { mqName } from "../../../config/mq.js";
import { hostKey } from "../../../config/sources.js";
import { UsageError } from "../../../errors.js";
import { say } from "../../terminal.js";
import type { NewSource } from "./template.js";

/** Asks until the answer fits. An empty one gives `fallback`, if there is one. */
type Ask = (question: string, form: z.ZodType<string>, fallback?: string) => Promise<string>;

const like = (pattern: RegExp, what: string): z.ZodString => z.string().regex(pattern, `must be ${what}`);
const WORD = like(/^[^\s\p{C}]+$/u, "one word");
const HOST = like(/^[\w.-]+$|^[\da-f:]+:[\da-f]*:[\da-f]+$/i, "a host's name or address, with no port");
const PORT = z.string().refine((text) => /^[1-9]\d*$/.test(text) && Number(text) < 65536, "must be from 1 to 65535");
const PATH = like(/^(?!~[^/])[^$%\p{C}]+$/u, "a path, with no variable in it");

async function confirm(ask: Ask, question: string): Promise<boolean> {
  return /^y/i.test(await ask(`${question} [y/N]`, like(/^(y|yes|n|no)$/i, "y or n"), ""));
}

async function askMq(ask: Ask): Promise<NewSource> {
  const queueManager = await ask("  Queue manager:", mqName);
  const queue = await ask("  Queue that DTC's messages come on:", mqName);
  const host = await ask("  Its host (empty if it runs on this machine):", HOST, "");
  const client = host && {
    connection: `${host}(${await ask("  Port [1414]:", PORT, "1414")})`,
    channel: await ask("  Channel:", mqName.max(20, "must have at most 20 characters")),
  };
  const user = await ask("  User (empty for none):", WORD, "");
  const logon = user && { user, password: { env: "MQ_PASSWORD" } };
  return {
    about: [
      "DTC's messages, by IBM MQ. It needs IBM's MQ client, and the npm package ibmmq.",
      ...(user ? ["Put the password in the environment variable MQ_PASSWORD."] : []),
    ],
    settings: { name: "mq", kind: "mq", queueManager, queue, ...client, ...logon },
  };
}

async function askSftp(ask: Ask): Promise<NewSource> {
  const host = await ask("  Host:", HOST);
  const port = Number(await ask("  Port [22]:", PORT, "22"));
  const user = await ask("  User:", WORD);
  const key = await ask("  Private key file (empty to use a password):", PATH, "");
  const fingerprint = await ask("  The server's fingerprint, SHA256:... (empty if you have none yet):", hostKey, "");
  const logon = key ? { key: resolve(key.replace(/^~/, homedir)) } : { password: { env: "SFTP_PASSWORD" } };
  return {
    about: [
      "DTC's files, by SFTP. `remotePath` says which to fetch: * stands for any characters.",
      ...(key ? [] : ["Put the password in the environment variable SFTP_PASSWORD."]),
      ...(fingerprint
        ? []
        : ["Ask the server's owner for its fingerprint, put it in `hostKey`, and uncomment these lines."]),
    ],
    settings: {
      name: "sftp",
      kind: "sftp",
      host,
      port,
      user,
      ...logon,
      hostKey: fingerprint || "SHA256:...",
      remotePath: "{function}*",
    },
    unfinished: !fingerprint,
  };
}

export async function askForSources(): Promise<NewSource[]> {
  // The terminal itself echoes and edits the line, and answers that are typed ahead wait their turn.
  const input = createInterface({ input: process.stdin, terminal: false });
  const lines = input[Symbol.asyncIterator]();
  const ask: Ask = async (question, form, fallback) => {
    for (;;) {
      process.stderr.write(`${question} `);
      const line = await lines.next();
      if (line.done) throw new UsageError("The questions were not finished, so nothing was written.");
      const answer = line.value.trim();
      if (answer === "" && fallback !== undefined) return fallback;
      const { error } = form.safeParse(answer);
      if (!error) return answer;
      say(`  It ${error.issues[0]!.message}.`);
    }
  };
  try {
    return [
      ...((await confirm(ask, "Do DTC's messages come to you by IBM MQ?")) ? [await askMq(ask)] : []),
      ...((await confirm(ask, "Do you fetch DTC's files by SFTP?")) ? [await askSftp(ask)] : []),
    ];
  } finally {
    input.close();
  }
}
