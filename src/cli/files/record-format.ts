import type { RecordBatch } from "../../codec/batch.js";
import type { OnProblems } from "../../codec/output/json-lines.js";
import type { LogicalFile } from "../../reader/read.js";

/** An output format. A piece must stay unchanged until the one after next is asked for. */
export interface RecordFormat {
  start?(file: LogicalFile): Buffer;
  write(file: LogicalFile, batch: RecordBatch, onProblems: OnProblems): Iterable<Uint8Array>;
  flush?(): Buffer;
  /** What follows the last record of the last file. */
  finish?(): Iterable<Uint8Array>;
}
