/** Publishes do not wait for each other, so each way in which one can fail is tried in the middle of a batch. */
import { join } from "node:path";
import { jetstreamManager } from "@nats-io/jetstream";
import { connect } from "@nats-io/transport-node";
import { expect, it } from "vitest";
import { withConsumer } from "../support/broker.js";
import { sample } from "../support/dtc-files.js";
import { addStream, changeStream, streamMessages } from "../support/jetstream.js";
import { afterTest, scratch, setEnv } from "../support/scratch.js";
import { freePort, nats, proxy, until } from "../support/servers.js";

const configured = (text: string) => ["-c", join(scratch({ conf: text }), "conf")];

async function setUp({ stream = {}, flags = [], keys = {}, admin = {} } = {}) {
  const { url, port } = await nats(flags);
  const options = { servers: url, ...admin };
  await addStream(options, stream);
  const line = await proxy(port);
  const own = await withConsumer({ kind: "nats", url: `nats://127.0.0.1:${line.port}`, ...keys });
  const records = async () => (await streamMessages(options)).map(({ record }) => record);
  return { ...own, options, line, records };
}

const AROUND_A_LARGE_ONE = [1, 2, 3, 4, 5, 6].map((number) => [number, number === 4 ? { body: "X".repeat(6000) } : {}]);

it.each([
  ["max_msg_size", () => ({ stream: { max_msg_size: 5000 } })],
  ["max_payload, which is 5000", () => ({ flags: configured("max_payload: 5000") })],
])("parks at a record over %s, with all before it delivered and none after", async (limit, how) => {
  const { arrive, turn, records, expected } = await setUp(how());
  await arrive(...AROUND_A_LARGE_ONE);
  const [status, all] = [await turn(), await expected()];
  expect(status).toMatchObject({ parked: true, lag: 3, error: expect.stringContaining(`Record ${all[3].id}, of`) });
  expect(status.error).toContain(limit);
  expect(await records()).toEqual(all.slice(0, 3));
});

it("lets no small record pass a large one for which a full stream has no room", async () => {
  const { arrive, turn, deliver, options, records, expected } = await setUp({
    stream: { max_bytes: 6000, discard: "new" },
  });
  await arrive(...AROUND_A_LARGE_ONE);
  expect(await turn()).toMatchObject({ parked: false, lag: 3, error: expect.stringContaining("maximum bytes") });
  expect(await records()).toEqual((await expected()).slice(0, 3));
  await changeStream(options, { max_bytes: -1 });
  await deliver();
  expect(await records()).toEqual(await expected());
});

it("parks at a subject that the user may not publish to, and lets nothing pass", async () => {
  const users = `[{user: admin, password: a}, {user: app, password: b, permissions: {publish: {allow: [dtc.OCMOPA]}}}]`;
  setEnv({ NATS_PASSWORD: "b" });
  const { ingest, turn, records, expected } = await setUp({
    flags: configured(`authorization { users: ${users} }`),
    keys: { user: "app", password: { env: "NATS_PASSWORD" }, pipeline: true },
    admin: { user: "admin", pass: "a" },
  });
  for (const [seed, name] of ["OCMOPA", "DRSPRO", "OCMOPA"].entries()) await ingest(sample(name, { seed }));
  expect(await turn()).toMatchObject({ parked: true, lag: 24, error: expect.stringContaining("dtc.DRSPRO") });
  expect(await records()).toEqual((await expected()).slice(0, 12));
});

it.each(["cut", "stall"])("has each record once, in order, when the connection meets a %s", async (then) => {
  const { ingest, deliver, line, records, expected } = await setUp({ keys: { timeoutSeconds: 2, fileEvents: true } });
  await ingest(sample("OCMOPA", { count: 1500 }));
  line.after = { bytes: 20_000, then };
  await deliver();
  expect(line.after).toBeUndefined();
  expect(await records()).toEqual(await expected());
});

