import fc from "fast-check";
import { afterEach } from "vitest";
import { cleanUp } from "./scratch.js";

// Fixed, so that a failure repeats. SEED explores further.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261220) });
afterEach(cleanUp);
