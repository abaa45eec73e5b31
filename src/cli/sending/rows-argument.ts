import type { Rows } from "../../outbound/build.js";
import { readInputFile } from "../../outbound/read/input.js";
import { InputFile } from "../../reader/input.js";
import { STANDARD_INPUT } from "../read-argument.js";

/** The CSV, workbook or JSON Lines that a command's argument names. */
export function rowsOf(path: string): Rows {
  if (path === "-")
    return { name: STANDARD_INPUT, addTo: (batch) => readInputFile(process.stdin, STANDARD_INPUT, batch) };
  return {
    name: path,
    async addTo(batch): Promise<void> {
      const file = await InputFile.open(path);
      await readInputFile(file.chunks(), path, batch).finally(() => file.close());
    },
  };
}
