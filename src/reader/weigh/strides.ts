/** Whether fixed records are of another length than the layout's, even though the file's size may divide by that. */
import { isLitter } from "../../blocking/fixed.js";
import type { Margins } from "../../blocking/framing.js";
import { CARD_BYTES, flagsFor } from "../../blocking/framing.js";
import { widthOf } from "../../blocking/margins.js";
import { binarySpans } from "../../codec/layout.js";
import { ASA_COLUMN, asaColumn, isListing } from "./carriage.js";
import type { Evidence } from "./evidence.js";
import { isControl, isSpotless, shareOf, weigh } from "./evidence.js";
import { Rhythm } from "./rhythm.js";
import { FETCH_IN_BINARY } from "./translation.js";
import type { Trial } from "./trial.js";
import { asIs, fixedAt } from "./trial.js";

/** How much longer than the layout a record is looked for. */
const MOST_EXTRA = 512;
const MOST_SEPARATOR = 16;
export const MOST_TIMES = 16;
/** One record and a blank or two may be just that. */
const FEWEST_TIMES_ALONE = 4;
const ROWS = 50;
/** With so many records to go by, a length is believed even if the file is cut as well. */
const MANY_ROWS = 16;

/** The sample cut at another length. */
interface Stride {
  readonly lrecl: number;
  readonly rows: readonly Buffer[];
}

/** Says what the records' length seems to be instead, and what to do about it. */
export function otherStride(trial: Trial, own: Evidence, length: number): string | undefined {
  const { sample, decoder } = trial;
  const blank = own.signs.blank > 0 && blankEveryTime(trial, length);
  if (blank) return padded(trial, blank, length);
  const isBorneOut = own.proved > 1 && shareOf(own, "unreadable") < 0.25;
  if (isBorneOut && (!own.fault || own.records.length > 2)) return undefined;
  const rhythm = new Rhythm(sample.bytes, decoder.page);
  const isInRhythm = !own.signs.unreadable && rhythm.beatsAt(length);
  if (isInRhythm && !sample.complete) return undefined;
  for (let lrecl = Math.max(4, length >> 1); lrecl <= length + MOST_EXTRA; lrecl++) {
    const stride = length % lrecl !== 0 && strideOf(trial, lrecl, !isInRhythm);
    if (!stride || (lrecl % length === 0 && !own.fault)) continue;
    const cause = lrecl < length ? shorter(own, stride, rhythm, length) : longer(trial, own, stride, rhythm, length);
    if (cause) return cause;
  }
  return undefined;
}

function strideOf(
  { sample: { bytes, complete } }: Trial,
  lrecl: number,
  mayBeCut: boolean,
  fewest: number = lrecl === CARD_BYTES ? 1 : 2,
): Stride | undefined {
  const count = Math.floor(bytes.length / lrecl);
  const divides = !complete || isLitter(bytes, count * lrecl) || (mayBeCut && count >= MANY_ROWS);
  if (!divides || count < fewest) return undefined;
  const rows = Array.from({ length: Math.min(count, ROWS) }, (_, row) =>
    bytes.subarray(row * lrecl, (row + 1) * lrecl),
  );
  return { lrecl, rows };
}

/** Blank records here and there are data. Those that come round like clockwork are the rest of a longer record. */
function blankEveryTime(trial: Trial, length: number): Stride | undefined {
  const { page } = trial.decoder;
  for (let lrecl = length * 2; lrecl <= Math.max(length + MOST_EXTRA, length * MOST_TIMES); lrecl += length) {
    const stride = strideOf(trial, lrecl, true, 1);
    if (!stride || (stride.rows.length === 1 && lrecl !== CARD_BYTES && lrecl < length * FEWEST_TIMES_ALONE)) continue;
    const blanks = (at: number): number => stride.rows.filter((row) => page.isPadding(row, at, at + length)).length;
    if (blanks(0) * 4 > stride.rows.length) continue;
    if (stride.rows.every((row) => page.isPadding(row, length, lrecl))) return stride;
    // There may be more after the padding, as cards have their sequence numbers. Chance can look like that for a while.
    if (stride.rows.length < (lrecl === CARD_BYTES ? 4 : MANY_ROWS)) continue;
    for (let at = length; at < lrecl; at += length) if (blanks(at) === stride.rows.length) return stride;
  }
  return undefined;
}

function padded(trial: Trial, { lrecl }: Stride, length: number): string {
  trial.weigh(fixedAt(lrecl));
  return `Its records seem to have ${lrecl} bytes, of which the layout describes ${length}: give --lrecl ${lrecl}.`;
}

/** Whether the columns line up far better at the stride than at any small multiple of the layout's length. */
function isInStep({ lrecl, rows }: Stride, rhythm: Rhythm, length: number): boolean {
  if (rows.length < 3 || rows.length * lrecl < 48 || rhythm.drift(length) < 0.1 || rhythm.beatsAt(length)) return false;
  if (rhythm.drift(lrecl) > Math.min(rhythm.drift(lrecl - 1), rhythm.drift(lrecl + 1))) return false;
  const drift = rhythm.drift(lrecl) / (rows.length >= 8 && rhythm.beatsAt(lrecl) ? 0.65 : 0.45);
  return [1, 2, 3, 4].every((times) => (times * length) % lrecl === 0 || drift < rhythm.drift(times * length));
}

