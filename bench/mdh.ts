import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { FROM_THE_START } from "../src/mdh/assumptions.js";
import type { Meaning } from "../src/mdh/conversation.js";
import { Conversation } from "../src/mdh/conversation.js";
import { MdhHost } from "../src/simulator/mdh/host.js";
import { sampleMailbox } from "../src/simulator/mdh/mailbox.js";
import type { Measure } from "./harness.js";
import { MAIN, dtclink, folder, race, remove, report, timed } from "./harness.js";

const USER = "00000161";

/** The least that any client can do: commit each block unread, with the journal's settings, then confirm it. */
const BARE_CLIENT = `
  const database = new (require(${JSON.stringify(createRequire(import.meta.url).resolve("better-sqlite3"))}))("bare.db");
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE blocks (bytes BLOB)");
  const insert = database.prepare("INSERT INTO blocks VALUES (?)");
  process.on("exit", () => database.close());
  const [port, ...requests] = process.argv.slice(1);
  const socket = require("node:net").connect({ port, host: "127.0.0.1", noDelay: true });
  const ask = () => socket.write(Buffer.from(requests.shift(), "hex"));
  socket.on("data", (frame) => {
    if (frame[2] === 0) return ask();
    insert.run(frame);
    socket[frame.length === 81 ? "end" : "write"](Buffer.of(0, 3, 2));
  });
  ask();`;

/** The frames that ask for the whole mailbox, in hex. */
function rehearse(messages: number): string[] {
  const mailbox = sampleMailbox({ messages, seed: 1, user: USER, day: "2026-12-18" });
  const answer = new MdhHost({ user: USER, password: "REHEARSE", mailbox }).converse();
  const conversation = new Conversation({ user: USER, password: "REHEARSE", requestType: "AD" }, () => "12:00:00");
  const requests: string[] = [];
  const send = (block: Buffer): Meaning[] => {
    requests.push(Buffer.concat([Buffer.of(0, block.length + 3, 0), block]).toString("hex"));
    return [...answer(block)].flatMap((reply) => ("block" in reply ? [conversation.receive(reply.block)] : []));
  };
  send(conversation.logOn());
  const [request] = send(conversation.request(FROM_THE_START));
  if (request?.kind === "send") send(request.block);
  return requests;
}

async function drain(messages: number, rounds?: number): Promise<void> {
  const host = spawn(process.execPath, [MAIN, "simulate", "mdh", "--port", "0", "--messages", String(messages)], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const port = Number(String(await once(host.stdout, "data")).split(":")[1]);
    const sources = [
      { name: "mailbox", kind: "mdh", host: "127.0.0.1", port, tls: false, user: USER, password: { env: "PASSWORD" } },
    ];
    const pickup = (config: object): Promise<Measure> => {
      writeFileSync(join(folder, "mdh.yaml"), JSON.stringify({ sources, ...config }));
      return timed({
        command: dtclink("pickup", "mailbox", "--quiet", "--config", "mdh.yaml"),
        env: { PASSWORD: "REHEARSE" },
      }).finally(() => remove("state", "out"));
    };
    const requests = rehearse(messages);
    const times = await race(
      {
        client: () =>
          timed({ command: [process.execPath, "-e", BARE_CLIENT, String(port), ...requests] }).finally(() =>
            remove("bare.db"),
          ),
        drain: () => pickup({ consumers: [] }),
        deliver: () => pickup({}),
      },
      rounds,
    );
    report(`MDH drain, ${messages} messages`, times.drain, "a bare client", times.client, 2);
    report("  and delivered as JSON Lines", times.deliver, "a bare client", times.client);
  } finally {
    host.kill();
  }
}

export async function mdh(): Promise<void> {
  await drain(100_000);
  await drain(400_000, 1);
}
