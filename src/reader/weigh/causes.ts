/** Why fixed records of the layout's length do not fit. A flag is named only once the sample has been read under it. */
import { LOST_RDWS } from "../../blocking/detect.js";
import { findLineEnd } from "../../blocking/lines.js";
import { Decoder } from "../../codec/decode.js";
import { slides } from "../../codec/fields.js";
import { binarySpans } from "../../codec/layout.js";
import { rivalsOf } from "../../copybook/rivals.js";
import type { PlacedLeaf } from "../leaves.js";
import { leavesOf, longestOf } from "../leaves.js";
import { byLengthField } from "../plans/measured.js";
import { oddEnds } from "./ends.js";
import type { Evidence } from "./evidence.js";
import { controlColumns, isSpotless, shareOf, signsOf, sureLeaves, weigh } from "./evidence.js";
import { shiftedText } from "./justified.js";
import { otherStride } from "./strides.js";
import { FETCH_IN_BINARY } from "./translation.js";
import type { Trial } from "./trial.js";
import { asIs, fixedAt } from "./trial.js";

/** How long a file's own header is looked for. */
const MOST_HEADER = 512;

/** Another reading that the sample bears out better. The file is refused for it, even if its size divides. */
export function betterReading(trial: Trial, own: Evidence, length: number): string | undefined {
  return (
    otherDialect(trial, own, length) ??
    otherStride(trial, own, length) ??
    headerAndFooter(trial, own, length) ??
    shiftedText(trial, own, length) ??
    (own.proved > 1 ? undefined : oddEnds(trial, length))
  );
}

/** What to say if the data ends inside a record, when no better reading is known. */
export function causeOfMisfit(trial: Trial, own: Evidence, length: number): string {
  const { sample, decoder } = trial;
  const { layout, page } = decoder;
  const sound = own.records.findIndex((record) => signsOf(record, decoder).includes("unreadable"));
  const isInStep = own.proved > 1 && own.signs.unreadable * 4 <= own.records.length;
  if (isInStep && sample.complete) {
    const left = sample.bytes.length % length;
    // Digits that have slipped are digits still.
    return weigh(fixedAt(length), { ...sample, bytes: sample.bytes.subarray(left) }, decoder).holds
      ? `It was cut short, or has a header (--skip-start ${left}) or a footer (--skip-end ${left}). Its records can be read either way, with different values, so ask its maker which.`
      : `The records before are sound, so it was cut short: fetch it again. If those bytes are a footer, give --skip-end ${left}.`;
  }
  if (isInStep)
    return "Its first records are sound, so it was cut short or lost bytes: fetch it again. If it has a header or footer, give --skip-start or --skip-end.";
  const counted = own.fault && lengthField(trial);
  if (counted) return counted;
  const hasLineEnd = findLineEnd(sample.bytes, Math.max(0, sample.bytes.length - 2), sample.bytes.length, page);
  if (!page.ebcdic && hasLineEnd && binarySpans(layout).length > 0) return FETCH_IN_BINARY;
  if (layout.records.some((type) => type.length !== length || Object.values(type.fields).some(slides)))
    return `The layout's records vary in length, and nothing in the file says where each ends. If their types tell, give --when. ${LOST_RDWS}`;
  if (sound > 0 && own.proved > 0)
    return `It falls out of step at record ${sound + 1}, so bytes were lost or added there, or its records vary in length. ${LOST_RDWS}`;
  if (sound === 0)
    return "Not even its first record fits the layout. Check that the layout is this file's, and --encoding.";
  return `It was cut short, or has a header or footer (--skip-start, --skip-end), or its records vary in length. ${LOST_RDWS}`;
}

/** Binary data in one text field is a habit of some programs. All over the record, it means that the fields have slipped. */
export function isNotText({ decoder }: Trial, own: Evidence, length: number): boolean {
  if (own.proved > 0 || own.records.length < 4 || shareOf(own, "controls") <= 0.5) return false;
  const columns = new Set(
    own.records.flatMap((record) => controlColumns(record, decoder).filter((at) => record[at] !== 0)),
  );
  const isSpared = ({ field, start }: PlacedLeaf): boolean =>
    ![...columns].some((at) => at >= start && at < start + field.length);
  return columns.size > length * 0.75 && !sureLeaves(own.records[0]!, decoder).some(isSpared);
}

function otherDialect(trial: Trial, own: Evidence, length: number): string | undefined {
  const { sample, decoder } = trial;
  const { unreadable, controls, odd } = own.signs;
  const isSuspect = Math.max(unreadable, controls, odd) * 3 >= own.records.length;
  if (!isSuspect && (!own.fault || own.records.length > 2)) return undefined;
  const fitting = rivalsOf(decoder.layout).flatMap(({ flags, layout }) => {
    const lrecl = longestOf(layout.records);
    const found = lrecl === length ? undefined : weigh(fixedAt(lrecl), sample, new Decoder(layout, decoder.page));
    if (!found || !isSpotless(found)) return [];
    trial.note(found, flags);
    return [`${lrecl} bytes under ${flags}`];
  });
  if (fitting.length === 0) return undefined;
  return `Compilers differ in the size and place of binary fields. Its records fit at ${fitting.join(", or at ")}: give the one that wrote the file.`;
}

/** Only where just one shift makes the records sound, since digits that have slipped are often digits still. */
function headerAndFooter(trial: Trial, own: Evidence, length: number): string | undefined {
  const { sample, decoder } = trial;
  if (shareOf(own, "unreadable") < 0.5) return undefined;
  const fitting = new Map<number, { start: number; end: number; found: Evidence }>();
  for (let start = 1; start <= Math.min(MOST_HEADER, sample.bytes.length - 2 * length); start++) {
    if (fitting.has(start % length)) continue;
    const end = sample.complete ? (sample.bytes.length - start) % length : 0;
    const rest = { bytes: sample.bytes.subarray(start, sample.bytes.length - end), complete: sample.complete };
    if (weigh(fixedAt(length), rest, decoder, 1).proved === 0) continue;
    const found = weigh(fixedAt(length), rest, decoder);
    if (isSpotless(found) && found.proved > 1 && found.records.length * length >= start)
      fitting.set(start % length, { start, end, found });
    if (fitting.size > 1) return undefined;
  }
  const [only] = fitting.values();
  if (!only || (only.start % length === 0 && only.end === 0)) return undefined;
  const flags = `--skip-start ${only.start}${only.end > 0 ? ` --skip-end ${only.end}` : ""}`;
  trial.note(only.found, flags);
  return `Its records are sound from byte offset ${only.start}. If it has a header of its own${only.end > 0 ? " and a footer" : ""}, give ${flags}. If not, its start is missing.`;
}

function lengthField(trial: Trial): string | undefined {
  const { sample, decoder } = trial;
  for (const { name, field, start } of leavesOf(decoder.layout.records[0]!).slice(0, 4)) {
    if ((field.kind !== "decimal" && field.kind !== "count") || field.scale !== 0) continue;
    for (const adjust of new Set([0, start + field.length])) {
      const framing = byLengthField({ ...field, position: start + 1 }, name, adjust, decoder.page, undefined);
      const found = weigh(asIs(framing), sample, decoder);
      if (found.fault || found.records.length < 3) continue;
      const flags = `--length-field ${name}${adjust > 0 ? ` --length-adjust ${adjust}` : ""}`;
      trial.note(found, flags);
      return `Its records vary in length, and ${name} seems to give each one's: give ${flags}.`;
    }
  }
  return undefined;
}
