/** Standard output, or the file that `--output` names. */
import type { BigIntStats } from "node:fs";
import { fstatSync, statSync } from "node:fs";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { isatty } from "node:tty";
import { OverlappedWriter } from "../delivery/folder/overlapped-writer.js";
import { UsageError } from "../errors.js";
import { printable } from "./terminal.js";

const STDIN = 0;
const STDOUT = 1;
const GATHER_BYTES = 256 * 1024;

type Pieces = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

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

export function writeOutput(pieces: Pieces): Promise<void> {
  return pour(pieces, standardOutput());
}

/**
 * For a command with `--output`. `inputs` are the files that it reads, with `-` for standard input: none is written over.
 * A file appears under its name only when it is whole, so a failure leaves nothing that could be taken for one.
 */
export function writeData(
  pieces: Pieces,
  path: string | undefined,
  inputs: readonly (string | undefined)[],
): Promise<void> {
  return withOutput(path, inputs, (fd) => pourData(pieces, fd));
}

/** As `writeData`, for a caller that does its own writing. */
export async function withOutput(
  path: string = "-",
  inputs: readonly (string | undefined)[],
  write: (fd: number) => Promise<void>,
): Promise<void> {
  refuseToReplace(path, inputs);
  if (path === "-") return write(STDOUT);
  const existing = await stat(path).catch(() => undefined);
  const direct = existing !== undefined && !existing.isFile();
  const target = existing && !direct ? await realpath(path) : path;
  const part = direct ? path : join(dirname(target), `.${basename(target)}.${process.pid}.part`);
  const file = await open(part, "w", 0o640);
  try {
    await write(file.fd);
    if (!direct) await rename(part, target);
  } catch (error) {
    if (!direct) await rm(part, { force: true });
    throw error;
  } finally {
    await file.close();
  }
}

/** A file is known by its device and number, whichever link, spelling or redirection leads to it. */
function refuseToReplace(path: string, inputs: readonly (string | undefined)[]): void {
  const output = fileAt(path, STDOUT);
  if (!output?.isFile()) return;
  for (const name of inputs.filter((each) => each !== undefined)) {
    const input = fileAt(name, STDIN);
    if (input?.dev === output.dev && input.ino === output.ino)
      throw new UsageError(
        `The output is the same file as ${name === "-" ? "standard input" : name}, which this command reads. Give --output another name.`,
      );
  }
}

function fileAt(path: string, standard: number): BigIntStats | undefined {
  try {
    return path === "-" ? fstatSync(standard, { bigint: true }) : statSync(path, { bigint: true });
  } catch {
    // Opening it gives the reason.
    return undefined;
  }
}

function pourData(pieces: Pieces, fd: number): Promise<void> {
  return pour(isatty(fd) ? onlyText(pieces) : pieces, new OverlappedWriter(fd));
}

/** The bytes are judged, and not the format's name: `lines` can be EBCDIC, and an item in quarantine can be anything. */
async function* onlyText(pieces: Pieces): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder();
  for await (const piece of pieces) {
    if (/[^\P{Cc}\t\n\r]|\ufffd/u.test(decoder.decode(piece, { stream: true })))
      throw new UsageError("The output is binary, which would garble the terminal. Give --output FILE, or a pipe.");
    yield piece;
  }
}

async function pour(pieces: Pieces, output: OverlappedWriter): Promise<void> {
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
