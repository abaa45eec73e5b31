/** Standard output, or the file that `--output` names. */
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { OverlappedWriter } from "../delivery/overlapped-writer.js";
import { printable } from "./terminal.js";

const STDOUT = 1;
const GATHER_BYTES = 256 * 1024;

export function standardOutput(): OverlappedWriter {
  return new OverlappedWriter(STDOUT);
}

export function print(text: string): Promise<void> {
  return writeOutput([Buffer.from(text.endsWith("\n") || text === "" ? text : `${text}\n`)]);
}

export function printJsonLines(values: readonly unknown[]): Promise<void> {
  return print(values.map((value) => `${JSON.stringify(value)}\n`).join(""));
}

/** Rows as aligned columns. */
export function table(rows: readonly (readonly (string | number | null | undefined)[])[], indent: string = ""): string {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell ?? ""))));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach(({ length }, column) => (widths[column] = Math.max(widths[column] ?? 0, length)));
  return cells
    .map((row) => `${indent}${row.map((cell, column) => cell.padEnd(widths[column]!)).join("  ")}`.trimEnd() + "\n")
    .join("");
}

/** A file appears under its name only when it is whole, so a failure leaves nothing that could be taken for one. */
export async function writeOutput(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  path?: string,
): Promise<void> {
  if (path === undefined || path === "-") return pour(pieces, standardOutput());
  const existing = await stat(path).catch(() => undefined);
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? await realpath(path) : path;
  const part = direct ? path : join(dirname(target), `.${basename(target)}.${process.pid}.part`);
  const file = await open(part, "w", 0o640);
  try {
    await pour(pieces, new OverlappedWriter(file.fd));
    if (!direct) await rename(part, target);
  } catch (error) {
    if (!direct) await rm(part, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

async function pour(pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>, output: OverlappedWriter): Promise<void> {
  let gathered: Uint8Array[] = [];
  let size = 0;
  const flush = async (): Promise<void> => {
    await output.write(gathered.length === 1 ? gathered[0]! : Buffer.concat(gathered));
    [gathered, size] = [[], 0];
  };
  try {
    for await (const piece of pieces) {
      gathered.push(piece);
      if ((size += piece.length) >= GATHER_BYTES / 2) await flush();
    }
    await flush();
  } finally {
    await output.finish();
  }
}
