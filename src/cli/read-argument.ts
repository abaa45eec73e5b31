import { readPiped, readProved } from "../reader/input.js";
import type { PlanOptions } from "../reader/options.js";
import type { ReadEvent } from "../reader/read.js";
import { progress } from "./terminal.js";

export const STANDARD_INPUT = "standard input";

/** Reads a file argument. A file on disk is proved before its first record; standard input streams. */
export async function* readArgument(path: string, options: PlanOptions): AsyncGenerator<ReadEvent> {
  const shown = progress(path);
  try {
    yield* path === "-" ? readPiped(process.stdin, STANDARD_INPUT, options) : readProved(path, options, shown.update);
  } finally {
    shown.finish();
  }
}
