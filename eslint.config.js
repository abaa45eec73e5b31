import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// A folder imports only from those after it. Giving each row an order of its own rules out loops within a row.
const ROWS = [
  ["cli"],
  ["service", "simulator"],
  ["pickup", "mq", "mdh", "delivery"],
  ["outbound", "ccfdtfdb", "messages", "recovery"],
  ["iso15022", "catalog", "copybook"],
  ["blocking", "codec"],
];

const layering = ROWS.flat().map((folder, index, folders) => {
  const above = `^(\\.\\.\\u002f)+(${[...folders.slice(0, index), "index\\.js"].join("|")})(\\u002f|$)`;
  const sources = ":matches(ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration)";
  const message = `src/${folder} may not import from a folder above it. See docs/architecture.md.`;
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-syntax": ["error", { selector: `${sources}[source.value=/${above}/]`, message }] },
  };
});

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/consistent-type-imports": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: "error",
    },
  },
  { files: ["**/*.cjs"], languageOptions: { globals: { process: "readonly" } } },
  layering,
);
