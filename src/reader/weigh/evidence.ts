/** What speaks against a reading. Every candidate is judged by this, on the first records that it gives. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { assemblerFor } from "../../ccfdtfdb/assemble.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import { BatchBuilder, recordsOf } from "../../codec/batch.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import type { Leaf } from "../../codec/fields.js";
import { oddValues } from "../../codec/plausible.js";
import { DataError } from "../../errors.js";
import type { PlacedLeaf } from "../leaves.js";
import { leavesOf } from "../leaves.js";

const RECORDS_WEIGHED = 50;
/** Long records are weighed in smaller numbers. */
const BYTES_WEIGHED = 64 * 1024;
/** Fixed records and lines have no chain to follow, so with no end in sight these are enough. */
const PIECES_TRIED = 500;

/** What can be wrong with a record: how `inspect` words it, and how much it weighs if every record has it. */
export const SIGNS = {
  unreadable: { words: "with unreadable fields", weight: 1 },
  controls: { words: "with control bytes in text", weight: 0.2 },
  odd: { words: "with binary values past their pictures", weight: 0.1 },
  blank: { words: "all padding", weight: 0.24 },
  leftover: { words: "with data after the layout's end", weight: 0.02 },
} as const;
export type Sign = keyof typeof SIGNS;

/** Records that make sense outweigh a broken end: that is a cut file, and its reader will say so. */
const BROKEN_WEIGHT = 0.25;

export interface Evidence {
  readonly reading: Reading;
  readonly records: readonly Buffer[];
  /** Where the sample breaks the reading. */
  readonly fault: DataError | undefined;
  /** How many of the records show each sign. */
  readonly signs: Readonly<Record<Sign, number>>;
  /** How many have a number or a date, which a wrong reading would be unlikely to leave readable. */
  readonly proved: number;
  /** No record is unreadable, and nothing breaks. */
  readonly holds: boolean;
  /** Lower is better, and 0 means that nothing speaks against it. */
  readonly score: number;
}

export function weigh(reading: Reading, sample: Sample, decoder: Decoder, most: number = Infinity): Evidence {
  const { records, fault } = tryReading(sample, reading, decoder.page, most);
  const signs = { unreadable: 0, controls: 0, odd: 0, blank: 0, leftover: 0 };
  let proved = 0;
  for (const record of records) {
    const found = signsOf(record, decoder);
    for (const sign of found) signs[sign]++;
    if (!found.includes("unreadable") && isProved(record, decoder)) proved++;
  }
  const weights = (Object.keys(SIGNS) as Sign[]).map((sign) => (SIGNS[sign].weight * signs[sign]) / records.length);
  const score = records.length === 0 ? 2 : weights.reduce((a, b) => a + b, fault ? BROKEN_WEIGHT : 0);
  return { reading, records, fault, signs, proved, holds: records.length > 0 && !fault && !signs.unreadable, score };
}

/** It holds, and its values are of the kinds that their fields call for. */
export function isSpotless({ holds, signs }: Evidence): boolean {
  return holds && signs.controls + signs.odd === 0;
}

export function shareOf({ signs, records }: Evidence, sign: Sign): number {
  return signs[sign] / Math.max(1, records.length);
}

/** The first few records of a reading, and where the sample breaks it. */
export function tryReading(
  sample: Sample,
  { framing, shape }: Reading,
  page: CodePage,
  most: number = Infinity,
): Pick<Evidence, "records" | "fault"> {
  const out = new BatchBuilder();
  const assembler = assemblerFor(shape, page, out);
  const hasChain = framing.kind !== "fixed" && framing.kind !== "lines";
  const trial = tryFraming(sample, framing, sample.complete || hasChain ? most : Math.min(most, PIECES_TRIED));
  let { fault } = trial;
  try {
    for (const piece of trial.records) {
      assembler.take(piece, 0, piece.length, 0);
      out.discarding ||= shape.kind !== "cards" && (out.total >= RECORDS_WEIGHED || out.size >= BYTES_WEIGHED);
    }
    const unfinished = sample.complete && trial.records.length < most && assembler.unfinished();
    if (unfinished) fault ??= new DataError(`${unfinished}.`);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    fault = error;
  }
  return { records: recordsOf(out.take()).slice(0, RECORDS_WEIGHED), fault };
}

export function signsOf(record: Buffer, decoder: Decoder): Sign[] {
  const { page, layout } = decoder;
  const { pastPicture, oddFloats } = oddValues(decoder, record);
  const length = layout.records[decoder.typeOf(record, 0, record.length)]?.length ?? record.length;
  const shown: Record<Sign, boolean> = {
    unreadable: decoder.decode(record).problems !== undefined,
    controls: controlColumns(record, decoder).length > 0,
    odd: pastPicture + oddFloats > 0,
    blank: page.isPadding(record, 0, record.length),
    leftover: !page.isPadding(record, length, record.length),
  };
  return (Object.keys(SIGNS) as Sign[]).filter((sign) => shown[sign]);
}

/** The fields that the record certainly has, and in full. */
export function sureLeaves(record: Buffer, decoder: Decoder): PlacedLeaf[] {
  const type = decoder.layout.records[decoder.typeOf(record, 0, record.length)];
  return type ? leavesOf(type).filter(({ sure, start, field }) => sure && start + field.length <= record.length) : [];
}

export const isText = ({ kind }: Leaf): boolean => ["text", "code", "id", "cusip"].includes(kind);

/** Low-values at a field's end are padding. Tabs and line ends are found in honest text. */
export function controlColumns(record: Buffer, decoder: Decoder): number[] {
  const { page } = decoder;
  const columns: number[] = [];
  for (const { field, start } of sureLeaves(record, decoder)) {
    const end = start + field.length;
    if (!isText(field) || page.isBlank(record, start, end)) continue;
    for (let at = start; at < end; at++) {
      if (record[at] === 0 && page.isPadding(record, at, end)) break;
      if (isControl(record[at]!, page)) columns.push(at);
    }
  }
  return columns;
}

export function isControl(byte: number, page: CodePage): boolean {
  const code = page.characters.charCodeAt(byte);
  return code < 0x20 ? code !== 0x09 && code !== 0x0a && code !== 0x0d : code >= 0x7f && code < 0xa0 && code !== 0x85;
}

function isProved(record: Buffer, decoder: Decoder): boolean {
  return sureLeaves(record, decoder).some(
    ({ field, start }) =>
      ("format" in field || ("usage" in field && field.usage !== "binary")) &&
      !decoder.page.isBlank(record, start, start + field.length),
  );
}
