// Joins the command's modules after tsc, since Node spends longer finding them than a small job takes. See src/cli/main.ts.
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { arch, platform, version } from "node:process";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { crc32 } from "node:zlib";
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

/** Compiles every function now, so that no run has to. A checksum of this Node.js, the source and the bytecode goes last. */
function saveBytecode(path) {
  const source = readFileSync(path);
  setFlagsFromString("--no-lazy");
  const script = new Script(source.toString(), { filename: path });
  setFlagsFromString("--lazy");
  const bytecode = script.createCachedData();
  const sum = Buffer.alloc(4);
  sum.writeUInt32BE(crc32(bytecode, crc32(source, crc32(`${version} ${platform} ${arch}`))));
  writeFileSync(`${path}.cache`, Buffer.concat([bytecode, sum]));
}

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
    banner: { js: '(function (require, bundleUrl) { "use strict";' },
    footer: { js: "})" },
    // A script that is run from its bytecode cannot use import().
    supported: { "dynamic-import": false },
    // Names are kept, so that a stack can still be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    plugins,
  });
  saveBytecode(`dist/cli/${name}.cjs`);
}

await import("./config-schema.js");
