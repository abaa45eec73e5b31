/** How a file in the `1TRANS` envelope is laid out. Its header gives no record length, but is padded to it. */
import { detectFraming, isLines } from "../../blocking/detect.js";
import type { Framing } from "../../blocking/framing.js";
import { MAX_RECORD_BYTES } from "../../blocking/limits.js";
import { findLineEnd } from "../../blocking/lines.js";
import { widthOf } from "../../blocking/margins.js";
import type { Shape } from "../../ccfdtfdb/assemble.js";
import { eachRecord, withinMargins } from "../../ccfdtfdb/assemble.js";
import { SHORT_HEADER_BYTES, trailerCount } from "../../ccfdtfdb/autoroute.js";
import { envelopeTest } from "../../ccfdtfdb/headers.js";
import type { Plan } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import { binarySpans } from "../../codec/layout.js";
import { guideLengths } from "../leaves.js";
import { marginsOf } from "../options.js";
import type { Evidence } from "./headed.js";

/** Where the header's count ends. A line may have lost all that follows. */
const COUNT_END = 73;

export function planAutoRoute(evidence: Evidence, variable: Framing | undefined): Plan {
  const { hints, page, header, named } = evidence;
  const framing = variable ?? bareFraming(evidence);
  const margins = hints.margins ?? marginsOf(named?.layout.reading);
  const known = Math.max(hints.lrecl ?? 0, ...guideLengths(named).map((length) => length + widthOf(margins)));
  const recordLength = framing.kind === "fixed" ? framing.lrecl : known;
  const whole: Shape = framing.kind === "lines" && known > 0 ? paddedTo(known, page) : { kind: "as-is" };
  const shape = withinMargins(whole, margins);
  return { framing, shape, page, named, header: { ...header, fields: { ...header.fields, recordLength } } };
}

/** A line gets back the spaces that were cut from it. It may be longer than the layout, since DTC lengthens records. */
function paddedTo(length: number, page: CodePage): Shape {
  return eachRecord({ kind: "as-is" }, (line) =>
    page.isPadding(line, 0, line.length)
      ? undefined
      : Buffer.concat([line, Buffer.alloc(Math.max(0, length - line.length), page.space)]),
  );
}

function bareFraming(evidence: Evidence): Framing {
  const { sample, hints, page, header, named } = evidence;
  const end = findLineEnd(sample.bytes, COUNT_END, MAX_RECORD_BYTES, page);
  if (end && page.isPadding(sample.bytes, header.size, end.at) && (!hints.recfm || isLines(hints))) {
    const opaque = named && binarySpans(named.layout);
    return { kind: "lines", terminator: end.terminator, opaque, isText: envelopeTest(header, page) };
  }
  const asked = hints.lrecl !== undefined || hints.recfm === "U" ? detectFraming(sample, hints, page) : undefined;
  return asked ?? { kind: "fixed", lrecl: stride(evidence) };
}

/** The padding ends where the first record starts, or later if that starts with spaces. The counts say which. */
function stride({ sample: { bytes, complete }, page, header, named }: Evidence): number {
  let most = Math.min(header.size, bytes.length);
  while (most < Math.min(bytes.length, MAX_RECORD_BYTES) && page.isPadding(bytes, most, most + 1)) most++;
  const records = header.fields.recordCount + 1;
  // No record is all spaces, so the first starts within its own length of the padding's end.
  const least = Math.max(SHORT_HEADER_BYTES, Math.floor(most / 2) + 1);
  const lengths = Array.from({ length: Math.max(0, most - least + 1) }, (_, less) => most - less);
  const hasTrailer = (length: number): boolean =>
    trailerCount(bytes, records * length, Math.min(bytes.length, (records + 1) * length), page) !== undefined;
  if (complete && bytes.length % most === 0) return most;
  return (
    lengths.find(hasTrailer) ??
    lengths.find((length) => guideLengths(named).includes(length)) ??
    lengths.find((length) => complete && records * length === bytes.length) ??
    most
  );
}
