/** A config that a release took is refused once a range narrows, though every key keeps its type. */
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { z } from "zod";
import { configSchema } from "../../src/config/schema.js";
import { configLimits } from "./config-limits.js";
import { RELEASES } from "./facts.js";

const schemaToday = () => z.toJSONSchema(configSchema, { io: "input", unrepresentable: "any" });

/** The limits that are new or tighter, on a value that the release had. */
function narrowed(release: string, schema): string[] {
  const released = JSON.parse(readFileSync(new URL(`limits/${release}.json`, import.meta.url), "utf8"));
  return [...configLimits("config", schema)].flatMap(([path, limits]) =>
    Object.entries(path in released ? limits : {})
      .filter(([name, limit]) => !(/min/i.test(name) ? limit <= released[path][name] : limit >= released[path][name]))
      .map(([name]) => `${path} ${name}`),
  );
}

it.each(RELEASES)("takes every number and length that the config of %s took", (release) => {
  expect(narrowed(release, schemaToday())).toEqual([]);
});

it("lets a range widen, and misses one that narrows", () => {
  const schema = schemaToday();
  Object.assign(schema.properties.takeoverSeconds, { minimum: 0, maximum: 60 });
  expect(narrowed("4dde960", schema)).toEqual(["config.takeoverSeconds: number maximum"]);
});
