// Joins the command's modules after tsc, since Node spends longer finding them than a small job takes. See src/cli/main.ts.
import { build } from "esbuild";

const QUICK = /\/(decode|deblock|inspect)\.js$/;

const withoutOtherCommands = {
  name: "without-other-commands",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, importer }) =>
      kind === "dynamic-import" && importer.endsWith("verbs.js") && !QUICK.test(path)
        ? { path, external: true }
        : undefined,
    ),
};

for (const [name, plugins] of Object.entries({ quick: [withoutOtherCommands], whole: [] })) {
  await build({
    entryPoints: ["dist/cli/execute.js"],
    outfile: `dist/cli/${name}.cjs`,
    bundle: true,
    // In CommonJS, a module that is imported lazily still loads its packages only when it runs.
    format: "cjs",
    platform: "node",
    packages: "external",
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: '"use strict"; const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
    // Names are kept, so that a stack can still be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    plugins,
  });
}

await import("./config-schema.js");
