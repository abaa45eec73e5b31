import fc from "fast-check";
import { afterEach } from "vitest";
import { cleanUp } from "./scratch.js";

// Fixed, so that a failure repeats. SEED explores further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220) });
afterEach(cleanUp);
// Tests trust only certificates that they make. With this set, each process that they start would first load all of Node's.
delete process.env.NODE_EXTRA_CA_CERTS;
