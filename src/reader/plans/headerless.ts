/** The ways in which a file with no header may be laid out. With no counts to go by, each is then weighed. */
import type { Sample } from "../../blocking/data-set.js";
import { detectFraming, detectVariable, fixedBlocks, isLines, isVariable } from "../../blocking/detect.js";
import type { Framing, LineFraming } from "../../blocking/framing.js";
import { CARD_BYTES } from "../../blocking/framing.js";
import { widthOf, withMargins } from "../../blocking/margins.js";
import type { NamedLayout } from "../../catalog/index.js";
import { findLayout } from "../../catalog/index.js";
import { CARD_DATA_BYTES } from "../../ccfdtfdb/assumptions.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { Decoder } from "../../codec/decode.js";
import { binarySpans, neededLength } from "../../codec/layout.js";
import { guideLengths } from "../leaves.js";
import type { PlanHints } from "../options.js";
import { asIs } from "../weigh/trial.js";
import { firstLineEnd, linesOfWidth, refinedLines } from "./lines.js";
import { transferredLines } from "./transferred.js";

export function asLines(
  found: LineFraming,
  sample: Sample,
  hints: PlanHints,
  decoder: Decoder,
  length: number,
): Reading {
  const plain = { ...found, opaque: binarySpans(decoder.layout) };
  const isDtc = findLayout(decoder.name)?.layout === decoder.layout;
  const whole = hints.margins
    ? (withMargins(plain, hints.margins) as LineFraming)
    : isDtc
      ? transferredLines(plain, decoder, length, 0)
      : plain;
  const framing = refinedLines(whole, sample, decoder, length + widthOf(hints.margins), hints.recfm && "user");
  return { framing, shape: { kind: "records", length, lines: true } };
}

export function headerlessReadings(sample: Sample, hints: PlanHints, decoder: Decoder, named: NamedLayout): Reading[] {
  const { page, layout } = decoder;
  const { margins } = hints;
  const lengths = guideLengths(named);
  const longest = Math.max(...lengths);
  const lrecl = innerLength(hints, named);
  const fixed = (length: number): Reading => asIs(withMargins({ kind: "fixed", lrecl: length }, margins));
  const lines = (framing: LineFraming): Reading =>
    asLines(framing, sample, hints, decoder, Math.max(longest, lrecl ?? 0));
  const asBlocks = (found: Framing): Reading[] => {
    const framing = withMargins(found, margins);
    if (!named.dtc) return [asIs(framing)];
    return [...new Set([...lengths, lrecl ?? longest])].map((length) => ({ framing, shape: { kind: "dtf", length } }));
  };
  const asCards = (numbered: boolean): Reading[] =>
    lengths.map((length) => {
      const perRecord = Math.ceil(length / (numbered ? CARD_DATA_BYTES : CARD_BYTES));
      return { ...fixed(CARD_BYTES), shape: { kind: "cards", length, lines: false, perRecord, numbered } };
    });

  if (hints.recfm === "cards") return [...asCards(true), ...asCards(false)];
  if (isLines(hints) || hints.recfm === "U" || isVariable(hints)) {
    const framing = detectFraming(sample, hints, page)!;
    return framing.kind === "lines" ? [lines(framing)] : asBlocks(framing);
  }
  const blocks = fixedBlocks(sample, hints, lrecl ?? longest);
  if (blocks) return [asIs(withMargins(blocks, margins))];
  const padded = (length: number): Reading[] =>
    named.dtc && longest < length && length === CARD_BYTES
      ? [{ ...fixed(length), shape: { kind: "records", length: longest, lines: false } }]
      : [];
  const width = (lrecl ?? longest) + widthOf(margins);
  const terminator = hints.recfm ? undefined : firstLineEnd(sample, page, layout, width, margins?.start);
  const asText = terminator === undefined ? [] : [lines({ kind: "lines", terminator })];
  if (lrecl !== undefined) {
    // A length says nothing of line ends, and fixed records would take them for data.
    const isText = terminator !== undefined && linesOfWidth(sample, terminator, width).length > 1;
    return isText ? asText : [padded(lrecl)[0] ?? fixed(lrecl)];
  }
  const readings = [...lengths.map(fixed), ...padded(CARD_BYTES)];
  if (hints.recfm) return readings;
  const variable = detectVariable(sample, hints);
  return [...(variable ? asBlocks(variable) : []), ...asText, ...readings, ...(named.dtc ? asCards(true) : [])];
}

/** `--lrecl` counts the margins, as IBM's LRECL does. One too short for that must leave them out, as Cobrix's does. */
function innerLength({ lrecl, margins }: PlanHints, { layout }: NamedLayout): number | undefined {
  if (lrecl === undefined) return undefined;
  const inner = lrecl - widthOf(margins);
  return inner >= Math.max(1, Math.min(...layout.records.map(neededLength))) ? inner : lrecl;
}
