// Writes the config's JSON Schema, for editors. Its shape comes from the code, and its descriptions from the config's page.
import { readFileSync, writeFileSync } from "node:fs";
import { z } from "zod";
import { configSchema } from "../dist/config/schema.js";

/**
 * A table of keys follows a comment that says whose they are: <!-- keys: sources(sftp) consumers -->.
 * Without a kind in brackets, they are those of any kind. A first cell holds the key, and the last its meaning.
 */
function descriptionsIn(page) {
  const found = new Map();
  for (const [, owners, table] of page.matchAll(/<!-- keys:(.*?)-->\s+((?:\|.*\n)+)/g)) {
    for (const row of table.trim().split("\n").slice(2)) {
      const cells = row.split(/(?<!\\)\|/).slice(1, -1);
      const meaning = cells
        .at(-1)
        .trim()
        .replace(/\[([^\]]+)\]\([^)]+\)/g, "$1");
      for (const owner of owners.trim().split(" "))
        for (const [, key] of cells[0].matchAll(/`(.+?)`/g)) found.set(owner ? `${owner}.${key}` : key, meaning);
    }
  }
  return found;
}

const described = descriptionsIn(readFileSync("docs/reference/config.md", "utf8"));

function describe(schema, path) {
  for (const form of schema.anyOf ?? schema.oneOf ?? []) {
    const kind = form.properties?.kind?.const;
    describe(form, kind ? `${path}(${kind})` : path);
  }
  for (const each of [schema.items, schema.additionalProperties]) if (each instanceof Object) describe(each, path);
  const keys = Object.keys(schema.properties ?? {});
  const isSecret = keys.length === 1 && ["env", "file"].includes(keys[0]);
  for (const key of keys) {
    const place = isSecret ? `secret.${key}` : path ? `${path}.${key}` : key;
    schema.properties[key].description = described.get(place) ?? described.get(place.replace(/\(\w+\)/, ""));
    describe(schema.properties[key], place);
  }
}

const generated = z.toJSONSchema(configSchema, {
  io: "input",
  target: "draft-7",
  override({ zodSchema, jsonSchema }) {
    // A code page may be written without quotes, as 1047.
    if (zodSchema._zod.def.coerce) jsonSchema.type = ["string", "number"];
  },
});
// Parts that the code shares are each described in their own place.
const schema = JSON.parse(JSON.stringify({ title: "dtclink.yaml", ...generated }));
describe(schema, "");
writeFileSync("dist/config.schema.json", `${JSON.stringify(schema, null, 2)}\n`);
