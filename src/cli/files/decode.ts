import type { OnProblems } from "../../codec/json-lines.js";
import { JsonLinesWriter } from "../../codec/json-lines.js";
import { describeProblems } from "../../codec/problems.js";
import { DataError } from "../../errors.js";
import { WarningBudget } from "../../warnings.js";
import { standardOutput } from "../output.js";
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

export async function decode(paths: string[], flags: ReadFlags & { format: "jsonl" | "csv" }): Promise<void> {
  const options = { ...(await readOptionsWithLayout(flags)), purpose: "decode" } as const;
  const format =
    flags.format === "csv" ? await (await import("./decode-csv.js")).csvFormat(paths, options) : jsonLines();
  const said = new Set<string>();
  const onWarning = (message: string): void => {
    if (!said.has(message)) say(`warning: ${message}`);
    said.add(message);
  };
  const output = standardOutput();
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
      if (!(error instanceof DataError)) throw error;
      // One bad file does not hold back the others.
      say(`error: ${error.message}`);
      process.exitCode = 1;
    } finally {
      if (format.flush) await output.write(format.flush());
      await output.finish();
    }
  }
  warnings.finish();
  if (warnings.records > 0) process.exitCode = 1;
}
