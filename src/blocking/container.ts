import { DataError } from "../errors.js";
import type { Cursor } from "./cursor.js";
import type { DataSet } from "./data-set.js";
import { DiskDataSet } from "./data-set.js";
import { variableTrials } from "./detect.js";
import { tapeDataSets } from "./tape.js";
import { TapeReader, walkChunks } from "./tape-chunks.js";
import { unwrap } from "./unwrap.js";

export interface ContainerHints {
  readonly container?: "tape" | "disk";
  /** The one data set to read, from 1. */
  readonly dataset?: number;
}

export interface Container {
  readonly wrappers: readonly string[];
  /** Known in full only once the data sets have been read, since any block may be the first compressed one. */
  kind(): "disk" | "aws" | "het";
  /** Each must be finished with before the next is asked for. */
  readonly dataSets: AsyncIterable<DataSet>;
}

export async function openContainer(input: Cursor, hints: ContainerHints): Promise<Container> {
  const { cursor, wrappers } = await unwrap(input);
  const disk = new DiskDataSet(cursor);
  const sample = await disk.sample();
  const { links, sound } = walkChunks(sample.bytes, sample.complete);
  // One good chunk header can be chance. It is taken for a cut tape only if it has the usual flags and nothing else fits.
  const isTape = (): boolean =>
    links > 1 ||
    (links === 1 &&
      (sound || (sample.bytes[5] === 0 && (sample.bytes[4]! & 0xfc) === 0xa0)) &&
      !variableTrials(sample, {}).some(({ fault }) => !fault));
  const tape = (hints.container ? hints.container === "tape" : isTape()) ? new TapeReader(cursor) : undefined;
  return {
    wrappers,
    kind: () => (!tape ? "disk" : tape.compressed ? "het" : "aws"),
    dataSets: select(tape ? tapeDataSets(tape) : [disk], hints.dataset),
  };
}

async function* select(all: AsyncIterable<DataSet> | DataSet[], wanted: number | undefined): AsyncGenerator<DataSet> {
  let count = 0;
  for await (const dataSet of all) {
    count++;
    if (wanted === undefined || wanted === count) yield dataSet;
    if (wanted === count) return;
  }
  if (count === 0) throw new DataError("the tape is blank: it has tape marks and no data.");
  if (wanted !== undefined) throw new DataError(`there is no data set ${wanted}: the last is ${count}.`);
}
