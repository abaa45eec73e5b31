import { recordsOf } from "../../codec/batch.js";
import type { Layout } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { ISO_FILE, isoColumns } from "../../iso15022/record.js";
import { InputFile } from "../../reader/input.js";
import type { PlanOptions } from "../../reader/options.js";
import { readInput } from "../../reader/read.js";
import { csvRows, fieldColumns, valueAt } from "../csv.js";
import type { RecordFormat } from "./record-format.js";

/** One header row serves all the files, so their layouts are looked up first. */
export async function csvFormat(paths: readonly string[], options: PlanOptions): Promise<RecordFormat> {
  const layouts = new Set<Layout>();
  for (const path of paths) if (path !== "-") await addLayouts(path, options, layouts);
  let columns: string[] | undefined;
  return {
    start({ named, place, page }): Buffer {
      if (columns) {
        if (layouts.has(named!.layout)) return Buffer.alloc(0);
        throw new DataError(
          `${named!.name} needs other columns than the CSV has begun with. Decode it from a file, or on its own.`,
          place,
        );
      }
      layouts.add(named!.layout);
      columns = [
        ...new Set([...fieldColumns([...layouts]), ...(layouts.has(ISO_FILE.layout) ? isoColumns(page) : [])]),
      ];
      return csvRows([["function", "type", ...columns, "errors", "problems"]]);
    },
    write({ decoder }, batch, onProblems): Buffer[] {
      const rows = recordsOf(batch).map((bytes, index) => {
        const record = decoder!.decode(bytes);
        if (record.problems) onProblems(record, index);
        const fields = "fields" in record ? record.fields : {};
        // A record of no known type has no columns, so its bytes go with its problem.
        const problems =
          "raw" in record ? record.problems?.map((problem) => ({ ...problem, raw: record.raw })) : record.problems;
        return [
          record.function,
          record.type,
          ...columns!.map((column) => valueAt(fields, column)),
          record.errors,
          problems,
        ];
      });
      return [csvRows(rows)];
    },
  };
}

async function addLayouts(path: string, options: PlanOptions, layouts: Set<Layout>): Promise<void> {
  const input = await InputFile.open(path);
  try {
    if (input.size === undefined) return;
    for await (const event of readInput(input.chunks(), path, options))
      if (event.kind === "end") layouts.add(event.file.named!.layout);
  } catch (error) {
    // It is reported when the file's turn comes.
    if (!(error instanceof DataError)) throw error;
  } finally {
    await input.close();
  }
}