function shorter(own: Evidence, stride: Stride, rhythm: Rhythm, length: number): string | undefined {
  if (own.proved > 1 || !isInStep(stride, rhythm, length)) return undefined;
  return `Its records seem to have ${stride.lrecl} bytes, and the layout's have ${length}, so the layout is not this file's.`;
}

function longer(trial: Trial, own: Evidence, stride: Stride, rhythm: Rhythm, length: number): string | undefined {
  const { layout, page } = trial.decoder;
  const { lrecl, rows } = stride;
  if (own.holds && rhythm.beatsAt(length) && rhythm.drift(length) < rhythm.drift(lrecl)) return undefined;
  const extra = lrecl - length;
  const isPadded = rows.every((row) => page.isPadding(row, length, lrecl));
  const isCrisp = (): boolean => lrecl === CARD_BYTES || rhythm.drift(lrecl) < 0.6 * rhythm.drift(length);
  const isShown = isInStep(stride, rhythm, length) || (isPadded && (own.fault !== undefined || isCrisp()));
  if (extra > 1 && isListed(trial, stride, length, isShown))
    return `Its records seem to have ${lrecl} bytes, and to start with a printer's control character (ASA): give --lrecl ${lrecl} --record-skip-start 1. If the layout describes that character, give --lrecl ${lrecl}.`;
  const starts = isPadded
    ? [0]
    : extra > MOST_SEPARATOR
      ? [0, extra]
      : Array.from({ length: extra + 1 }, (_, at) => at);
  const fits = starts.flatMap((start) => fitAt(trial, own, stride, { start, end: extra - start }, isShown) ?? []);
  if (fits.length === 0) return undefined;
  if (isPadded) return padded(trial, stride, length);
  const isLineEnd = rows.every((row) => /^(0d)?0a$/.test(row.toString("hex", length)));
  if (isLineEnd && !page.ebcdic && binarySpans(layout).length > 0) return FETCH_IN_BINARY;
  const marked = fits.filter(({ isMarked }) => isMarked);
  const choices = (marked.length > 0 ? marked : fits).slice(0, 3).map(({ found }) => trial.note(found));
  const flags = choices.map(({ reading }) => flagsFor(reading.framing).replace(/^--lrecl \d+ /, "")).join(", or ");
  return `Its records seem to have ${lrecl} bytes, and the layout's have ${length}. If the other ${extra} lie around each record, give ${flags}. If they lie between its fields, the layout is not this file's.`;
}

function isListed({ sample, decoder }: Trial, { lrecl, rows }: Stride, length: number, isShown: boolean): boolean {
  const { page } = decoder;
  if (rows.length < 3 || !(isShown || rows.every((row) => page.isPadding(row, length + 1, lrecl)))) return false;
  const framing = { kind: "fixed", lrecl, margins: ASA_COLUMN } as const;
  return isListing(asaColumn(sample, framing, page) ?? "") && weigh(asIs(framing), sample, decoder).holds;
}

/** The records within these margins, if they are sound and something besides their number speaks for them. */
function fitAt(
  trial: Trial,
  own: Evidence,
  { lrecl, rows }: Stride,
  margins: Margins,
  isShown: boolean,
): { found: Evidence; isMarked: boolean } | undefined {
  const { sample, decoder } = trial;
  const isOneSided = margins.start === 0 || margins.end === 0;
  const isMarked = isOneSided && widthOf(margins) <= MOST_SEPARATOR && hasSeparator(trial, own, rows, margins);
  const isBacked = isMarked || (isShown && isOneSided);
  if (!isBacked && shareOf(own, "unreadable") < 0.4) return undefined;
  const reading = asIs({ kind: "fixed", lrecl, margins });
  if (weigh(reading, sample, decoder, 2).signs.unreadable > Number(isBacked)) return undefined;
  const found = weigh(reading, sample, decoder);
  const isSound = isBacked ? shareOf(found, "unreadable") <= 0.1 : isSpotless(found) && found.proved > 1;
  const isBetter =
    found.proved > 1 || found.signs.controls === 0 || shareOf(found, "controls") < shareOf(own, "controls");
  return isSound && isBetter && shareOf(found, "blank") < 0.5 ? { found, isMarked } : undefined;
}

/** Whether some column of the margin always holds one byte, which text does not have or the records never do. */
function hasSeparator(
  { decoder: { page } }: Trial,
  own: Evidence,
  rows: readonly Buffer[],
  { start, end }: Margins,
): boolean {
  const from = start > 0 ? 0 : rows[0]!.length - end;
  return rows[0]!.subarray(from, from + start + end).some((byte, index) => {
    if (rows.length < 2 || byte === page.space || rows.some((row) => row[from + index] !== byte)) return false;
    if (isControl(byte, page) && own.signs.controls > Number(byte === 0)) return true;
    const isMark = byte !== 0 && !/[\p{L}\d]/u.test(page.characters.charAt(byte));
    return rows.length >= (isMark ? 3 : 6) && !rows.some((row) => row.subarray(start, row.length - end).includes(byte));
  });
}
