/** What the package declares: its exports and their types, its commands and flags, and its config keys. */
import { Option } from "commander";
import { expect, it } from "vitest";
import { z } from "zod";
import { buildProgram } from "../../src/cli/program.js";
import { configSchema } from "../../src/config/schema.js";
import { commandFacts } from "./command-facts.js";
import { configFacts } from "./config-facts.js";
import { lostFacts } from "./facts.js";
import { typeFacts } from "./type-facts.js";

const configKeys = () => z.toJSONSchema(configSchema, { io: "input", unrepresentable: "any" });

it("keeps every released export, with its type", () => {
  expect(lostFacts("library", typeFacts("dist/index.d.ts"))).toEqual([]);
});

it("keeps every released command and flag", () => {
  expect(lostFacts("commands", commandFacts(buildProgram()))).toEqual([]);
});

it("keeps every released config key", () => {
  expect(lostFacts("config", configFacts("config", configKeys()))).toEqual([]);
});

it("lets a flag be added, and misses one that is removed or newly required", () => {
  const program = buildProgram();
  const [ingest, submit] = ["ingest", "submit"].map((name) => program.commands.find((each) => each.name() === name));
  ingest.option("--new-flag");
  expect(lostFacts("commands", commandFacts(program))).toEqual([]);
  ingest.options = ingest.options.filter(({ long }) => long !== "--creation-date");
  submit.addOption(new Option("--new-flag <text>").makeOptionMandatory());
  expect(lostFacts("commands", commandFacts(program))).toEqual([
    "dtclink ingest --creation-date <value>",
    "dtclink submit needs an argument, an argument, --to",
  ]);
});

it("lets a config key be added, and misses one that changes its type", () => {
  const schema = configKeys();
  schema.properties.newKey = { type: "string" };
  schema.properties.takeoverSeconds.type = "string";
  expect(lostFacts("config", configFacts("config", schema))).toEqual(["config.takeoverSeconds: number"]);
});
