import { resolve } from "node:path";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, it } from "vitest";
import imports from "../scripts/lint-imports.js";

function complaints(file: string, code: string) {
  const rules = { "imports/no-loop": "error", "imports/folder-order": ["error", "reader", "ccfdtfdb", "codec"] };
  const config = { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser }, plugins: { imports }, rules };
  return new Linter().verify(code, config, resolve(file)).map(({ message }) => message);
}

it("refuses an import that closes a loop, even of types alone", () => {
  expect(complaints("src/reader/options.ts", 'import type { ReadEvent } from "./read.js";')).toEqual([
    "This import makes a loop: reader/read.ts > reader/options.ts.",
  ]);
  expect(complaints("src/reader/read.ts", 'import type { ReadOptions } from "./options.js";')).toEqual([]);
});

it("refuses an import from a folder above, and a folder that has no place", () => {
  expect(complaints("src/ccfdtfdb/new.ts", 'await import("../reader/read.js");')).toEqual([
    expect.stringContaining("src/ccfdtfdb may not import from src/reader"),
  ]);
  expect(complaints("src/util/new.ts", 'export * from "../codec/batch.js";')).toEqual([
    expect.stringContaining("src/util has no place"),
  ]);
});
