/** Any input, from its first byte to its last, as a series of files and their records. */
import type { Container } from "../blocking/container.js";
import { openContainer } from "../blocking/container.js";
import type { Chunks } from "../blocking/cursor.js";
import { Cursor, boundedChunks } from "../blocking/cursor.js";
import type { DataSet } from "../blocking/data-set.js";
import { deblockerFor } from "../blocking/deblocker.js";
import type { Framing } from "../blocking/framing.js";
import { skipping } from "../blocking/skip.js";
import { FileReader } from "../ccfdtfdb/file-reader.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import type { PlacedBatch } from "../codec/batch.js";
import type { Decoder } from "../codec/decode.js";
import type { Place } from "../errors.js";
import { describePlace, locate } from "../errors.js";
import { decoderFor } from "../messages/decoders.js";
import { Doubts } from "./doubts.js";
import { RECORDS_JUDGED, checkFit, checkLength } from "./fit.js";
import type { PlanOptions } from "./options.js";
import { givenLayout, hintsFor, settledOptions } from "./options.js";
import { planFirst, planNext } from "./planner.js";
import type { ReadBuffers } from "./read-buffers.js";
import { blameOuterZeros, blameZeros } from "./unfinished.js";
import { watchesOf } from "./watches.js";

export interface LogicalFile extends Plan {
  readonly dataSet: DataSet;
  /** The input's name, and the member or data set if it has several. */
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
  given: PlanOptions,
  buffers?: ReadBuffers,
): AsyncGenerator<ReadEvent, void> {
  const options = settledOptions(given);
  let latest: Uint8Array = Buffer.alloc(0);
  async function* watched(): AsyncGenerator<Uint8Array> {
    for await (const chunk of boundedChunks(chunks)) yield (latest = chunk);
  }
  const cursor = new Cursor(watched());
  let container: Container | undefined;
  try {
    container = await openContainer(cursor, options);
    yield { kind: "container", container };
    for await (const dataSet of container.dataSets) {
      yield { kind: "dataSet", dataSet };
      // A wrapper or a tape may hold on to bytes of its own.
      const reused = container.wrappers.length === 0 && container.kind() === "disk" ? buffers : undefined;
      yield* readDataSet(skipping(dataSet, options.skipStart ?? 0, options.skipEnd ?? 0), name, options, reused);
    }
  } catch (error) {
    throw locate(container ? blameOuterZeros(error, container, latest) : error, { file: name });
  } finally {
    await cursor.close();
  }
}

async function* readDataSet(
  dataSet: DataSet,
  name: string | undefined,
  given: PlanOptions,
  buffers: ReadBuffers | undefined,
): AsyncGenerator<ReadEvent> {
  const place = { file: name, member: dataSet.place.member, dataSet: dataSet.place.dataSet };
  const options = { ...given, onWarning: warningAt(place, given) };
  const hints = hintsFor(dataSet, options);
  try {
    let plan = await planFirst(dataSet, hints).catch((error: unknown) => {
      throw blameZeros(error, dataSet.window, { named: givenLayout(options) });
    });
    while (plan) {
      const decoder = plan.named && decoderFor(plan.named, plan.page);
      const resume = yield* readFile({ ...plan, dataSet, place, decoder }, options, buffers);
      plan = await planNext(dataSet, hints, resume, plan);
    }
  } catch (error) {
    throw locate(error, { ...dataSet.place, offset: dataSet.window.offset });
  }
}

async function* readFile(
  file: LogicalFile,
  options: PlanOptions,
  buffers: ReadBuffers | undefined,
): AsyncGenerator<ReadEvent, Framing | undefined> {
  const { dataSet, named, decoder, framing } = file;
  yield { kind: "planned", file };
  const judged = options.purpose === "decode" && named && decoder;
  if (judged) checkLength(file, named);
  const deblocker = deblockerFor(framing);
  const reader = new FileReader(file);
  const { out } = reader;
  const watches = watchesOf(file, options, () => out.total);
  const doubts = options.onWarning && decoder?.layout.copybook ? new Doubts(decoder, options.onWarning) : undefined;
  // Other framings and shapes keep parts of records from one window to the next.
  const holdsNothing = framing.kind === "fixed" && (file.shape.kind === "as-is" || file.shape.kind === "records");
  let started = false;
  for (;;) {
    const { window } = dataSet;
    try {
      const take = watches.reduce((inner, watch) => watch.watching(inner, window), reader.take);
      dataSet.consume(deblocker.read(window, take));
      if (window.edge === "end" || reader.done) for (const watch of watches) watch.finish?.();
      if (window.edge === "end" && !reader.done) reader.finish();
    } catch (error) {
      throw locate(reader.explain(blameZeros(error, window, file)), { record: out.total + 1 });
    }
    const full = (out.size >= BATCH_BYTES || out.held >= BATCH_RECORDS) && out.total >= RECORDS_JUDGED;
    if (full || reader.done) {
      const firstNumber = out.total - out.held + 1;
      const batch = out.take();
      if (!started && judged) checkFit(file, decoder, batch);
      if (!started) yield { kind: "start", file, headerBytes: reader.headerBytes };
      // The plan and the header refer to the file's first bytes.
      if (!started) buffers?.keep();
      started = true;
      out.discarding = options.proofOnly === true;
      if (batch.ends.length > 0) {
        doubts?.add(batch);
        yield { kind: "records", file, batch, firstNumber };
      }
    }
    if (reader.done) break;
    if (started && holdsNothing && out.size === 0) buffers?.reached(window.bytes);
    if (!dataSet.advanceInHand?.()) await dataSet.advance();
  }
  doubts?.finish();
  yield { kind: "end", file, count: out.total, trailerBytes: reader.trailerBytes };
  return deblocker.remainder?.();
}

function warningAt(place: Place, { onWarning, proofOnly }: PlanOptions): PlanOptions["onWarning"] {
  if (!onWarning || proofOnly) return undefined;
  const where = describePlace(place);
  return (message) => onWarning(where ? `${where}: ${message}` : message);
}
