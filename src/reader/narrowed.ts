import type { DataSet, Sample } from "../blocking/data-set.js";
import { isUnicode } from "../codec/code-page.js";
import type { ReadOptions } from "./options.js";

const wide = new WeakSet<DataSet>();

/** From here on the data set is read as one byte for each character, if it is UTF-8 and positions count characters. */
export async function narrowed(dataSet: DataSet, { encoding, positions }: ReadOptions): Promise<Sample> {
  if (positions !== "bytes" && (encoding === undefined || isUnicode(encoding)))
    dataSet.narrow?.(encoding !== undefined, () => wide.add(dataSet));
  return dataSet.sample();
}

/** Whether a character of more than one byte has been narrowed so far. */
export function hasNarrowed(dataSet: DataSet): boolean {
  return wide.has(dataSet);
}
