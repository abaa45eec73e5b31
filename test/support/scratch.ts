import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const undo: (() => unknown)[] = [];

/** Runs after the current test, latest first. */
export function afterTest(step: () => unknown) {
  undo.push(step);
}

export async function cleanUp() {
  for (let step; (step = undo.pop());) await step();
}

/** A new folder holding the given files, removed after the test. */
export function scratch(files: Record<string, Uint8Array | string> = {}) {
  const folder = mkdtempSync(join(tmpdir(), "dtclink-test-"));
  afterTest(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Until the end of the test. */
export function setEnv(values: Record<string, string>) {
  for (const [name, value] of Object.entries(values)) {
    const before = process.env[name];
    process.env[name] = value;
    afterTest(() => (before === undefined ? delete process.env[name] : (process.env[name] = before)));
  }
}
