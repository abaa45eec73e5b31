/** librdkafka's mock cluster, which kcat both starts and reads, and a front that gives it what the mock lacks. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { createServer as createSecureServer } from "node:tls";
import { promisify } from "node:util";
import { afterTest } from "./scratch.js";
import { program, until } from "./servers.js";

export const TOPIC = "dtc";

/** A topic is made, with four partitions, when it is first asked for. */
export async function kafka(brokers = 1) {
  const kcat = program("kcat", "kcat");
  const child = spawn(kcat, ["-P", "-b", "127.0.0.1:1", "-t", TOPIC, "-X", `test.mock.num.brokers=${brokers}`]);
  afterTest(() => child.kill("SIGKILL"));
  let [log, found] = ["", undefined];
  child.stderr.on("data", (chunk) => (log += chunk));
  await until("kcat's mock cluster", () => (found = /replaced with (\S+)\n/.exec(log)));
  const addresses = found[1];
  return {
    brokers: addresses.split(","),
    /** Each partition's messages are in their order. */
    async messages() {
      const args = ["-C", "-b", addresses, "-t", TOPIC, "-e", "-q", "-J", "-X", "fetch.wait.max.ms=10"];
      const { stdout } = await promisify(execFile)(kcat, args, { maxBuffer: 1 << 28 });
      return stdout
        .split("\n")
        .filter(Boolean)
        .map((line) => JSON.parse(line))
        .map(({ partition, key, headers, payload }) => ({ partition, key, headers, record: JSON.parse(payload) }));
    },
  };
}

/** From the protocol guide: kafka.apache.org/protocol. */
const API = { produce: 0, metadata: 3, saslHandshake: 17, versions: 18, saslAuthenticate: 36 };
export const ERROR = {
  unknownTopic: 3,
  tooLarge: 10,
  notEnoughReplicas: 19,
  topicAuthorization: 29,
  mechanism: 33,
  logon: 58,
  invalidRecord: 87,
};

const int = (length: number, value: number) =>
  Buffer.from(
    BigInt.asUintN(length * 8, BigInt(value))
      .toString(16)
      .padStart(length * 2, "0"),
    "hex",
  );
const text = (value: string) => Buffer.concat([int(2, value.length), Buffer.from(value)]);
const frame = (...parts: Buffer[]) => Buffer.concat([int(4, Buffer.concat(parts).length), ...parts]);

function onFrames(socket, take: (body: Buffer) => void) {
  let rest = Buffer.alloc(0);
  socket.on("data", (chunk) => {
    rest = Buffer.concat([rest, chunk]);
    for (let end; rest.length >= 4 && rest.length >= (end = 4 + rest.readInt32BE(0)); rest = rest.subarray(end))
      take(rest.subarray(4, end));
  });
}

/** A Produce request of version 3 to 7, with one partition's batch. */
function produceOf(body: Buffer) {
  const batchAt = 26 + TOPIC.length;
  const batch = body.subarray(batchAt);
  return {
    acks: body.readInt16BE(2),
    partition: body.readInt32BE(batchAt - 8),
    bytes: batch.length,
    producerId: Number(batch.readBigInt64BE(43)),
    records: batch.readInt32BE(57),
  };
}

/**
 * Stands before a cluster of one broker, with TLS and a PLAIN logon if they are given. A logon of "cut" gets no answer.
 * `judge` may give an error code for a batch, or "silence" to swallow it, or "cut" to store it and lose the answer.
 */
export async function front(broker: string, { tls = undefined, logon = undefined } = {}) {
  const target = Number(broker.split(":")[1]);
  const control = { address: "", batches: [], logons: 0, topicError: 0, judge: () => undefined };
  const sockets = new Set();
  const server = (tls ? createSecureServer : createServer)({ ...tls, noDelay: true }, (client) => {
    const upstream = connect({ port: target, host: "127.0.0.1", noDelay: true });
    const asked = new Map();
    let isKnown = !logon;
    for (const socket of [client, upstream])
      sockets.add(socket.on("error", () => {}).on("close", () => (client.destroy(), upstream.destroy())));
    onFrames(client, (request) => {
      const [api, id] = [request.readInt16BE(0), request.subarray(4, 8)];
      const body = request.subarray(10 + request.readInt16BE(8));
      const answer = (...parts) => client.write(frame(id, ...parts));
      if (api === API.saslHandshake)
        return answer(int(2, body.equals(text("PLAIN")) ? 0 : ERROR.mechanism), int(4, 1), text("PLAIN"));
      if (api === API.saslAuthenticate) {
        control.logons++;
        if (logon === "cut") return client.destroy();
        const [, user, password] = body.subarray(4).toString().split("\0");
        isKnown = user === logon.user && password === logon.password;
        return answer(
          int(2, isKnown ? 0 : ERROR.logon),
          text(isKnown ? "" : `No such user as ${user}/${password}`),
          int(4, 0),
        );
      }
      if (api !== API.versions && !isKnown) return client.destroy();
      const batch = api === API.produce && produceOf(body);
      const verdict = batch && (control.batches.push(batch), control.judge(batch));
      if (typeof verdict === "number") {
        const partition = [int(4, batch.partition), int(2, verdict), ...Array(3).fill(int(8, -1))];
        return answer(int(4, 1), text(TOPIC), int(4, 1), ...partition, int(4, 0));
      }
      asked.set(id.readInt32BE(0), verdict || api);
      if (verdict !== "silence") upstream.write(frame(request));
    });
    onFrames(upstream, (response) => {
      const api = asked.get(response.readInt32BE(0));
      if (api === "cut") return client.destroy();
      const host = text("127.0.0.1");
      if (api === API.metadata) response.writeInt32BE(server.address().port, response.indexOf(host) + host.length);
      const topicAt = response.lastIndexOf(text(TOPIC));
      if (api === API.metadata && control.topicError && topicAt > 0)
        return client.write(
          frame(response.subarray(0, topicAt - 2), int(2, control.topicError), text(TOPIC), Buffer.alloc(5)),
        );
      if (api !== API.versions || response.readInt16BE(4) !== 0) return client.write(frame(response));
      const more = [API.saslHandshake, 0, 1, API.saslAuthenticate, 0, 0].map((each) => int(2, each));
      client.write(frame(response.subarray(0, 6), int(4, response.readInt32BE(6) + 2), ...more, response.subarray(10)));
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  afterTest(() => (sockets.forEach((socket) => socket.destroy()), server.close()));
  control.address = `127.0.0.1:${server.address().port}`;
  return control;
}
