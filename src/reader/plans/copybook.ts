/** How a headerless file of a copybook's records is laid out. Its fields may be all text, and then prove nothing. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import type { Hints } from "../../blocking/detect.js";
import { detectLines, detectVariable, isVariable, variableTrials } from "../../blocking/detect.js";
import { isLitter } from "../../blocking/fixed.js";
import type { Framing } from "../../blocking/framing.js";
import { NO_DESCRIPTORS } from "../../blocking/framing.js";
import { measuredFraming } from "../../blocking/measured.js";
import { DESCRIPTOR_BYTES } from "../../blocking/variable.js";
import type { NamedLayout } from "../../catalog/index.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import { guessCodePage } from "../../codec/code-page.js";
import { Decoder } from "../../codec/decode.js";
import { slides } from "../../codec/fields.js";
import type { Layout } from "../../codec/layout.js";
import { binarySpans } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { firstLineEnd, planHeaderless, ranked, tryReading } from "./headerless.js";

/** So many descriptors in a chain are no accident. */
const SURE_CHAIN = 8;

const asIs = (framing: Framing): Reading => ({ framing, shape: { kind: "as-is" } });
const longestOf = (records: Layout["records"]): number => Math.max(...records.map(({ length }) => length));
const pickable = ({ records }: Layout): Layout["records"] => records.filter(({ when }) => when?.length !== 0);

/** Packed and binary bytes look like letters of either family, so they are left out of the guess. */
export function guessCopybookPage(sample: Sample, hints: Hints, layout: Layout): CodePage {
  const spans = binarySpans(layout);
  const chain = variableTrials(sample, hints).find(({ fault }) => !fault);
  const lrecl = hints.lrecl ?? longestOf(layout.records);
  const records = (chain ?? tryFraming(sample, { kind: "fixed", lrecl }, 200)).records.slice(0, 200);
  const characters = records.map((record) => {
    const kept = Buffer.from(record);
    for (const [start, end] of spans) kept.subarray(start, end).fill(0);
    return kept.filter((byte) => byte !== 0);
  });
  return guessCodePage(records.length > 0 ? Buffer.concat(characters) : sample.bytes);
}

export function planCopybook(sample: Sample, hints: Hints, page: CodePage, named: NamedLayout): Reading {
  const { layout } = named;
  const decoder = new Decoder(layout, page);
  const longest = longestOf(layout.records);
  const measured = asIs(measuredFraming((bytes) => decoder.lengthOf(bytes), longest));
  if (hints.rdw === NO_DESCRIPTORS) return measured;
  const isFixed = hints.recfm === "F" || hints.recfm === "FB";
  if (hints.lrecl !== undefined || isVariable(hints) || (hints.recfm && !isFixed)) {
    return planHeaderless(sample, hints, page, named);
  }
  const lengths = new Set([longest, longestOf(pickable(layout))]);
  const fixed = [...lengths].map((lrecl) => asIs({ kind: "fixed", lrecl }));
  if (isFixed) return likeliest(fixed, sample, decoder);

  const variable = detectVariable(sample, hints);
  if (variable && isSure(sample, variable, longest)) return asIs(variable);
  const asLines = (): Reading => planHeaderless(sample, { ...hints, recfm: "lines" }, page, named);
  if (binarySpans(layout).length === 0 && hasLines(sample, page)) return asLines();
  const terminator = firstLineEnd(sample, page, named, longest);
  const lines: Reading[] =
    terminator === undefined
      ? []
      : [asLines()].map(({ framing, shape }) => ({ framing: { ...framing, terminator }, shape }));
  const types = pickable(layout);
  const varies =
    types.some(({ length, fields }) => length !== types[0]!.length || Object.values(fields).some(slides)) &&
    !isPadded(sample, fixed[0]!, decoder);
  return likeliest(
    [...fixed, ...(variable ? [asIs(variable)] : []), ...lines, ...(varies ? [measured] : [])],
    sample,
    decoder,
  );
}

/** Not where the copybook may describe the descriptor too, as the first field of a fixed record. */
function isSure(sample: Sample, framing: Framing, longest: number): boolean {
  const { records, fault } = tryFraming(sample, framing);
  const filled = records.filter(({ length }) => length > 0);
  const isChain = filled.length * 2 > records.length && filled.length >= (fault ? SURE_CHAIN : 2);
  return isChain && records.some(({ length }) => length + DESCRIPTOR_BYTES !== longest);
}

/** One line end at the very end is only an editor's. */
function hasLines(sample: Sample, page: CodePage): boolean {
  const framing = detectLines(sample, page);
  return framing?.kind === "lines" && !isLitter(sample.bytes, sample.bytes.indexOf(framing.terminator));
}

/** Whether records that are short by their own account are filled out with padding. */
function isPadded(sample: Sample, reading: Reading, decoder: Decoder): boolean {
  const { records, broken } = tryReading(sample, reading, decoder.page);
  const fits = (record: Buffer, length: number): boolean =>
    length > 0 && decoder.page.isPadding(record, length, record.length);
  return !broken && records.every((record) => fits(record, decoder.lengthOf(record)));
}

function likeliest(readings: readonly Reading[], sample: Sample, decoder: Decoder): Reading {
  if (readings.length === 1) return readings[0]!;
  const [best, ...others] = ranked(readings, sample, decoder);
  const valuesOf = (records: Buffer[]): string => JSON.stringify(records.map((record) => decoder.decode(record)));
  const rival = others.find(({ score, records }) => score === 0 && valuesOf(records) !== valuesOf(best!.records));
  if (!rival) return best!.reading;
  const [one, other] = [best!, rival].map(({ reading }) => flagsFor(reading.framing));
  throw new DataError(`two readings fit, and give different records. Settle it with ${one} or ${other}.`);
}

function flagsFor(framing: Framing): string {
  if (framing.kind === "fixed") return `--lrecl ${framing.lrecl}`;
  if (framing.kind === "lines") return "--recfm lines";
  return `--rdw ${framing.kind === "variable" ? framing.form.name : NO_DESCRIPTORS}`;
}
