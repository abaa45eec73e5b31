/**
 * A release's public face is kept as lines of facts, a file for each part. A change may add facts, and may lose none.
 * `RECORD_RELEASE=<commit> npm test -- test/released` writes the files of a new release; those of an old one never change.
 */
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const FOLDER = fileURLToPath(new URL(".", import.meta.url));

export const RELEASES = readdirSync(FOLDER).filter((name) => /^[0-9a-f]{7,}$/.test(name));

export function releasedFacts(part: string): string[] {
  const files = RELEASES.map((release) => join(FOLDER, release, `${part}.txt`)).filter((path) => existsSync(path));
  if (files.length === 0) throw new Error(`No release has recorded its ${part}.`);
  return files.flatMap((path) => readFileSync(path, "utf8").trimEnd().split("\n"));
}

/** The released facts that today's lack. */
export function lostFacts(part: string, today: Iterable<string>): string[] {
  const facts = new Set(today);
  const release = process.env.RECORD_RELEASE;
  if (release && !existsSync(join(FOLDER, release, `${part}.txt`))) {
    mkdirSync(join(FOLDER, release), { recursive: true });
    writeFileSync(join(FOLDER, release, `${part}.txt`), `${[...facts].sort().join("\n")}\n`);
  }
  return releasedFacts(part).filter((fact) => !facts.has(fact));
}

/** Their keys are data, such as DTC's codes. */
const MAPS = ["codes", "bits", "errorCodes", "types"];

/** Each key of a JSON value with its type. A null shows only that its key is there. */
export function* jsonFacts(path: string, value: unknown): Generator<string> {
  yield path;
  if (value === null) return;
  yield `${path}: ${Array.isArray(value) ? "array" : typeof value}`;
  if (typeof value !== "object") return;
  const isMap = MAPS.some((key) => path.endsWith(`.${key}`));
  for (const [key, member] of Object.entries(value))
    yield* jsonFacts(Array.isArray(value) ? `${path}[]` : `${path}.${isMap ? "*" : key}`, member);
}
