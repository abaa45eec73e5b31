import { writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { withConsumer } from "../support/broker.js";
import { start } from "../support/command.js";
import { byHand } from "../support/context.js";
import { sample } from "../support/dtc-files.js";
import { ERROR, TOPIC, front, kafka } from "../support/kafka.js";
import { USER, certificate } from "../support/mdh.js";
import { scratch, setEnv } from "../support/scratch.js";
import { freePort } from "../support/servers.js";

async function setUp(keys = {}, guards = {}) {
  const cluster = await kafka();
  const door = await front(cluster.brokers[0], guards);
  const own = await withConsumer({ kind: "kafka", brokers: door.address, topic: TOPIC, ...keys });
  return { ...own, door, records: async () => (await cluster.messages()).map(({ record }) => record) };
}

const byId = (records) => records.toSorted((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));

it("keeps each file, with its end, and each destination in order under a key of its own, with the id in a header", async () => {
  const cluster = await kafka(3);
  const keys = { kind: "kafka", brokers: cluster.brokers.join(), topic: TOPIC, fileEvents: true, batchSize: 70 };
  const { ingest, arrive, deliver, expected } = await withConsumer(keys);
  await ingest(sample("OCMOPA", { count: 200 }));
  await arrive(...[1, 2, 3].flatMap((number) => ["01", "02"].map((destination) => [number, { destination }])));
  await ingest(sample("DWAP07"));
  await ingest(sample("DRSPRO", { count: 0 }));
  await deliver();
  const [messages, records] = [await cluster.messages(), await expected()];
  expect(messages).toHaveLength(221);
  const groups = [
    ...records.filter(({ event }) => event).map(({ id }) => [id, (each) => each.id.startsWith(id)]),
    ...["01", "02"].map((number) => [`${USER}-${number}`, (each) => each.source.destination === number]),
  ];
  expect(groups).toHaveLength(5);
  for (const [key, belongs] of groups) {
    const { partition } = messages.find((each) => each.key === key);
    expect(messages.filter((each) => each.key === key)).toEqual(
      records.filter(belongs).map((record) => ({ partition, key, headers: ["id", record.id], record })),
    );
  }
});

it("is idempotent, asks all replicas, sends in batches, and keeps the order when one is refused for a while", async () => {
  const { ingest, deliver, door, records, expected } = await setUp({ batchSize: 100 });
  await ingest(sample("OCMOPA", { count: 1000 }));
  door.judge = () => ([3, 8, 9].includes(door.batches.length) ? ERROR.notEnoughReplicas : undefined);
  await deliver();
  expect(await records()).toEqual(await expected());
  expect(door.batches.filter(({ acks, producerId }) => acks !== -1 || producerId < 0)).toEqual([]);
  expect(door.batches.length).toBeLessThan(50);
});

it.each(["silence", "cut"])("loses nothing, and lets nothing pass, when a batch meets %s", async (fault) => {
  const { ingest, deliver, door, records, expected } = await setUp({ batchSize: 20, timeoutSeconds: 3 });
  await ingest(sample("OCMOPA", { count: 100 }));
  door.judge = () => (door.batches.length === 4 ? fault : undefined);
  await deliver();
  const firsts = new Map((await records()).map((record) => [record.id, record]));
  expect([...firsts.values()]).toEqual(await expected());
});

it.each([
  ["a sequence number out of order, which is fatal to a producer", 45],
  ["a producer that the broker has forgotten", 59],
])("loses nothing, and lets nothing pass, after %s", async (_, code) => {
  const { ingest, deliver, door, records, expected } = await setUp({ batchSize: 20, timeoutSeconds: 5 });
  await ingest(sample("OCMOPA", { count: 100 }));
  door.judge = () => (door.batches.length === 4 ? code : undefined);
  await deliver();
  expect(await records()).toEqual(await expected());
});

it("sends smaller batches to a topic with a low limit", async () => {
  const { ingest, deliver, door, records, expected } = await setUp();
  await ingest(sample("OCMOPA", { count: 100 }));
  door.judge = ({ bytes }) => (bytes > 8000 ? ERROR.tooLarge : undefined);
  await deliver();
  expect(await records()).toEqual(await expected());
});

it.each([
  ["the topic", {}, 5000, /max\.message\.bytes to \d+/],
  ["`maxMessageBytes`", { maxMessageBytes: 5000 }, Infinity, /max\.message\.bytes, and `maxMessageBytes`/],
])(
  "parks at a record too large for %s, with all before it delivered and none after",
  async (_, keys, limit, remedy) => {
    const { arrive, turn, deliver, door, records, expected } = await setUp(keys);
    await arrive(
      [1],
      [2],
      [3, { body: "X".repeat(6000) }],
      [4],
      [1, { destination: "02" }],
      [1, { destination: "03" }],
    );
    door.judge = ({ bytes }) => (bytes > limit ? ERROR.tooLarge : undefined);
    const [status, all] = [await turn(), await expected()];
    expect(status).toMatchObject({ parked: true, lag: 4, error: expect.stringContaining(`Record ${all[2].id}, of`) });
    expect(status.error).toMatch(remedy);
    expect(await records()).toEqual(all.slice(0, 2));
    door.judge = () => undefined;
    await deliver({ maxMessageBytes: 20_000 });
    expect(byId(await records())).toEqual(byId(all));
  },
);

it.each([
  [ERROR.topicAuthorization, /authorization failed.*needs Write on the topic dtc/],
  [ERROR.invalidRecord, /validate record/],
])("parks on error %i", async (code, words) => {
  const { ingest, turn, door } = await setUp();
  await ingest(sample("OCMOPA"));
  door.judge = () => code;
  expect(await turn()).toMatchObject({ parked: true, lag: 12, error: expect.stringMatching(words) });
});

it.each([
  ["missing", ERROR.unknownTopic, false, /Is there a topic named dtc/],
  ["forbidden", ERROR.topicAuthorization, true, /needs Write on the topic dtc/],
])("says so when the topic is %s", async (_, code, parked, words) => {
  const { ingest, turn, check, door } = await setUp({ timeoutSeconds: 8 });
  await ingest(sample("OCMOPA"));
  door.topicError = code;
  await expect(check()).rejects.toThrow("shows no topic dtc");
  expect(await turn()).toMatchObject({ parked, lag: 12, error: expect.stringMatching(words) });
});

it("waits, and does not park, while no broker answers", async () => {
  const { ingest, turn, check } = await withConsumer({
    kind: "kafka",
    brokers: `127.0.0.1:${await freePort()}`,
    topic: TOPIC,
  });
  await ingest(sample("OCMOPA"));
  expect(await turn()).toMatchObject({ parked: false, lag: 12, error: expect.stringContaining("Connection refused") });
  await expect(check()).rejects.toThrow("Connection refused");
});

const LOGON = { user: "app", password: "k4fka-secret" };
const SASL = { mechanism: "plain", user: "app", password: { env: "KAFKA_PASSWORD" } };

it("logs on over TLS with a certificate of its own and a password, and `config check` produces nothing", async () => {
  const [server, client] = [certificate("IP:127.0.0.1"), certificate("DNS:dtclink")];
  setEnv({ KAFKA_PASSWORD: LOGON.password });
  const { ingest, deliver, check, door, records, expected } = await setUp(
    { sasl: SASL, tls: { ca: server.paths.cert, ...client.paths } },
    { logon: LOGON, tls: { cert: server.cert, key: server.key, ca: client.cert, requestCert: true } },
  );
  await ingest(sample("OCMOPA"));
  expect(await check()).toMatch(/lists dtc with 4 partitions. Nothing was produced/);
  expect(door.batches).toEqual([]);
  await deliver();
  expect(await records()).toEqual(await expected());
});

it.each([
  ["a wrong password", {}, /SASL authentication error/],
  ["a mechanism that the broker lacks", { mechanism: "SCRAM-SHA-512" }, /supported mechanisms: PLAIN/],
])("parks on %s, and never shows the password", async (_, change, words) => {
  setEnv({ KAFKA_PASSWORD: "wr0ng-secret" });
  const { ingest, turn, door, logged } = await setUp({ sasl: { ...SASL, ...change }, tls: false }, { logon: LOGON });
  await ingest(sample("OCMOPA"));
  const status = await turn();
  expect(status).toMatchObject({ parked: true, error: expect.stringMatching(words) });
  expect(JSON.stringify([status, logged])).not.toContain("wr0ng-secret");
  expect(door.logons).toBeLessThanOrEqual(2);
});

it("takes up a password that has been changed while it was connected", async () => {
  const [logon, file] = [{ ...LOGON }, `${scratch({ password: LOGON.password })}/password`];
  const keys = { sasl: { ...SASL, password: { file } }, tls: false };
  const { context, ingest, door, records, expected } = await setUp(keys, { logon });
  const turn = await byHand(context);
  await ingest(sample("OCMOPA"));
  await turn();
  writeFileSync(file, (logon.password = "n3w-secret"));
  const next = door.batches.length + 1;
  door.judge = () => (door.batches.length === next ? "cut" : undefined);
  await ingest(sample("DWAP07"));
  await turn();
  expect(new Set((await records()).map(({ id }) => id))).toEqual(new Set((await expected()).map(({ id }) => id)));
});

it("does not take a connection that breaks during a logon, or for want of one, for a refusal", async () => {
  setEnv({ KAFKA_PASSWORD: LOGON.password });
  for (const sasl of [SASL, undefined]) {
    const { ingest, turn } = await setUp({ sasl, tls: false, timeoutSeconds: 2 }, { logon: "cut" });
    await ingest(sample("OCMOPA"));
    expect(await turn()).toMatchObject({
      parked: false,
      lag: 12,
      error: expect.stringMatching(/SaslAuthenticate|Disconnected/),
    });
  }
});

it("sends no password to a broker with no TLS, an unknown certificate, or another's", async () => {
  setEnv({ KAFKA_PASSWORD: LOGON.password });
  const [ours, other] = [certificate("IP:127.0.0.1"), certificate("DNS:elsewhere.example")];
  for (const [served, tls] of [
    [undefined, undefined],
    [ours, true],
    [other, { ca: other.paths.cert }],
  ]) {
    const guards = { logon: LOGON, tls: served && { cert: served.cert, key: served.key } };
    const { check, door } = await setUp({ sasl: SASL, tls, timeoutSeconds: 2 }, guards);
    await expect(check()).rejects.toThrow(served ? /certificate verify failed/ : /Kafka does not take/);
    expect(door.logons).toBe(0);
  }
});

it("names a certificate that cannot be read", async () => {
  const { check } = await setUp({ tls: { ca: `${scratch({ ca: "no certificate" })}/ca` } });
  await expect(check()).rejects.toMatchObject({ exitCode: 2, message: expect.stringContaining("`tls` of bus") });
});

it("lets the command end, whether or not it has delivered", async () => {
  const cluster = await kafka();
  const run = (brokers, ...args) => {
    const consumers = [{ name: "bus", kind: "kafka", brokers, topic: TOPIC }];
    const cwd = scratch({ "dtclink.yaml": JSON.stringify({ consumers }), a: sample("OCMOPA") });
    return start(args, { cwd }).ended;
  };
  expect(await run(cluster.brokers, "ingest", "a")).toMatchObject({ status: 0 });
  expect(await cluster.messages()).toHaveLength(12);
  expect((await run(`127.0.0.1:${await freePort()}`, "config", "check")).stdout).toMatch(/FAILED +consumer bus/);
});
