import type { Layout } from "../../codec/layout.js";
import { fieldColumns } from "../../codec/output/columns.js";
import { CSV } from "../../codec/output/dialects.js";
import { RowWriter } from "../../codec/output/rows.js";
import { DataError } from "../../errors.js";
import { ISO_FILE, isoColumns } from "../../iso15022/record.js";
import type { PlanOptions } from "../../reader/options.js";
import { csvRows } from "../csv.js";
import { readAhead } from "./read-ahead.js";
import type { RecordFormat } from "./record-format.js";

/** One header row serves all the files, so their layouts are looked up first. */
export async function csvFormat(paths: readonly string[], options: PlanOptions): Promise<RecordFormat> {
  const layouts = new Set<Layout>();
  for await (const event of readAhead(paths, { ...options, proofOnly: true }))
    if (event.kind === "end") layouts.add(event.file.named!.layout);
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
