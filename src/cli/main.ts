#!/usr/bin/env node
/** Runs one of the bundles of execute.js that scripts/bundle.js makes: that of every command, or a smaller one. */
import type * as Fs from "node:fs";
import { createRequire } from "node:module";
import type * as Vm from "node:vm";
import type * as Zlib from "node:zlib";

const QUICK = ["decode", "deblock", "inspect", "--help", "--version"];

// Node's own modules load sooner this way than by `import`.
const load = createRequire(import.meta.url);
const { readFileSync } = load("node:fs") as typeof Fs;

/** V8 cannot tell that bytecode is damaged, of other source, or from another build of Node.js, and may then crash. */
function bytecodeOf(path: string, source: Buffer): Buffer | undefined {
  let cache: Buffer;
  try {
    cache = readFileSync(`${path}.cache`);
  } catch {
    // It only saves time.
    return undefined;
  }
  const { crc32 } = load("node:zlib") as typeof Zlib;
  const build = crc32(`${process.version} ${process.platform} ${process.arch}`);
  const bytecode = cache.subarray(0, -4);
  return cache.length > 4 && crc32(bytecode, crc32(source, build)) === cache.readUInt32BE(bytecode.length)
    ? bytecode
    : undefined;
}

function run(bundle: string): void {
  const path = load.resolve(bundle);
  const source = readFileSync(path);
  const { Script } = load("node:vm") as typeof Vm;
  const script = new Script(source.toString(), { filename: path, cachedData: bytecodeOf(path, source) });
  (script.runInThisContext() as (require: NodeJS.Require, url: string) => void)(load, import.meta.url);
}

// The bundles require packages that are ES modules, which Node.js 21 and early 22 cannot do.
if (!process.features.require_module) await import("./execute.js");
else run(QUICK.includes(process.argv[2] ?? "") ? "./quick.cjs" : "./whole.cjs");
