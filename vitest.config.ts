import { readFileSync, readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export const KILL = "test/**/*-kill.test.ts";

const MOCKING = readdirSync("test", { recursive: true, encoding: "utf8" })
  .map((name) => `test/${name}`)
  .filter((path) => path.endsWith(".test.ts") && readFileSync(path, "utf8").includes("vi.mock("));

const each = {
  setupFiles: "test/support/setup.ts",
  testTimeout: 120_000,
  hookTimeout: 120_000,
  expect: { poll: { timeout: 20_000 } },
};

export const shared = {
  ...each,
  globalSetup: "test/support/build.ts",
  // Most tests wait on a process of their own. Vitest's default leaves one core free, which on two is half of them.
  maxWorkers: availableParallelism() + 1,
};

/** Loading the source again for each file would take a fifth of the time, so only files that mock a module do so. */
const projects = [
  { name: "plain", isolate: false, include: ["test/**/*.test.ts"], exclude: ["test/services/**", KILL, ...MOCKING] },
  { name: "mocking", include: MOCKING, exclude: ["test/services/**", KILL] },
].map((project) => ({ test: { ...each, ...project } }));

/** `--mode kill` runs the long tests that kill the command over and over, in place of the others. */
export default defineConfig(({ mode }) => ({
  test: { ...shared, ...(mode === "kill" ? { include: [KILL] } : { projects }) },
}));
