// Bundles the file commands into dist/cli/quick.js, after tsc. See src/cli/quick.ts.
import { readdirSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";

const FOLDER = "dist/cli";
const QUICK = /\/(decode|deblock|inspect)\.js$/;

/** Other commands stay modules of their own. All else is bundled, so that no class is loaded twice. */
const otherCommands = {
  name: "other-commands",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, importer, resolveDir }) =>
      kind === "dynamic-import" && importer.endsWith("verbs.js") && !QUICK.test(path)
        ? { path: `./${relative(FOLDER, resolve(resolveDir, path))}`, external: true }
        : undefined,
    ),
};

for (const name of readdirSync(FOLDER)) if (name.startsWith("quick-")) rmSync(`${FOLDER}/${name}`);
await build({
  entryPoints: { quick: `${FOLDER}/execute.js` },
  outdir: FOLDER,
  chunkNames: "quick-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  packages: "external",
  plugins: [otherCommands],
});
