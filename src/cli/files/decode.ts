import { isatty } from "node:tty";
import type { OnProblems } from "../../codec/output/json-lines.js";
import { JsonLinesWriter } from "../../codec/output/json-lines.js";
import { describeProblems } from "../../codec/problems.js";
import { OverlappedWriter } from "../../delivery/folder/overlapped-writer.js";
import { DataError, UsageError } from "../../errors.js";
import type { PlanOptions } from "../../reader/options.js";
import { WarningBudget } from "../../warnings.js";
import { withOutput } from "../output.js";
import { readArgument } from "../read-argument.js";
import type { ReadFlags } from "../read-flags.js";
import { readOptionsWithLayout } from "../read-flags.js";
import { say } from "../terminal.js";
import type { RecordFormat } from "./record-format.js";

function jsonLines(): RecordFormat {
  const writer = new JsonLinesWriter();
  return {
    write: (file, batch, onProblems) => writer.write(file.decoder!, batch, onProblems),
    flush: () => writer.flush(),
  };
}

interface Flags extends ReadFlags {
  readonly format: "jsonl" | "csv" | "parquet";
  readonly output?: string;
}

async function formatFor({ format }: Flags, paths: string[], options: PlanOptions): Promise<RecordFormat> {
  if (format === "csv") return (await import("./decode-csv.js")).csvFormat(paths, options);
  if (format === "parquet") return (await import("./decode-parquet.js")).parquetFormat(paths, options);
  return jsonLines();
}

export function decode(paths: string[], flags: Flags): Promise<void> {
  return withOutput(flags.output, [...paths, flags.copybook].flat(), async (fd) => {
    if (flags.format === "parquet" && isatty(fd))
      throw new UsageError("Parquet is binary, and would garble the terminal. Give --output FILE, or a pipe.");
    await decodeTo(new OverlappedWriter(fd), paths, flags);
  });
}

async function decodeTo(output: OverlappedWriter, paths: string[], flags: Flags): Promise<void> {
  const options = { ...(await readOptionsWithLayout(flags)), purpose: "decode", transient: true } as const;
  const format = await formatFor(flags, paths, options);
  // A finished file would be taken for all of the input.
  const isAllOrNothing = flags.format === "parquet" || (flags.output ?? "-") !== "-";
  const said = new Set<string>();
  const onWarning = (message: string): void => {
    if (!said.has(message)) say(`warning: ${message}`);
    said.add(message);
  };
  const warnings = new WarningBudget((line) => say(`warning: ${line}`));
  for (const path of paths) {
    try {
      for await (const event of readArgument(path, { ...options, onWarning })) {
        if (event.kind === "start" && format.start) await output.write(format.start(event.file));
        if (event.kind !== "records") continue;
        const { file, batch, firstNumber } = event;
        const onProblems: OnProblems = (record, index) => {
          const place = { ...file.place, record: firstNumber + index, offset: batch.offsets[index] };
          warnings.add(describeProblems(record, file.named?.layout, place));
        };
        for (const piece of format.write(file, batch, onProblems)) await output.write(piece);
      }
    } catch (error) {
      if (isAllOrNothing || !(error instanceof DataError)) throw error;
      // One bad file does not hold back the others.
      say(`error: ${error.message}`);
      process.exitCode = 1;
    } finally {
      if (format.flush) await output.write(format.flush());
      await output.finish();
    }
  }
  for (const piece of format.finish?.() ?? []) await output.write(piece);
  await output.finish();
  warnings.finish();
  if (warnings.records > 0) process.exitCode = 1;
}
