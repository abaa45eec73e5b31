/** What needs neither a broker nor the package's native part. test/services/kafka.test.ts has the rest. */
import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { parseConfig } from "../../../src/config/load.js";
import { loadClient } from "../../../src/delivery/kafka/client.js";
import { scratch } from "../../support/scratch.js";

const PACKAGE = "node_modules/@confluentinc/kafka-javascript";

it.each([
  ["missing", {}, /needs the .* package.*npm install @confluentinc\/kafka-javascript$/],
  ["not built", { [`${PACKAGE}/index.js`]: 'require("./addon.node")' }, /is not built.*npm rebuild/],
  [
    "built for another machine",
    { [`${PACKAGE}/index.js`]: 'require("./addon.node")', [`${PACKAGE}/addon.node`]: "no library" },
    /cannot be loaded \(.*addon.node.*npm rebuild/,
  ],
])("says what to do when the package is %s", (_, files, advice) => {
  const require = createRequire(`${scratch(files)}/program.js`);
  // The test runner's NODE_PATH would lead to the real one.
  const resolve = (name: string) => require.resolve(`./node_modules/${name}`);
  expect(() => loadClient(Object.assign((name) => require(resolve(name)), { resolve }))).toThrow(advice);
});

const parse = (keys) =>
  parseConfig({ consumers: [{ name: "bus", kind: "kafka", brokers: "a:9092", topic: "dtc", ...keys }] }, "/", "config")
    .consumers[0];

it("takes brokers as a list, or with commas between", () => {
  for (const brokers of ["a:9092, [::1]:9093,b", ["a:9092", "[::1]:9093", "b", "b"]])
    expect(parse({ brokers }).brokers).toEqual(["a:9092", "[::1]:9093", "b"]);
});

it.each([
  [{ brokers: "PLAINTEXT://a:9092" }, /brokers.*kafka1:9093/],
  [{ brokers: [] }, /brokers.*kafka1:9093/],
  [{ topic: "a b" }, /topic.*letters/],
  [{ sasl: { mechanism: "GSSAPI", user: "u", password: { env: "P" } } }, /mechanism.*SCRAM-SHA-512/],
  [{ sasl: { mechanism: "PLAIN", user: "u", password: "in the open" } }, /password.*env: NAME/],
  [{ tls: { serverName: "b" } }, /serverName.*no effect/],
  [{ tls: { cert: "c" } }, /go together/],
])("refuses %j", (keys, words) => {
  expect(() => parse(keys)).toThrow(words);
});
