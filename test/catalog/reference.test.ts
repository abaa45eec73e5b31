import { readFileSync, readdirSync } from "node:fs";
import { expect, it } from "vitest";
import { FOLDERS, generatedPages } from "../../scripts/docs/pages.js";

it("has reference pages that are up to date (npm run docs)", () => {
  const paths = Object.keys(FOLDERS).flatMap((folder) => readdirSync(folder).map((name) => `${folder}/${name}`));
  expect(Object.fromEntries(paths.map((path) => [path, readFileSync(path, "utf8")]))).toEqual(generatedPages());
});
