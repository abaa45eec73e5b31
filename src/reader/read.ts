/** Any input, from its first byte to its last, as a series of files and their records. */
import type { Container } from "../blocking/container.js";
import { openContainer } from "../blocking/container.js";
import type { Chunks } from "../blocking/cursor.js";
import { Cursor, boundedChunks } from "../blocking/cursor.js";
import type { DataSet } from "../blocking/data-set.js";
import { deblockerFor } from "../blocking/deblocker.js";
import type { Emit, Framing } from "../blocking/framing.js";
import { narrow } from "../blocking/narrow.js";
import { FileReader } from "../ccfdtfdb/file-reader.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import type { PlacedBatch } from "../codec/batch.js";
import { isUnicode } from "../codec/code-page.js";
import type { Decoder } from "../codec/decode.js";
import type { Place } from "../errors.js";
import { locate } from "../errors.js";
import { decoderFor } from "../messages/decoders.js";
import { RECORDS_JUDGED, checkFit, checkLength } from "./fit.js";
import type { PlanOptions } from "./options.js";
import { checkReadOptions } from "./options.js";
import { planFirst, planNext } from "./planner.js";
import { ZeroWatch, blameZeros } from "./unfinished.js";

export interface LogicalFile extends Plan {
  readonly dataSet: DataSet;
  /** The input's name, and the data set if it is on a tape. */
  readonly place: Place;
  /** Present whenever the purpose is to decode. */
  readonly decoder: Decoder | undefined;
}

/** A file's records come before its proof does. They may be acted on only once its `end` has come. */
export type ReadEvent =
  | { readonly kind: "container"; readonly container: Container }
  | { readonly kind: "dataSet"; readonly dataSet: DataSet }
  | { readonly kind: "planned"; readonly file: LogicalFile }
  | { readonly kind: "start"; readonly file: LogicalFile; readonly headerBytes: Buffer | undefined }
  | { readonly kind: "records"; readonly file: LogicalFile; readonly batch: PlacedBatch; readonly firstNumber: number }
  | {
      readonly kind: "end";
      readonly file: LogicalFile;
      readonly count: number;
      readonly trailerBytes: Buffer | undefined;
    };

const BATCH_BYTES = 192 * 1024;
const BATCH_RECORDS = 8192;

export async function* readInput(
  chunks: Chunks,
  name: string | undefined,
  options: PlanOptions,
): AsyncGenerator<ReadEvent> {
  checkReadOptions(options);
  const cursor = new Cursor(boundedChunks(chunks));
  try {
    const container = await openContainer(cursor, options);
    yield { kind: "container", container };
    for await (const dataSet of container.dataSets) {
      yield { kind: "dataSet", dataSet };
      yield* readDataSet(dataSet, name, options);
    }
  } catch (error) {
    throw locate(error, { file: name });
  } finally {
    await cursor.close();
  }
}

async function* readDataSet(
  dataSet: DataSet,
  name: string | undefined,
  options: PlanOptions,
): AsyncGenerator<ReadEvent> {
  let isPlanned = false;
  try {
    let plan = await planFirst(dataSet, options);
    isPlanned = true;
    while (plan) {
      const place = { file: name, dataSet: dataSet.place.dataSet };
      const decoder = plan.named && decoderFor(plan.named, plan.page);
      const resume = yield* readFile({ ...plan, dataSet, place, decoder }, options);
      plan = await planNext(dataSet, options, resume, plan);
    }
  } catch (error) {
    throw locate(isPlanned ? error : blameZeros(error, dataSet.window, false), {
      ...dataSet.place,
      offset: dataSet.window.offset,
    });
  }
}

async function* readFile(file: LogicalFile, options: PlanOptions): AsyncGenerator<ReadEvent, Framing | undefined> {
  const { dataSet, named, decoder } = file;
  yield { kind: "planned", file };
  const judged = options.purpose === "decode" && named && decoder;
  if (judged) checkLength(file, named);
  const deblocker = deblockerFor(file.framing);
  const reader = new FileReader(file);
  const { out } = reader;
  const narrowed =
    judged && file.framing.kind === "variable" && isUnicode(options.encoding ?? "")
      ? narrowing(reader.take)
      : reader.take;
  const zeros = options.keepNullRecords ? undefined : new ZeroWatch(file, options.lrecl !== undefined);
  const take = zeros?.watching(narrowed) ?? narrowed;
  let started = false;
  for (;;) {
    const { window } = dataSet;
    try {
      dataSet.consume(deblocker.read(window, take));
      if (window.edge === "end" || reader.done) zeros?.finish();
      if (window.edge === "end" && !reader.done) reader.finish();
    } catch (error) {
      throw locate(blameZeros(reader.explain(error), window, file.framing.kind === "lines"), { record: out.total + 1 });
    }
    const full = (out.size >= BATCH_BYTES || out.held >= BATCH_RECORDS) && out.total >= RECORDS_JUDGED;
    if (full || reader.done) {
      const firstNumber = out.total - out.held + 1;
      const batch = out.take();
      if (!started && judged) checkFit(file, decoder, batch);
      if (!started) yield { kind: "start", file, headerBytes: reader.headerBytes };
      started = true;
      out.discarding = options.proofOnly === true;
      if (batch.ends.length > 0) yield { kind: "records", file, batch, firstNumber };
    }
    if (reader.done) break;
    if (!dataSet.advanceInHand?.()) await dataSet.advance();
  }
  yield { kind: "end", file, count: out.total, trailerBytes: reader.trailerBytes };
  return deblocker.remainder?.();
}

/** Descriptors count bytes, so UTF-8 behind them is narrowed a record at a time. */
function narrowing(take: Emit): Emit {
  return (bytes, start, end, offset) => {
    const record = narrow(bytes.subarray(start, end), offset);
    return take(record, 0, record.length, offset);
  };
}
