import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export const KILL = "test/**/*-kill.test.ts";

export const shared = {
  globalSetup: "test/support/build.ts",
  setupFiles: "test/support/setup.ts",
  // Most tests wait on a process of their own. Vitest's default leaves one core free, which on two is half of them.
  maxWorkers: availableParallelism() + 1,
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 20_000 } },
};

/** `--mode kill` runs the long tests that kill the command over and over, in place of the others. */
export default defineConfig(({ mode }) => ({
  test: {
    ...shared,
    ...(mode === "kill"
      ? { include: [KILL] }
      : { include: ["test/**/*.test.ts"], exclude: ["test/services/**", KILL] }),
  },
}));
