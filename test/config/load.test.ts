import { join } from "node:path";
import { expect, it } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { scratch } from "../support/scratch.js";

const load = (content: string | Buffer) => loadConfig(join(scratch({ "c.yaml": content }), "c.yaml"));

it("takes paths from the file's folder, and fills in the defaults", () => {
  const folder = scratch({ "etc/c.yaml": "state: ../db" });
  expect(loadConfig(join(folder, "etc/c.yaml"))).toMatchObject({
    state: join(folder, "db"),
    consumers: [{ name: "out", kind: "jsonl", path: join(folder, "etc/out") }],
  });
});

it.each([
  Buffer.from("\ufeffstate: /é\r\n"),
  Buffer.from("\ufeffstate: /é\r\n", "utf16le"),
  Buffer.from("state: /é\r\n\x1a", "latin1"),
])("reads a file as Windows saves it (%#)", (bytes) => expect(load(bytes).state).toBe("/é"));

it.each([
  ["stat: x", /unknown key "stat"\. Did you mean "state"/],
  [
    "consumers: [{name: a, kind: jsonl, path: a, funtions: [DWAP]}]",
    /"funtions" in consumers\[0\]\. Did you mean "functions"/,
  ],
  ["consumers: [{name: a, kind: jsonl}]", /consumers\[0\]\.path: is missing/],
  ["consumers: [{name: a, kind: jsonl, path: a}, {name: a, kind: jsonl, path: b}]", /named "a"/],
  ["consumers: [{name: a, kind: jsonl, path: a}, {name: b, kind: jsonl, path: a}]", /used twice/],
  [
    "sources: [{name: m, kind: mdh, host: h, port: 1, user: 161, password: hunter2}]",
    /^(?!.*hunter2).*password: must be \{env/,
  ],
  [
    "sources: [{name: m, kind: mdh, host: h, port: 1, user: 161, password: {env: P}, tls: {cer: x}}]",
    /Did you mean "cert"/,
  ],
  ["state: a\nstate: b", /line 2, column 1/],
])("refuses %j", (text, message) => expect(() => load(text)).toThrow(message));

it("keeps a user's leading zeros, turns TLS on, and finds a secret's file beside the config", () => {
  const folder = scratch({
    "c.yaml": "sources: [{name: m, kind: mdh, host: h, port: 1, user: 00000161, password: {file: pw}}]",
  });
  expect(loadConfig(join(folder, "c.yaml")).sources).toMatchObject([
    { user: "00000161", tls: true, password: { file: join(folder, "pw") } },
  ]);
});
