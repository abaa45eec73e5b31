import { fieldColumns } from "../../codec/columns.js";
import { CSV } from "../../codec/dialects.js";
import type { Layout } from "../../codec/layout.js";
import { RowWriter } from "../../codec/rows.js";
import { DataError } from "../../errors.js";
import { ISO_FILE, isoColumns } from "../../iso15022/record.js";
import { InputFile } from "../../reader/input.js";
import type { PlanOptions } from "../../reader/options.js";
import { readInput } from "../../reader/read.js";
import { csvRows } from "../csv.js";
import type { RecordFormat } from "./record-format.js";

/** One header row serves all the files, so their layouts are looked up first. */
export async function csvFormat(paths: readonly string[], options: PlanOptions): Promise<RecordFormat> {
  const layouts = new Set<Layout>();
  for (const path of paths) if (path !== "-") await addLayouts(path, options, layouts);
  let writer: RowWriter | undefined;
  return {
    start({ named, place, page }): Buffer {
      if (writer) {
        if (layouts.has(named!.layout)) return Buffer.alloc(0);
        throw new DataError(
          `${named!.name} needs other columns than the CSV has begun with. Decode it from a file, or on its own.`,
          place,
        );
      }
      layouts.add(named!.layout);
      const fields = new Set([
        ...fieldColumns([...layouts]),
        ...(layouts.has(ISO_FILE.layout) ? isoColumns(page) : []),
      ]);
      writer = new RowWriter(CSV, [
        { key: "function" },
        { key: "type" },
        ...Array.from(fields, (field) => ({ field })),
        { key: "errors" },
        { key: "problems" },
      ]);
      return csvRows([["function", "type", ...fields, "errors", "problems"]]);
    },
    write: ({ decoder }, batch, onProblems) => writer!.write(decoder!, batch, { onProblems }),
    flush: () => writer?.flush() ?? Buffer.alloc(0),
  };
}

async function addLayouts(path: string, options: PlanOptions, layouts: Set<Layout>): Promise<void> {
  const input = await InputFile.open(path);
  try {
    if (input.size === undefined) return;
    for await (const event of readInput(input.chunks(), path, { ...options, proofOnly: true }))
      if (event.kind === "end") layouts.add(event.file.named!.layout);
  } catch (error) {
    // It is reported when the file's turn comes.
    if (!(error instanceof DataError)) throw error;
  } finally {
    await input.close();
  }
}
