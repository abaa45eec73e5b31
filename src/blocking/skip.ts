/** A data set without the bytes that stand before its first record and after its last. */
import { DataError } from "../errors.js";
import { Cursor } from "./cursor.js";
import type { DataSet } from "./data-set.js";
import { DiskDataSet } from "./data-set.js";

/** Offsets still count from the data set's own start. A tape's blocks are joined. */
export function skipping(whole: DataSet, start: number, end: number): DataSet {
  if (start + end === 0) return whole;
  const cursor = new Cursor(middleOf(new Cursor(bytesOf(whole)), start, end), whole.window.offset + start);
  const inherited = (["number", "label", "blockCount", "place"] as const).map((key) => [
    key,
    { get: () => whole[key] },
  ]);
  return Object.defineProperties(new DiskDataSet(cursor), Object.fromEntries(inherited) as PropertyDescriptorMap);
}

async function* bytesOf(dataSet: DataSet): AsyncGenerator<Buffer> {
  for (;;) {
    const { bytes, edge } = dataSet.window;
    dataSet.consume(bytes.length);
    yield bytes;
    if (edge === "end") return;
    await dataSet.advance();
  }
}

async function* middleOf(cursor: Cursor, start: number, end: number): AsyncGenerator<Buffer> {
  while (cursor.offset < start && (await cursor.fill(1)))
    cursor.consume(Math.min(cursor.bytes.length, start - cursor.offset));
  if (cursor.offset < start || !(await cursor.fill(end))) {
    const size = cursor.offset + cursor.bytes.length;
    throw new DataError(`it has ${size} bytes, and --skip-start and --skip-end pass over ${start + end}.`);
  }
  for (let more = true; more;) {
    more = await cursor.fill(end * 2 + 1);
    const piece = cursor.bytes.subarray(0, cursor.bytes.length - end);
    cursor.consume(piece.length);
    yield piece;
  }
}
