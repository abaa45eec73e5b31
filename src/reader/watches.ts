/** What looks at every record on its way from the deblocker, since a sample shows only a file's start. */
import type { DataSet } from "../blocking/data-set.js";
import type { Emit, Window } from "../blocking/framing.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import { isUnicode } from "../codec/code-page.js";
import type { Decoder } from "../codec/decode.js";
import { hasNarrowed } from "./narrowed.js";
import type { PlanOptions } from "./options.js";
import { PositionWatch, countingBytes, narrowing } from "./utf8-positions.js";
import { ZeroWatch } from "./zero-watch.js";

interface Watch {
  /** What the deblocker is to be given for this window. */
  watching(take: Emit, window: Window): Emit;
  /** Called when the file's last record has come. */
  finish?(): void;
}

type Watched = Plan & { readonly dataSet: DataSet; readonly decoder: Decoder | undefined };

/** The last sees each record first. `total` says how many have been read. */
export function watchesOf(file: Watched, options: PlanOptions, total: () => number): Watch[] {
  const keepsNulls = options.keepNullRecords ?? file.named?.layout.reading?.keepNullRecords;
  const zeros = keepsNulls ? undefined : new ZeroWatch(file, options.lrecl !== undefined, total, options.onWarning);
  return [positionsOf(file, options, total), zeros].filter((watch) => watch !== undefined);
}

/** Sees that the fields of UTF-8 text come to lie at the layout's positions. */
function positionsOf(
  { framing, page, named, header, dataSet, decoder }: Watched,
  options: PlanOptions,
  total: () => number,
): Watch | undefined {
  const { encoding, positions } = options;
  if (!decoder || page.ebcdic || (encoding !== undefined && !isUnicode(encoding))) return undefined;
  const changesBytes = options.purpose === "decode";
  if (positions === "bytes") return changesBytes ? { watching: countingBytes(decoder) } : undefined;
  if (framing.kind === "variable") return changesBytes && encoding !== undefined ? { watching: narrowing } : undefined;
  const isOpen = framing.kind === "lines" && positions === undefined && !named?.dtc && !header;
  return isOpen ? new PositionWatch(decoder, () => hasNarrowed(dataSet), total) : undefined;
}
