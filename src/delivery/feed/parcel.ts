/** Records from one entry of the journal, decoded on the way out. */
import type { RecordBatch } from "../../codec/batch.js";
import type { Decoder } from "../../codec/decode.js";
import type { AnyRecord } from "../../codec/layout.js";
import type { JsonLinesWriter, OnProblems, Stamp } from "../../codec/output/json-lines.js";
import type { Prefix } from "../../messages/prefix.js";
import type { Region } from "../../recovery/region.js";

export interface FileSource {
  readonly name: string;
  readonly region: Region;
  readonly file: string;
  readonly creationDate: string | null;
  /** As the file's header gives it. */
  readonly loadTime: string | null;
  /** Of the whole file, before any filter. */
  readonly recordCount: number;
}

export interface MessageSource {
  readonly controlNumber?: string | null | undefined;
  readonly messageId?: string | null | undefined;
}

/** A record's `source`, less its `recordNumber`. */
export type Source = Pick<FileSource, "name" | "region"> & Partial<FileSource & MessageSource & Prefix>;

export interface DtcFile {
  /** Each of its records has this id, a dash and its number. */
  readonly id: string;
  readonly function: string;
  readonly source: FileSource;
  readonly receivedAt: string;
}

export interface Provenance {
  readonly source: Source;
  readonly receivedAt: string;
  /** A message's id. In a file, what stands before each record's number. */
  readonly id: string;
  /** The first record's number in its file, from 1. A message has none. */
  readonly firstNumber?: number;
}

/**
 * Records that share a decoder, or one that no layout describes. The bytes are not redacted: a record for which
 * `decoder.plainTypeOf` gives -1, or that has a problem, must be read by `decoder.decode`, and told to `onProblems`.
 */
export type Run = Provenance &
  (
    | { readonly decoder: Decoder; readonly batch: RecordBatch; readonly onProblems: OnProblems }
    | { readonly record: AnyRecord }
  );

/** Its place in a file. A reader with `fileEvents` is told of each start and each end, by an empty parcel if need be. */
export interface FilePart extends DtcFile {
  readonly starts: boolean;
  readonly ends: boolean;
}

export interface FileEnd {
  event: "fileEnd";
  function: string;
  id: string;
  source: FileSource;
}

export class Parcel {
  /** How many records it gives the consumer. */
  readonly count: number;

  constructor(
    readonly runs: readonly Run[],
    /** Messages have none. */
    readonly file?: FilePart,
    /** What follows its records, for a consumer that has asked. */
    readonly event?: FileEnd,
  ) {
    this.count = countOf(runs);
  }

  /** Adds the records and the event to the writer, and yields each piece of JSON Lines that fills. */
  *lines(writer: JsonLinesWriter): Generator<Buffer> {
    for (const run of this.runs) {
      if ("decoder" in run) yield* writer.write(run.decoder, run.batch, run.onProblems, stampOf(run));
      else yield* writer.writeObject({ ...run.record, ...addedKeys(run, 0) });
    }
    if (this.event) yield* writer.writeObject(this.event);
  }
}

export function countOf(runs: readonly Run[]): number {
  return runs.reduce((count, run) => count + ("batch" in run ? run.batch.ends.length : 1), 0);
}

export function endOf({ function: name, id, source }: DtcFile): FileEnd {
  return { event: "fileEnd", function: name, id, source };
}

/** What delivery adds to the record at an index of its run. */
export function addedKeys(
  { source, receivedAt, id, firstNumber }: Provenance,
  index: number,
): { source: Source & { recordNumber?: number }; receivedAt: string; id: string } {
  if (firstNumber === undefined) return { source, receivedAt, id };
  const recordNumber = firstNumber + index;
  return { source: { ...source, recordNumber }, receivedAt, id: id + recordNumber };
}

/** `addedKeys` as JSON, cut where the numbers go. */
export function stampOf({ source, receivedAt, id, firstNumber }: Provenance): Stamp {
  const head = `,"source":${JSON.stringify(source).slice(0, -1)}`;
  const tail = `},${JSON.stringify({ receivedAt, id }).slice(1, -2)}`;
  if (firstNumber === undefined) return { text: Buffer.from(head + tail) };
  return { text: Buffer.from(`${head},"recordNumber":`), firstNumber, between: Buffer.from(tail) };
}
