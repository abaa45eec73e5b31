import { expect, it } from "vitest";
import { parseConfig, warningsOf } from "../../src/config/load.js";

const secret = { env: "S" };
const hook = (url: string, keys = {}) => ({ consumers: [{ name: "a", kind: "webhook", url, secret, ...keys }] });
const nats = (url: string | string[], keys = {}) => ({ consumers: [{ name: "a", kind: "nats", url, ...keys }] });
const source = (kind: string, keys = {}) => ({ sources: [{ name: "a", kind, ...keys }] });
const mdh = (keys = {}) => source("mdh", { user: 161, password: secret, ...keys });
const mq = { queueManager: "QM", requestQueue: "A", replyQueue: "B" };
const parse = (config) => parseConfig(config, "/", "config");

it.each([
  [hook("http://h", { tls: { ca: "ca.pem" } }), /consumers\[0\]: `tls` has no effect on an http:/],
  [hook("HTTP://h", { tls: true }), /`tls` has no effect/],
  [hook("https://h", { tls: false }), /`tls: false` has no effect/],
  [hook("https://u@h", { authorization: secret }), /the user in `url`/],
  [hook("https://h", { tls: { cert: "c" } }), /go together/],
  [nats("tls://h", { tls: false }), /contradicts a tls:/],
  [nats(["nats://g", "tls://h"], { tls: false }), /contradicts a tls:/],
  [nats("nats://h", { password: secret }), /needs a `user`/],
  [nats("nats://s3cret@h"), /^(?!.*s3cret).*is not sent/],
  [nats("tls://h", { tls: { passphrase: secret } }), /needs a `tls.key`/],
  [mdh({ mq, tls: true }), /give `mq.tls`/],
  [mdh({ mq, tls: { ca: "ca.pem" } }), /give `mq.tls`/],
  [mdh({ host: "h", port: 1, tls: { key: "k" } }), /go together/],
  [source("sftp", { host: "h", hostKey: "SHA256:x", passphrase: secret }), /`passphrase` is that of a `key`/],
  [{ calendar: { open: ["2026-12-24"], closed: ["2026-12-24"] } }, /both `open` and `closed`/],
])("refuses %j", (config, message) => expect(() => parse(config)).toThrow(message));

it.each([
  hook("http://h"),
  hook("http://h", { tls: false }),
  hook("https://h", { tls: { cert: "c", key: "k", passphrase: secret } }),
  nats("nats://h", { tls: false }),
  nats("nats://h", { tls: true }),
  mdh({ mq }),
  mdh({ mq, tls: false }),
  source("folder", { path: "in", cron: "* * * * *" }),
])("takes %j with no warning", (config) => expect(warningsOf(parse(config))).toEqual([]));

it("warns of settings that are only idle", () => {
  const config = source("folder", { path: "in", cron: "* * * * *", pollSeconds: 5, submitFormat: "lines" });
  expect(warningsOf(parse(config))).toEqual([
    "config: sources[0]: `pollSeconds` has no effect beside `cron`.",
    "config: sources[0]: `submitFormat` has no effect without `outgoing`.",
  ]);
});
