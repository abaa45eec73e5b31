import type { RecordBatch } from "../../codec/batch.js";
import { recordsOf } from "../../codec/batch.js";
import type { CodePage } from "../../codec/code-page.js";
import { deblocked } from "../../reader/records.js";
import { writeData } from "../output.js";
import { readArgument } from "../read-argument.js";
import type { ReadFlags } from "../read-flags.js";
import { readOptionsWithLayout } from "../read-flags.js";

interface Flags extends ReadFlags {
  readonly format: keyof typeof FORMATS;
  readonly header: "yes" | "no";
  readonly plain?: boolean;
  readonly output?: string;
}

function lines(batch: RecordBatch, line: (record: Buffer) => string): Buffer {
  return Buffer.from(
    recordsOf(batch)
      .map((record) => `${line(record)}\n`)
      .join(""),
  );
}

const FORMATS = {
  raw: (batch: RecordBatch): Buffer => batch.bytes,
  hex: (batch: RecordBatch): Buffer => lines(batch, (record) => record.toString("hex")),
  // Packed data can decode to line ends and terminal controls, which would break one record a line.
  text: (batch: RecordBatch, page: CodePage): Buffer =>
    lines(batch, (record) => page.decode(record).replace(/[^\P{Cc}\t]/gu, ".")),
};

export async function deblock(path: string, flags: Flags): Promise<void> {
  const events = readArgument(path, {
    ...(await readOptionsWithLayout(flags)),
    purpose: flags.plain ? "plain" : "deblock",
  });
  async function* pieces(): AsyncGenerator<Buffer> {
    for await (const { batch, page } of deblocked(events, flags.header === "yes"))
      yield FORMATS[flags.format](batch, page);
  }
  await writeData(pieces(), flags.output, [path, flags.copybook].flat());
}