it("keeps its order beside another publisher to the stream, and a subscriber that answers", async () => {
  const { ingest, deliver, options, records, expected } = await setUp();
  await ingest(sample("OCMOPA", { count: 600 }));
  const other = await connect(options);
  afterTest(() => other.close());
  other.subscribe("dtc.OCMOPA", {
    callback(_, message) {
      message.respond("thanks");
      if (message.json().id.endsWith("7")) other.publish("dtc.other", "{}");
    },
  });
  await other.flush();
  await deliver();
  const all = await records();
  expect(
    all
      .slice(
        0,
        all.findLastIndex(({ id }) => id),
      )
      .some(({ id }) => !id),
  ).toBe(true);
  expect(all.filter(({ id }) => id)).toEqual(await expected());
});

it.each([
  [1, 11],
  [2, 0],
])("in a cluster, chains the publishes to a stream of %i replicas %i times", async (replicas, chained) => {
  const routes = [await freePort(), await freePort()].map((port) => `nats://127.0.0.1:${port}`);
  const join = (route, index) =>
    nats(["-n", `n${index}`, "--cluster_name", "c", "--cluster", route, "--routes", routes.join()]);
  const [{ url }] = await Promise.all(routes.map(join));
  await until("the cluster", () => addStream({ servers: url }, { num_replicas: replicas }));
  const { ingest, deliver, expected } = await withConsumer({ kind: "nats", url });
  await ingest(sample("OCMOPA", { count: 13 }));
  await deliver();
  const messages = await streamMessages({ servers: url }, (message) => ({
    record: message.json(),
    after: message.headers.get("Nats-Expected-Last-Msg-Id"),
  }));
  expect(messages.map(({ record }) => record)).toEqual(await expected());
  expect(messages.filter(({ after }) => after)).toHaveLength(chained);
});

const chained = async (options) =>
  (await streamMessages(options, ({ headers }) => headers.get("Nats-Expected-Last-Msg-Id"))).filter(Boolean).length;

it("gives every record to a stream that has this one as one of its sources", async () => {
  const { ingest, deliver, options } = await setUp();
  await addStream(options, { name: "OTHER", subjects: ["other"] });
  await addStream(options, { name: "ALL", subjects: [], sources: [{ name: "DTC" }, { name: "OTHER" }] });
  await ingest(sample("OCMOPA", { count: 300 }));
  const other = await connect(options);
  afterTest(() => other.close());
  other.subscribe("dtc.OCMOPA", { callback: () => other.publish("other", "{}") });
  await other.flush();
  await deliver();
  const { streams } = await jetstreamManager(other);
  await expect.poll(async () => (await streams.info("ALL")).state.messages, { timeout: 10_000 }).toBe(600);
  expect(await chained(options)).toBe(0);
});

const NO_LIST = `authorization { users: [{user: admin, password: a}, {user: app, password: b, permissions: {publish: {allow: ["dtc.>"]}}}] }`;
const restricted = (keys = {}) => ({
  flags: configured(NO_LIST),
  keys: { user: "app", password: { env: "NATS_PASSWORD" }, ...keys },
  admin: { user: "admin", pass: "a" },
});

it.each([
  ["is plain", 11, () => ({})],
  ["has a mirror", 0, () => ({ copy: { mirror: { name: "DTC" } } })],
  ["republishes", 0, () => ({ stream: { republish: { src: "dtc.>", dest: "again.>" } } })],
  ["may not be listed", 0, () => restricted()],
  ["may not be listed, with `pipeline: true`", 11, () => restricted({ pipeline: true })],
  ["is plain, with `pipeline: false`", 0, () => ({ keys: { pipeline: false } })],
])("to a stream that %s, chains the publishes %i times", async (_, times, how) => {
  setEnv({ NATS_PASSWORD: "b" });
  const { copy, ...given } = how();
  const { ingest, deliver, options, records, expected } = await setUp(given);
  if (copy) await addStream(options, { name: "COPY", subjects: [], duplicate_window: 0, ...copy });
  await ingest(sample("OCMOPA", { count: 13 }));
  await deliver();
  expect(await records()).toEqual(await expected());
  expect(await chained(options)).toBe(times);
});
