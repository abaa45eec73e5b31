/** Any input as a series of data sets. */
import { DataError, locate } from "../errors.js";
import type { Cursor } from "./cursor.js";
import type { DataSet, Sample } from "./data-set.js";
import { DiskDataSet } from "./data-set.js";
import { variableTrials } from "./detect.js";
import { AwsReader, walkChunks } from "./tape/chunks.js";
import { tapeDataSets } from "./tape/data-sets.js";
import type { TapeReader } from "./tape/reader.js";
import { SimhReader, looksLikeSimh } from "./tape/simh.js";
import type { Part } from "./unwrap.js";
import { Unwrapper } from "./unwrap.js";
import { foreignForm } from "./wrappers/foreign.js";
import type { WrapperHints } from "./wrappers/hints.js";
import { isFramedByHand } from "./wrappers/hints.js";
import { looksLikeRecordMarks } from "./wrappers/record-marks.js";

export type { ContainerHints } from "./wrappers/hints.js";

/** What it says is known in full only once the data sets have been read. */
export interface Container {
  /** What was taken off, outermost first. */
  readonly wrappers: readonly string[];
  kind(): "disk" | TapeReader["kind"] | undefined;
  /** Each must be finished with before the next is asked for. */
  readonly dataSets: AsyncIterable<DataSet>;
}

export function openContainer(input: Cursor, hints: WrapperHints): Promise<Container> {
  const unwrapper = new Unwrapper(input, hints);
  const wanted = hints.dataset;
  let count = 0;
  let opened = false;
  let lastTape: TapeReader | undefined;

  async function* dataSetsOf(part: Part): AsyncGenerator<DataSet, void, void> {
    const { cursor, place, label } = part;
    const disk = new DiskDataSet(cursor, count + 1, place, label);
    const sample = await disk.sample();
    const foreign = foreignForm(sample, hints);
    if (foreign && (wanted ?? disk.number) === disk.number) {
      const advice = place.member === undefined ? "" : " To read another member alone, give --dataset N.";
      throw new DataError(`this is ${foreign}.${advice}`, { offset: 0 });
    }
    opened = true;
    const tape = label ? undefined : tapeOf(part, sample, hints);
    lastTape = tape ?? lastTape;
    if (tape) return yield* tapeDataSets(tape, disk.number, place);
    if (label || !looksLikeRecordMarks(sample, hints)) return yield disk;
    const records = await unwrapper.withoutRecordMarks(part);
    yield new DiskDataSet(records.cursor, disk.number, place, records.label);
  }

  async function* dataSets(): AsyncGenerator<DataSet, void, void> {
    // The parts after the one that is wanted are still gone through, since a wrapper's checks come at its end.
    for await (const part of unwrapper.parts()) {
      if (count === wanted) continue;
      try {
        for await (const dataSet of dataSetsOf(part)) {
          count++;
          if ((wanted ?? count) === count) yield dataSet;
          if (count === wanted) break;
        }
      } catch (error) {
        throw locate(error, part.place);
      }
    }
    if (wanted !== undefined && count < wanted)
      throw new DataError(`there is no data set ${wanted}: the last is ${count}.`);
  }

  return Promise.resolve({
    wrappers: unwrapper.wrappers,
    kind: () => lastTape?.kind ?? (opened ? "disk" : undefined),
    dataSets: dataSets(),
  });
}

function tapeOf({ cursor, onExpanded }: Part, sample: Sample, hints: WrapperHints): TapeReader | undefined {
  if (hints.container === "disk") return undefined;
  const stated = hints.container === "tape";
  const { links, sound } = walkChunks(sample.bytes, sample.complete);
  if (links > 1) return new AwsReader(cursor, onExpanded);
  if ((stated || !isFramedByHand(hints)) && looksLikeSimh(sample)) return new SimhReader(cursor);
  // One good chunk header can be chance. It is taken for a cut tape only if it has the usual flags and nothing else fits.
  const isCutTape = (): boolean =>
    links === 1 &&
    (sound || (sample.bytes[5] === 0 && (sample.bytes[4]! & 0xfc) === 0xa0)) &&
    !variableTrials(sample, {}).some(({ fault }) => !fault);
  return stated || isCutTape() ? new AwsReader(cursor, onExpanded) : undefined;
}
