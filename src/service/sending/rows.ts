/** Where the input of a submission comes from. */
import type { Rows } from "../../outbound/build.js";
import { readInputFile } from "../../outbound/read/input.js";
import { InputFile } from "../../reader/input.js";

/** A CSV, a workbook or JSON Lines. */
export function rowsOfFile(path: string): Rows {
  return {
    name: path,
    async addTo(batch): Promise<void> {
      const file = await InputFile.open(path);
      await readInputFile(file.chunks(), path, batch).finally(() => file.close());
    },
  };
}

export function rowsOfRecords(records: Iterable<unknown>): Rows {
  return {
    name: "records from a program",
    addTo(batch): Promise<void> {
      let row = 0;
      for (const each of records) batch.addRecord(++row, each);
      return Promise.resolve();
    },
  };
}
