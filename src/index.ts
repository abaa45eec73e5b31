/** The library. Whatever is exported here keeps working in every later release. */
import { recordsOf } from "./codec/batch.js";
import * as fields from "./codec/fields.js";
import type { AnyRecord, Layout, RecordOf, UnknownRecord } from "./codec/layout.js";
import type { Handler } from "./delivery/in-process.js";
import type { EncodeOptions } from "./outbound/encode.js";
import { encoderFor, plainInput } from "./outbound/encode.js";
import { inputFunction } from "./outbound/functions.js";
import type { InputOf, Inputs } from "./outbound/typed.js";
import { readProved } from "./reader/input.js";
import type { ReadOptions } from "./reader/options.js";
import { readInput } from "./reader/read.js";
import { deblocked, decodedRecords } from "./reader/records.js";
import type { ComputedHandlers, DeliveredRecord, DtcRecord, Handlers } from "./service/library/given.js";
import type { Service, ServiceOptions as Options } from "./service/library/service.js";

export type { ReadOptions } from "./reader/options.js";
export type { Layout, Problem, RecordOf, UnknownRecord } from "./codec/layout.js";
export { defineLayout, record } from "./codec/layout.js";
export type { PgpKey } from "./blocking/wrappers/hints.js";
export type { CopybookOptions } from "./copybook/index.js";
export { loadCopybook, parseCopybook } from "./copybook/index.js";
export { DataError, UnavailableError, UsageError } from "./errors.js";
export type { Report } from "./outbound/batch.js";
export type { EncodeOptions } from "./outbound/encode.js";
export { InputError } from "./outbound/faults.js";
export type { FileEnd } from "./delivery/feed/parcel.js";
export type { DeliveredRecord, DtcRecord } from "./service/library/given.js";
export type { Service } from "./service/library/service.js";

const { binary, code, constant, count, cusip, date, decimal, flags, hex, id, packed, repeat, signed, text, time } =
  fields;
/** The kinds of field, for `defineLayout`. */
export const field = {
  binary,
  code,
  constant,
  count,
  cusip,
  date,
  decimal,
  flags,
  hex,
  id,
  packed,
  repeat,
  signed,
  text,
  time,
};

export type ServiceOptions = Options<readonly Handler<DeliveredRecord>[]>;

/** A readable stream, or any other series of byte chunks. A chunk must not be changed once it has been given. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

type WithLayout<L extends Layout> = ReadOptions & { readonly layout: L };

/** A file's records. The file is proved first, so a damaged one throws a `DataError` before it yields any. */
export function decodeFile<L extends Layout>(
  path: string,
  options: WithLayout<L>,
): AsyncIterable<RecordOf<L> | UnknownRecord>;
export function decodeFile(path: string, options?: ReadOptions): AsyncIterable<DtcRecord>;
export function decodeFile(path: string, options: ReadOptions = {}): AsyncIterable<AnyRecord> {
  return decodedRecords(readProved(path, { ...options, purpose: "decode", transient: true }));
}

/** Records as their bytes arrive. A file's counts are proved only at its end, so act on none until the loop has ended. */
export function decodeStream<L extends Layout>(
  source: ByteSource,
  options: WithLayout<L>,
): AsyncIterable<RecordOf<L> | UnknownRecord>;
export function decodeStream(source: ByteSource, options?: ReadOptions): AsyncIterable<DtcRecord>;
export function decodeStream(source: ByteSource, options: ReadOptions = {}): AsyncIterable<AnyRecord> {
  return decodedRecords(readInput(chunksOf(source), undefined, { ...options, purpose: "decode" }));
}

/** The logical records of any mainframe file or tape. Of a DTC file: its data records, and with `header` the others too. */
export async function* deblock(
  source: string | ByteSource,
  options: ReadOptions & { readonly header?: boolean } = {},
): AsyncIterable<Buffer> {
  const how = { ...options, purpose: "deblock" } as const;
  const events = typeof source === "string" ? readProved(source, how) : readInput(chunksOf(source), undefined, how);
  for await (const { batch } of deblocked(events, options.header ?? false)) yield* recordsOf(batch);
}

/** Checks records and builds DTC input from them. It throws an `InputError` that lists every fault. */
export function encode<Name extends keyof Inputs>(
  name: Name,
  records: Iterable<Inputs[Name]>,
  options: EncodeOptions,
): Buffer;
export function encode<L extends Layout>(
  layout: L,
  records: Iterable<InputOf<L>>,
  options?: Pick<EncodeOptions, "format" | "encoding" | "dates" | "waive" | "onChecked">,
): Buffer;
export function encode(what: string | Layout, records: Iterable<unknown>, options?: Partial<EncodeOptions>): Buffer {
  const encoder = encoderFor(typeof what === "string" ? inputFunction(what) : plainInput(what), options ?? {});
  let row = 0;
  for (const each of records) encoder.batch.addRecord(++row, each);
  return Buffer.concat([...encoder.finish()]);
}

/** Opens the journal. Database drivers are loaded only now. */
export function openService(options: Options<ComputedHandlers>): Promise<Service>;
export function openService<
  const Functions extends readonly unknown[],
  const Events extends readonly unknown[],
  const Redacts extends readonly unknown[],
>(options: Options<Handlers<Functions, Events, Redacts>>): Promise<Service>;
export function openService(options?: ServiceOptions): Promise<Service>;
export async function openService(options: Options<unknown> = {}): Promise<Service> {
  return (await import("./service/library/service.js")).openService(options as ServiceOptions);
}

/** A whole file in one buffer is a likely thing to be given. */
function chunksOf(source: ByteSource | Uint8Array): ByteSource {
  return source instanceof Uint8Array ? [source] : source;
}
