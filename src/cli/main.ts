#!/usr/bin/env node
const QUICK = ["decode", "deblock", "inspect"];

await (QUICK.includes(process.argv[2] ?? "") ? import("./quick.js") : import("./execute.js"));
