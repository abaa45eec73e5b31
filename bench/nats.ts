/** The nats consumer against bare pipelined publishes of the same bytes. It starts Debian's nats-server on this machine. */
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { addStream, removeStream } from "../test/support/jetstream.js";
import { cleanUp } from "../test/support/scratch.js";
import { nats as startServer } from "../test/support/servers.js";
import type { Measure } from "./harness.js";
import { dtclink, folder, race, remove, report, timed } from "./harness.js";

const RECORDS = Number(process.env.RECORDS ?? 100_000);
const pathOf = (name: string): string => JSON.stringify(createRequire(import.meta.url).resolve(name));

/** Lines that are ready made, each with its id, 500 at a time. Nothing keeps their order if one fails. */
const BARE = `
  const text = require("node:fs").readFileSync("lines");
  require(${pathOf("@nats-io/transport-node")}).connect({ servers: process.argv[1] }).then(async (connection) => {
    const stream = require(${pathOf("@nats-io/jetstream")}).jetstream(connection, { timeout: 60000 });
    const acks = [];
    for (let start = 0, end; (end = text.indexOf(10, start)) >= 0; start = end + 1) {
      const msgID = text.toString("latin1", text.lastIndexOf(34, end - 3) + 1, end - 2);
      if (acks.push(stream.publish("dtc.OCMOPA", text.subarray(start, end), { msgID })) === 500) await Promise.all(acks.splice(0));
    }
    await Promise.all(acks);
    await connection.close();
  });`;

/** The same without JetStream's client, which makes a timer and an Error for each publish. Replies are only counted. */
const BAREST = `
  const text = require("node:fs").readFileSync("lines");
  const { connect, headers } = require(${pathOf("@nats-io/transport-node")});
  connect({ servers: process.argv[1] }).then((connection) => {
    let [start, awaited] = [0, 0];
    const send = () => {
      for (let end; awaited < 500 && (end = text.indexOf(10, start)) >= 0; start = end + 1, awaited++) {
        const all = headers();
        all.append("Nats-Msg-Id", text.toString("latin1", text.lastIndexOf(34, end - 3) + 1, end - 2));
        connection.publish("dtc.OCMOPA", text.subarray(start, end), { reply: "acks", headers: all });
      }
      if (awaited === 0) connection.close();
    };
    connection.subscribe("acks", { callback: () => --awaited || send() });
    send();
  });`;

export async function nats(): Promise<void> {
  try {
    const { url } = await startServer();
    const configure = (consumers: object[]): void =>
      writeFileSync(join(folder, "nats.yaml"), JSON.stringify({ consumers }));
    const command = (...args: string[]): string[] => dtclink("--config", "nats.yaml", "--quiet", ...args);
    configure([]);
    await timed({ command: dtclink("simulate", "OCMOPA", "--records", String(RECORDS), "-o", "nats.dat") });
    await timed({ command: command("ingest", "nats.dat") });
    await timed({ command: command("records", "--format", "jsonl"), output: "lines" });
    configure([{ name: "bus", kind: "nats", url }]);
    const intoNewStream = async (line: string[]): Promise<Measure> => {
      await addStream({ servers: url });
      const measure = await timed({ command: line });
      const stored = await removeStream({ servers: url });
      if (stored !== RECORDS) throw new Error(`The stream has ${stored} of ${RECORDS} records.`);
      return measure;
    };
    const times = await race({
      bare: () => intoNewStream([process.execPath, "-e", BARE, url]),
      barest: () => intoNewStream([process.execPath, "-e", BAREST, url]),
      ours: () => intoNewStream(command("replay", "--from", "start", "--consumer", "bus")),
    });
    report(`NATS, ${RECORDS} records`, times.ours, "bare pipelined publishes", times.bare, 1.5);
    report("  the same", times.ours, "those on the core client", times.barest);
  } finally {
    await cleanUp();
    remove("state", "lines", "nats.dat");
  }
}
