// Bundles the file commands into dist/cli/quick.js, after tsc. See src/cli/quick.ts.
import { readdirSync, rmSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";

const FOLDER = "dist/cli";
/** Every lazy import that those commands can reach. Any other stays a module of its own. */
const BUNDLED = /\/(decode|decode-csv|deblock|inspect|copybook\/index)\.js$/;

const otherCommands = {
  name: "other-commands",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === "dynamic-import" && !BUNDLED.test(path)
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
