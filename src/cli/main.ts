#!/usr/bin/env node
/** The build makes two bundles of execute.js: one of every command, and a smaller one that has only these. */
import { createRequire } from "node:module";

const QUICK = ["decode", "deblock", "inspect", "--help", "--version"];

// The bundles require packages that are ES modules, which Node.js 21 and early 22 cannot do.
if (!process.features.require_module) await import("./execute.js");
else createRequire(import.meta.url)(QUICK.includes(process.argv[2] ?? "") ? "./quick.cjs" : "./whole.cjs");
