import { homedir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { parseConfig, warningsOf } from "../../src/config/load.js";
import { stateOf } from "../../src/config/state.js";
import { scratch, setEnv } from "../support/scratch.js";

const load = (config, files = {}) => parseConfig(config, scratch(files), "config");

it.each([
  ["~/dtc", `does not expand ~. Write the path in full: ${homedir()}/dtc.`],
  ["~ann/dtc", "does not expand ~. Write the path in full."],
  ["${STATE_DIR}", "does not expand ${STATE_DIR}. Write the path in full, or `state: { env: STATE_DIR }`."],
  ["$STATE_DIR", "`state: { env: STATE_DIR }`"],
  ["%APPDATA%\\dtc", "does not expand %APPDATA%."],
  ["/var/lib/dtc-${SITE:-a}/state", "does not expand ${SITE:-a}."],
  ["${STATE_DIR:-/var/lib/dtc}", "does not expand ${STATE_DIR:-/var/lib/dtc}."],
  ["$(dirname /a/b)/state", "does not expand $(dirname /a/b)."],
  ["$(pwd)/state", "does not expand $(pwd)."],
  ["postgres://dtc:${PASSWORD}@db/dtc", "expands no variable in a URL"],
])("refuses state: %s, and says what to write", (state, advice) => expect(() => load({ state })).toThrow(advice));

const path = "~/x";
const sftp = { name: "a", kind: "sftp", host: "h", hostKey: "SHA256:x" };

it.each([
  ["consumers[0].path", { consumers: [{ name: "a", kind: "jsonl", path }] }],
  ["sources[0].path", { sources: [{ name: "a", kind: "folder", path }] }],
  ["sources[0].done", { sources: [{ name: "a", kind: "folder", path: "a", done: path }] }],
  ["sources[0].outgoing", { sources: [{ name: "a", kind: "folder", path: "a", outgoing: path }] }],
  ["sources[0].key", { sources: [{ ...sftp, key: path }] }],
  ["sources[0].spool", { sources: [{ ...sftp, spool: path }] }],
  ["sources[0].password.file", { sources: [{ ...sftp, password: { file: path } }] }],
  ["sources[0].ccdt", { sources: [{ name: "a", kind: "mq", queueManager: "Q", queue: "Q", ccdt: path }] }],
  ["consumers[0].tls.ca", { consumers: [{ name: "a", kind: "nats", url: "tls://h", tls: { ca: path } }] }],
  ["copybooks[0].path[1]", { copybooks: [{ function: "A", path: ["a", path] }] }],
  ["pgp.key", { pgp: { key: path } }],
  ["http.token.file", { http: { token: { file: path } } }],
  ["notify[0].run[0]", { notify: [{ name: "a", kind: "command", run: [path] }] }],
])("refuses ~ in %s", (key, config) => expect(() => load(config)).toThrow(`${key}: dtclink does not expand ~`));

it.each(["~/dtc", "${STATE_DIR}/state"])("keeps using %s where a folder has that very name", (state) => {
  const base = scratch({ "~/kept": "", "${STATE_DIR}/kept": "" });
  expect(parseConfig({ state }, base, "config").state).toBe(join(base, state));
});

it.each(["a~b", "./~", "share$", "50%/60%", "postgres://dtc:a$b%40c%2F@db/dtc"])("takes %s as it is", (state) => {
  expect(load({ state }).state).toContain(state.replace("./", ""));
});

it("leaves the paths on an SFTP server to that server", () => {
  expect(load({ sources: [{ ...sftp, outgoing: "~/in", remotePath: "$DTC.{function}" }] }).sources).toHaveLength(1);
});

it("refuses ~ in a variable that holds the state", () => {
  setEnv({ STATE_DIR: "~/dtc" });
  expect(() => stateOf(load({ state: { env: "STATE_DIR" } }))).toThrow(/STATE_DIR .* does not expand/);
});

it.each(["no", "off", "false", "True"])("refuses done: %j, unless there is such a folder", (done) => {
  const config = { sources: [{ name: "a", kind: "folder", path: "a", done }] };
  expect(() => load(config)).toThrow(`sources[0].done: this would make a folder named "${done}". Write false`);
  expect(load(config, { [`${done}/kept`]: "" }).sources).toHaveLength(1);
});

it("warns of a variable in a URL or a host, and does not quote it", () => {
  const consumers = [{ name: "a", kind: "webhook", url: "https://h/token?${KEY}", secret: { env: "S" } }];
  expect(warningsOf(load({ sources: [{ ...sftp, host: "${HOST}" }], consumers }))).toEqual([
    "config: sources[0]: `host` has a variable in it, which dtclink does not expand. Write the value in full.",
    "config: consumers[0]: `url` has a variable in it, which dtclink does not expand. Write the value in full.",
  ]);
});
