/** The ways in which a headerless file of a copybook's records may be laid out. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { detectLines, detectVariable, isVariable, variableTrials } from "../../blocking/detect.js";
import { isLitter } from "../../blocking/fixed.js";
import type { Framing } from "../../blocking/framing.js";
import { NO_DESCRIPTORS } from "../../blocking/framing.js";
import { widthOf, withMargins } from "../../blocking/margins.js";
import { DESCRIPTOR_BYTES } from "../../blocking/variable.js";
import type { NamedLayout } from "../../catalog/index.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import { defaultAscii, guessCodePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import { slides } from "../../codec/fields.js";
import type { Layout } from "../../codec/layout.js";
import { binarySpans } from "../../codec/layout.js";
import { longestOf } from "../leaves.js";
import type { PlanHints } from "../options.js";
import { tryReading } from "../weigh/evidence.js";
import { asIs } from "../weigh/trial.js";
import { behindDescriptors, namedBlocks } from "./blocks.js";
import { asLines, headerlessReadings } from "./headerless.js";
import { areStray, firstLineEnd, linesOfWidth } from "./lines.js";
import { byLayout } from "./measured.js";

/** So many descriptors in a chain are no accident. */
const SURE_CHAIN = 8;

const pickable = ({ records }: Layout): Layout["records"] => records.filter(({ when }) => when?.length !== 0);

/** Packed and binary bytes look like letters of either family, so they are left out of the guess. */
export function guessCopybookPage(sample: Sample, hints: PlanHints, layout: Layout): CodePage {
  const spans = binarySpans(layout);
  const chain = variableTrials(sample, hints).find(({ fault }) => !fault);
  const lrecl = hints.lrecl ?? longestOf(layout.records) + widthOf(hints.margins);
  const lines = chain ? [] : linesOfWidth(sample, 0x0a, lrecl);
  const records = lines.length > 0 ? lines : (chain ?? tryFraming(sample, { kind: "fixed", lrecl }, 200)).records;
  const characters = records.slice(0, 200).map((record) => {
    const kept = Buffer.from(record.subarray(hints.margins?.start ?? 0, record.length - (hints.margins?.end ?? 0)));
    for (const [start, end] of spans) kept.subarray(start, end).fill(0);
    return kept.filter((byte) => byte !== 0);
  });
  const text = records.length > 0 ? Buffer.concat(characters) : sample.bytes;
  return text.length === 0 && lines.length > 1 ? defaultAscii() : guessCodePage(text);
}

export function copybookReadings(sample: Sample, hints: PlanHints, decoder: Decoder, named: NamedLayout): Reading[] {
  const { layout, page } = decoder;
  const { margins } = hints;
  const longest = longestOf(layout.records);
  const measured = asIs(byLayout(decoder, margins));
  if (hints.rdw === NO_DESCRIPTORS) return [measured];
  const isFixed = hints.recfm?.startsWith("F") && !hints.bdw;
  const blocks = namedBlocks(sample, hints, decoder);
  if (blocks) return [blocks];
  if (hints.lrecl !== undefined || isVariable(hints) || (hints.recfm && !isFixed))
    return headerlessReadings(sample, hints, decoder, named);
  const lengths = new Set([longest, longestOf(pickable(layout))]);
  const fixed = [...lengths].map((lrecl) => asIs(withMargins({ kind: "fixed", lrecl }, margins)));
  if (isFixed) return fixed;

  const stride = longest + widthOf(margins);
  const variable = detectVariable(sample, hints);
  const described = variable ? behindDescriptors(sample, variable, hints, decoder) : [];
  if (variable && isSure(sample, variable, stride)) return described;
  const text = binarySpans(layout).length === 0 ? textLines(sample, page, stride) : undefined;
  const terminator = text ?? firstLineEnd(sample, page, layout, stride, margins?.start);
  const lines =
    terminator === undefined ? [] : [asLines({ kind: "lines", terminator }, sample, hints, decoder, longest)];
  if (text !== undefined)
    return { no: lines, yes: fixed, perhaps: [...fixed, ...lines] }[areStray(sample, page, text, stride)];
  const types = pickable(layout);
  const varies =
    types.some(({ length, fields }) => length !== types[0]!.length || Object.values(fields).some(slides)) &&
    !isPadded(sample, fixed[0]!, decoder);
  return [...fixed, ...described, ...lines, ...(varies ? [measured] : [])];
}

/** Not where the copybook may describe the descriptor too, as the first field of a fixed record. */
function isSure(sample: Sample, framing: Framing, longest: number): boolean {
  const { records, fault } = tryFraming(sample, framing);
  const filled = records.filter(({ length }) => length > 0);
  const isChain = filled.length * 2 > records.length && filled.length >= (fault ? SURE_CHAIN : 2);
  return isChain && records.some(({ length }) => length + DESCRIPTOR_BYTES !== longest);
}

/** The byte that ends the lines of a text. One line end after the last whole record is only an editor's. */
function textLines(sample: Sample, page: CodePage, lrecl: number): number | undefined {
  const framing = detectLines(sample, page);
  if (framing?.kind !== "lines") return undefined;
  const first = sample.bytes.indexOf(framing.terminator);
  return first < lrecl || !isLitter(sample.bytes, first) ? framing.terminator : undefined;
}

/** Whether records that are short by their own account are filled out with padding. */
function isPadded(sample: Sample, reading: Reading, decoder: Decoder): boolean {
  const { records, fault } = tryReading(sample, reading, decoder.page);
  const fits = (record: Buffer, length: number): boolean =>
    length > 0 && decoder.page.isPadding(record, length, record.length);
  return !fault && records.every((record) => fits(record, decoder.lengthOf(record)));
}
