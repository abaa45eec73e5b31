/** Each setting reaches MQ, or is refused. */
import { expect, it } from "vitest";
import { parseConfig } from "../../src/config/load.js";
import { checkMqSource } from "../../src/service/status/check-mq.js";
import { dtclink } from "../support/command.js";
import { standIn } from "../support/mq.js";
import { setEnv } from "../support/scratch.js";
import { CLIENT, SOURCE, project, reader } from "./reader.js";

const parse = (config) => parseConfig(config, "/etc/dtclink", "config");
const check = (more) => checkMqSource(parse({ sources: [{ ...SOURCE, ...more }] }).sources[0]);
const LOGON = { user: "app", password: { env: "PW" } };

it("passes on the channel, hosts, TLS and credentials", async () => {
  setEnv({ PW: "hunter2" });
  const tls = { keyRepository: "keys/client", peerName: "CN=QM1", certificateLabel: "dtclink" };
  const { drain, connected, folder } = await reader({ ...CLIENT, connection: ["a:1414", "b(1415)"], ...LOGON, tls });
  await drain();
  expect(connected()).toMatchObject({
    client: "1",
    channel: "DTC.SVRCONN",
    connection: "a(1414),b(1415)",
    cipher: "ANY_TLS12_OR_HIGHER",
    user: "app",
    password: "hunter2",
    ...tls,
    keyRepository: `${folder}/keys/client`,
  });
});

it("names a refusal in words, and without the password", () => {
  standIn().fault("MQCONNX", 2035, { times: 2 });
  expect(dtclink(["pickup", "q"], { cwd: project({ ...CLIENT, ...LOGON }), env: { PW: "hunter2" } })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^(?!.*hunter2)error: .*MQRC_NOT_AUTHORIZED.*Check `user` and `password`.*\n$/),
  });
});

it.each([
  ["ccdt.json", "file:///etc/dtclink/ccdt.json"],
  ["http://127.0.0.1/ccdt.json", "http://127.0.0.1/ccdt.json"],
])("finds the CCDT %s, and gives it the key repository", async (ccdt, url) => {
  const { connected } = standIn();
  await check({ ccdt, tls: { keyRepository: "keys" } });
  expect(connected()).toMatchObject({ client: "1", ccdt: url, keyRepository: "/etc/dtclink/keys" });
});

const MDH = { name: "m", kind: "mdh", user: "00000161", password: { env: "PW" } };
const GATEWAY = { queueManager: "QM1", requestQueue: "A", replyQueue: "B" };

it.each([
  [{ ccdt: "ccdt.json" }, { peerName: "CN=QM1" }, /`tls.peerName` has no effect beside `ccdt`/],
  [{ ccdt: "ccdt.json" }, { cipherSpec: "TLS_AES_256_GCM_SHA384" }, /`tls.cipherSpec` has no effect beside `ccdt`/],
  [{ ccdt: "ccdt.json" }, { cipherSpec: "ANY_TLS12_OR_HIGHER" }, /`tls.cipherSpec` has no effect beside `ccdt`/],
  [CLIENT, { cipherSpec: "" }, /cipherSpec.*must not be blank/],
  [CLIENT, { peerName: " " }, /peerName.*must not be blank/],
  [{}, {}, /`tls` needs a client connection/],
])("refuses %j with the TLS settings %j, in a source, a consumer and an MDH gateway", (way, tls, reason) => {
  const keys = { ...way, tls: { keyRepository: "keys", ...tls } };
  expect(() => parse({ sources: [{ ...SOURCE, ...keys }] })).toThrow(reason);
  expect(() => parse({ consumers: [{ ...SOURCE, ...keys }] })).toThrow(reason);
  expect(() => parse({ sources: [{ ...MDH, mq: { ...GATEWAY, ...keys } }] })).toThrow(reason);
});

it.each([
  [{ DENY: "GET" }, /open DTCLINK.SYNC \(reason 2035/],
  [{ TYPE: "QREMOTE" }, /open DTCLINK.SYNC \(reason 2045.*local queue/],
  [{ GET: "DISABLED" }, /get from DTCLINK.SYNC \(reason 2016/],
])("fails the check of a sync queue that takes markers and cannot give them back: %j", async (attributes, reason) => {
  standIn().alter("DTCLINK.SYNC", attributes);
  await expect(check({ submitQueue: "DTC.IN", syncQueue: "DTCLINK.SYNC" })).rejects.toThrow(reason);
});

it("takes no marker in checking a sync queue", async () => {
  const { put, take } = standIn();
  await put("DTCLINK.SYNC", [Buffer.from("a marker")]);
  await check({ submitQueue: "DTC.IN", syncQueue: "DTCLINK.SYNC" });
  expect(await take("DTCLINK.SYNC")).toHaveLength(1);
});
