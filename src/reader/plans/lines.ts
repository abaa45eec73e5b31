/** Lines of a known layout, in which a line end may also be a byte of some field. */
import type { Sample } from "../../blocking/data-set.js";
import { isLitter } from "../../blocking/fixed.js";
import type { LineFraming } from "../../blocking/framing.js";
import { findLineEnd, placesOf, usualTerminator } from "../../blocking/lines.js";
import { widthOf } from "../../blocking/margins.js";
import { headerTest } from "../../ccfdtfdb/headers.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import type { Layout } from "../../codec/layout.js";
import { binarySpans } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { Rhythm, classOf } from "../weigh/rhythm.js";

const CR = 0x0d;
const LINES_LOOKED_AT = 200;

/** The byte that ends the first line, outside the places where the layout has binary data. */
export function firstLineEnd(
  { bytes }: Sample,
  page: CodePage,
  layout: Layout,
  longest: number,
  margin: number = 0,
): number | undefined {
  const first = Buffer.from(bytes.subarray(0, longest + 4));
  const spans = binarySpans(layout);
  for (const [start, end] of spans) first.subarray(margin + start, margin + end).fill(page.space);
  // One more than the record has room for a printer's column.
  const found = findLineEnd(first, 0, longest + 2, page)?.terminator;
  return found === undefined || spans.length > 0 ? found : usualTerminator(bytes, found, page);
}

/** How many lines of just this width the sample starts with, if it has no others. A line end may stand inside them. */
export function linesOfWidth({ bytes, complete }: Sample, terminator: number, width: number): Buffer[] {
  const stride = width + (terminator !== CR && bytes[width] === CR ? 2 : 1);
  const lines: Buffer[] = [];
  for (let at = 0; at + stride <= bytes.length && lines.length < LINES_LOOKED_AT; at += stride) {
    if (bytes[at + stride - 1] !== terminator || bytes[at + width] !== bytes[width]) return [];
    lines.push(bytes.subarray(at, at + width));
  }
  const rest = complete && lines.length < LINES_LOOKED_AT ? bytes.subarray(lines.length * stride) : Buffer.alloc(0);
  return rest.includes(terminator) && !isLitter(rest, 0) ? [] : lines;
}

/**
 * Adds what the sample shows of the lines' habits. `backing` is what else will settle a doubtful line feed:
 * the user's word that these are lines, or the number of lines that a header gives.
 */
export function refinedLines(
  framing: LineFraming,
  sample: Sample,
  decoder: Decoder,
  length: number,
  backing: "user" | number | undefined,
): LineFraming {
  const { terminator, opaque = [] } = framing;
  const paged = !framing.margins && !opaque.some(([start]) => start === 0);
  const problems = (line: Buffer): number => problemsIn(line.subarray(framing.margins?.start), decoder, length);
  if (framing.crlf || terminator === CR) return { ...framing, paged };
  const full = linesOfWidth(sample, terminator, length);
  const whole = full.filter((line) => !line.includes(terminator));
  const isPadded = whole.length >= 3 || whole.some((line) => line.at(-1) === decoder.page.space);
  const width = backing === undefined && isPadded && whole.length * 2 >= full.length ? length : undefined;
  const otherWidths = decoder.layout.copybook
    ? decoder.layout.records.map((type) => type.length + widthOf(framing.margins))
    : [];
  const ends = placesOf(sample.bytes, terminator, LINES_LOOKED_AT);
  const paired = ends.filter((at) => sample.bytes[at - 1] === CR);
  if (paired.length === 0) return { ...framing, paged, width, otherWidths };
  const starts = new Set(
    [-1, ...paired].flatMap((at) =>
      at + 1 < sample.bytes.length ? [classOf(sample.bytes[at + 1]!, decoder.page)] : [],
    ),
  );
  const isMixed = ends.length - paired.length >= Math.max(2, ends.length / 3);
  const isEnvelope = headerTest(decoder.page);
  const joins = (line: Buffer, at: number): boolean => {
    if (line.length === length && (full.length > 0 || line.at(-1) === decoder.page.space)) return true;
    const pieces = [line.subarray(0, at), line.subarray(at + 1)];
    if (pieces.some((piece) => decoder.page.isPadding(piece, 0, piece.length) || isEnvelope(piece, 0, piece.length)))
      return false;
    const second = pieces[1]!.indexOf(terminator);
    const apart = problems(pieces[0]!) + problems(pieces[1]!.subarray(0, second < 0 ? undefined : second));
    const together = problems(line);
    if (together !== apart) return together < apart;
    if (!starts.has(classOf(line[at + 1]!, decoder.page)) && !isMixed) return true;
    if (typeof backing === "number")
      return !isMixed && placesOf(sample.bytes, terminator, backing + 1).length > backing;
    if (isMixed || backing) return false;
    throw new DataError(
      "its lines end in CRLF, and a line feed stands alone here. If it is part of a field, give --recfm crlf. If it ends a record, give --recfm lines.",
    );
  };
  return { ...framing, paged, width, otherWidths, crlf: { longest: length, joins } };
}

export function problemsIn(line: Buffer, decoder: Decoder, length: number): number {
  const record = Buffer.alloc(length, decoder.page.space);
  line.copy(record);
  return decoder.decode(record).problems?.length ?? 0;
}

/** Whether what look like line ends are stray bytes in the text of fixed records. */
export function areStray(sample: Sample, page: CodePage, terminator: number, lrecl: number): "yes" | "no" | "perhaps" {
  const { bytes, complete } = sample;
  const records = Math.floor(bytes.length / lrecl);
  if (complete && !isLitter(bytes, records * lrecl)) return "no";
  const places = placesOf(bytes.subarray(0, records * lrecl), terminator, Infinity);
  const columns = new Set(places.map((at) => at % lrecl));
  const isLone = places.length === 1 && page.ebcdic && records > 1 && lrecl > 2;
  if (!isLone && complete && bytes.length === records * lrecl && bytes.at(-1) === terminator) return "no";
  if (columns.size === 1 && !columns.has(lrecl - 1) && places.length === records && records > 1) return "yes";
  const isFew = places.length * 2 <= records + 1;
  if (!isFew || !((page.ebcdic && places.length <= 2) || new Rhythm(bytes, page).beatsAt(lrecl))) return "no";
  const hasLongLine = [...places, records * lrecl].some((at, index) => at - (places[index - 1] ?? -1) > lrecl + 2);
  return hasLongLine ? "yes" : page.ebcdic ? "perhaps" : "no";
}
