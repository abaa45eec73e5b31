import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";
import imports from "./scripts/lint-imports.js";

// A folder imports only from those after it. Giving each row an order of its own rules out loops within a row.
const ROWS = [
  ["cli", "index.ts"],
  ["service"],
  ["config"],
  ["simulator"],
  ["pickup", "mq", "mdh", "notify", "delivery"],
  ["outbound", "reader"],
  ["messages", "recovery", "ccfdtfdb"],
  ["iso15022", "catalog", "copybook"],
  ["blocking", "codec"],
  ["backoff.ts", "warnings.ts", "nearest.ts", "plural.ts", "log.ts", "errors.ts"],
];

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { imports },
    rules: {
      "imports/folder-order": ["error", ...ROWS.flat()],
      "imports/no-loop": "error",
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: "error",
    },
  },
  { files: ["**/*.cjs"], languageOptions: { globals: { process: "readonly" } } },
);
