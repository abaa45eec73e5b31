/** The JSON Schema that the build writes, judged by Ajv. */
import { readFileSync, readdirSync } from "node:fs";
import Ajv from "ajv";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { configText } from "../../src/cli/service/init/template.js";

const schema = JSON.parse(readFileSync("dist/config.schema.json", "utf8"));
const isValid = new Ajv({ unknownFormats: "ignore" }).compile(schema);

it.each([
  ["the full example", readFileSync("deploy/dtclink.example.yaml", "utf8")],
  ["the container's", readFileSync("deploy/container.yaml", "utf8")],
  ["what init writes", configText("schema.json", [])],
  ["bare numbers", "sources: [{ name: a, kind: folder, path: a, encoding: 1047, signon: 0161 }]"],
])("takes %s", (_, text) => expect(isValid(parse(text)), JSON.stringify(isValid.errors)).toBe(true));

it("takes each config that the docs show", () => {
  const pages = readdirSync("docs", { recursive: true }).filter((name) => name.endsWith(".md"));
  const configs = pages
    .flatMap((name) => [...readFileSync(`docs/${name}`, "utf8").matchAll(/```yaml.*\n([^]*?)```/g)])
    .map(([, text]) => parse(text))
    // Others show a part of one source.
    .filter((shown) => Object.keys(shown)[0] in schema.properties);
  expect(configs.length).toBeGreaterThan(10);
  expect(configs.filter((config) => !isValid(config))).toEqual([]);
});

it("has no pattern that needs the u flag, which a schema cannot ask for", () =>
  expect(JSON.stringify(schema)).not.toMatch(/\\[pPu]\{/));

it.each([
  'http: { port: "9464" }',
  "stat: x",
  "catalog: 3",
  "consumers: [{ name: a, kind: jsonl }]",
  "outbound: { password: hunter2 }",
])("refuses %s", (text) => expect(isValid(parse(text))).toBe(false));

function* keysOf(node, path) {
  if (!(node instanceof Object)) return;
  const here = node.properties?.kind?.const ? `${path}(${node.properties.kind.const})` : path;
  for (const [key, member] of Object.entries(node.properties ?? {})) {
    yield [`${here}.${key}`, member.description];
    yield* keysOf(member, `${here}.${key}`);
  }
  for (const each of [node.anyOf, node.oneOf, node.items, node.additionalProperties].flat()) yield* keysOf(each, here);
}

it("describes every key, from its row in docs/reference/config.md", () => {
  const keys = [...keysOf(schema, "")];
  expect(keys.filter(([, description]) => !description).map(([key]) => key)).toEqual([]);
  expect(Object.fromEntries(keys)).toMatchObject({
    ".sources(sftp).key": "The path of your private key",
    ".consumers(webhook).tls.key": "The path of that certificate's key",
  });
});
