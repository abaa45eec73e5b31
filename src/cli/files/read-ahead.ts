import { stat } from "node:fs/promises";
import { DataError } from "../../errors.js";
import { InputFile } from "../../reader/input.js";
import type { PlanOptions } from "../../reader/options.js";
import type { ReadEvent } from "../../reader/read.js";

/** For a format whose columns must be known before its first row. A pipe can be read only once, and is left out. */
export async function* readAhead(paths: readonly string[], options: PlanOptions): AsyncGenerator<ReadEvent> {
  for (const path of paths) {
    if (path === "-" || (await stat(path).catch(() => undefined))?.isFile() === false) continue;
    const input = await InputFile.open(path);
    try {
      yield* input.events(options);
    } catch (error) {
      // It is reported when the file's turn comes.
      if (!(error instanceof DataError)) throw error;
    } finally {
      await input.close();
    }
  }
}
