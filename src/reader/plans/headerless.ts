/** How a file with no header is laid out. With no counts to go by, the records themselves have to make sense. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import type { Hints } from "../../blocking/detect.js";
import { detectFraming, detectVariable, isVariable } from "../../blocking/detect.js";
import type { Framing } from "../../blocking/framing.js";
import { CARD_BYTES } from "../../blocking/framing.js";
import { findLineEnd } from "../../blocking/lines.js";
import type { NamedLayout } from "../../catalog/index.js";
import type { Shape } from "../../ccfdtfdb/assemble.js";
import { assemblerFor } from "../../ccfdtfdb/assemble.js";
import { CARD_DATA_BYTES } from "../../ccfdtfdb/assumptions.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import { BatchBuilder, recordsOf } from "../../codec/batch.js";
import type { CodePage } from "../../codec/code-page.js";
import { Decoder } from "../../codec/decode.js";
import { binarySpans } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { guideLengths } from "./headed.js";

const RECORDS_JUDGED = 50;

export function planHeaderless(sample: Sample, hints: Hints, page: CodePage, named: NamedLayout): Reading {
  const readings = candidates(sample, hints, page, named);
  if (readings.length === 1) return readings[0]!;
  const [best, ...others] = ranked(readings, sample, new Decoder(named.layout, page));
  const rival = others.find(({ score, records }) => score === 0 && records.length !== best!.records.length);
  if (rival)
    throw new DataError("two record lengths fit, and give different records. Settle it with --recfm and --lrecl.");
  return best!.reading;
}

/** Best first. A score of 0 means that nothing speaks against the reading. */
export function ranked(
  readings: readonly Reading[],
  sample: Sample,
  decoder: Decoder,
): { reading: Reading; records: Buffer[]; score: number }[] {
  return readings
    .map((reading) => {
      const { records, broken } = tryReading(sample, reading, decoder.page);
      const unsound = records.filter((record) => decoder.decode(record).problems).length;
      // Records that make sense outweigh a broken end: that is a cut file, and its reader will say so.
      const score = records.length === 0 ? 2 : unsound / records.length + (broken ? 0.25 : 0);
      return { reading, records, score };
    })
    .sort((a, b) => a.score - b.score);
}

/** The first few records of a reading, and whether the sample breaks it. */
export function tryReading(
  sample: Sample,
  { framing, shape }: Reading,
  page: CodePage,
): { records: Buffer[]; broken: boolean } {
  const out = new BatchBuilder();
  const assembler = assemblerFor(shape, page, out);
  const trial = tryFraming(sample, framing);
  let broken = trial.fault !== undefined;
  try {
    for (const piece of trial.records) assembler.take(piece, 0, piece.length, 0);
    broken ||= sample.complete && assembler.unfinished() !== undefined;
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    broken = true;
  }
  return { records: recordsOf(out.take()).slice(0, RECORDS_JUDGED), broken };
}

function candidates(sample: Sample, hints: Hints, page: CodePage, named: NamedLayout): Reading[] {
  const lengths = guideLengths(named);
  const longest = Math.max(...lengths);
  const asIs: Shape = { kind: "as-is" };
  const records = (length: number, lines: boolean): Shape => ({ kind: "records", length, lines });
  const fixed = (lrecl: number): Reading => ({ framing: { kind: "fixed", lrecl }, shape: asIs });
  const asLines = (terminator: number): Reading => ({
    framing: { kind: "lines", terminator, opaque: binarySpans(named.layout) },
    shape: records(Math.max(longest, hints.lrecl ?? 0), true),
  });
  const asBlocks = (framing: Framing): Reading[] =>
    named.dtc
      ? [...new Set([...lengths, hints.lrecl ?? longest])].map((length) => ({
          framing,
          shape: { kind: "dtf", length },
        }))
      : [{ framing, shape: asIs }];
  const asCards = (numbered: boolean): Reading[] =>
    lengths.map((length) => {
      const perRecord = Math.ceil(length / (numbered ? CARD_DATA_BYTES : CARD_BYTES));
      return {
        framing: fixed(CARD_BYTES).framing,
        shape: { kind: "cards", length, lines: false, perRecord, numbered },
      };
    });

  if (hints.recfm === "cards") return [...asCards(true), ...asCards(false)];
  if (hints.recfm === "lines" || hints.recfm === "U" || isVariable(hints)) {
    const framing = detectFraming(sample, hints, page)!;
    return framing.kind === "lines" ? [asLines(framing.terminator)] : asBlocks(framing);
  }
  const padded = (lrecl: number): Reading[] =>
    named.dtc && longest < lrecl && lrecl === CARD_BYTES ? [{ ...fixed(lrecl), shape: records(longest, false) }] : [];
  if (hints.lrecl !== undefined) return [padded(hints.lrecl)[0] ?? fixed(hints.lrecl)];
  const readings = [...lengths.map(fixed), ...padded(CARD_BYTES)];
  if (hints.recfm) return readings;
  const variable = detectVariable(sample, hints);
  const lineEnd = firstLineEnd(sample, page, named, longest);
  return [
    ...(variable ? asBlocks(variable) : []),
    ...(lineEnd === undefined ? [] : [asLines(lineEnd)]),
    ...readings,
    ...(named.dtc ? asCards(true) : []),
  ];
}

/** The byte that ends the first line, outside the places where the layout has binary data. */
export function firstLineEnd(
  { bytes }: Sample,
  page: CodePage,
  { layout }: NamedLayout,
  longest: number,
): number | undefined {
  const first = Buffer.from(bytes.subarray(0, longest + 3));
  for (const [start, end] of binarySpans(layout)) first.subarray(start, end).fill(page.space);
  return findLineEnd(first, 0, longest + 1, page)?.terminator;
}
