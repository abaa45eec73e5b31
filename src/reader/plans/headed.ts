/** How a file that starts with a header is laid out: the header's figures say what fits, and the bytes say which. */
import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { detectFraming, isLines } from "../../blocking/detect.js";
import type { Framing, Margins } from "../../blocking/framing.js";
import { CARD_BYTES } from "../../blocking/framing.js";
import { findLineEnd } from "../../blocking/lines.js";
import { widthOf, withMargins } from "../../blocking/margins.js";
import type { NamedLayout } from "../../catalog/index.js";
import { findLayout } from "../../catalog/index.js";
import type { Shape } from "../../ccfdtfdb/assemble.js";
import { withinMargins } from "../../ccfdtfdb/assemble.js";
import { CARD_DATA_BYTES } from "../../ccfdtfdb/assumptions.js";
import type { Header } from "../../ccfdtfdb/headers.js";
import { headerTest } from "../../ccfdtfdb/headers.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import { binarySpans, neededLength } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { decoderFor } from "../../messages/decoders.js";
import { PREFIX } from "../../messages/prefix.js";
import { guideLengths, longestOf } from "../leaves.js";
import type { PlanHints } from "../options.js";
import { marginsOf } from "../options.js";
import { MAYBE_TRANSLATED, TRANSLATED, looksTranslated } from "../weigh/translation.js";
import { refinedLines } from "./lines.js";
import { isPrefixed, leavesOutPrefix, readsFields, withoutPrefixes } from "./prefixed.js";
import { cardColumns, transferredLines } from "./transferred.js";

export interface Evidence {
  readonly sample: Sample;
  readonly hints: PlanHints;
  readonly page: CodePage;
  readonly header: Header;
  readonly named: NamedLayout | undefined;
  /** The header stands behind a margin, as the records do. */
  readonly isInMargins: boolean;
}

/** Where a CCF header's binary counts are. */
const CCF_COUNTS = [36, 46] as const;

const CUT = "It was cut short, or lost or gained bytes. Fetch it again in binary.";

export function planHeaded(evidence: Evidence, variable: Framing | undefined): Reading {
  const { sample, hints, page, header, named } = evidence;
  const margins = hints.margins ?? marginsOf(named?.layout.reading);
  const outer = margins && !isWithinRecords(evidence, margins) ? margins : undefined;
  const found = variable
    ? inBlocks(evidence, variable)
    : outer
      ? behindMargins(evidence, outer)
      : bareFraming(evidence);
  let framing = withMargins(found, outer);
  const shape = shapeOf(evidence, framing);
  const decoder = named && decoderFor(named, page);
  const first = named?.dtc && !margins ? tryFraming(sample, framing, 2).records[1] : undefined;
  const isUncounted = first && leavesOutPrefix(header.fields.recordLength, named!);
  // One card shows too few fields to outweigh the header's length.
  const lead = first && !(isUncounted && shape.kind === "cards") && isPrefixed(first, named!, page) ? PREFIX.length : 0;
  if (lead > 0 && isUncounted) {
    const fields = { ...header.fields, recordLength: header.fields.recordLength + lead };
    return planHeaded({ ...evidence, header: { ...header, fields } }, variable);
  }
  const stated = statedLayout(header);
  if (framing.kind === "lines" && stated && shape.kind === "records" && !margins)
    framing = transferredLines(framing, decoderFor(stated, page), shape.length, lead);
  if (framing.kind === "fixed") framing = { ...framing, cause: (): string => CUT };
  if (framing.kind === "lines" && decoder && shape.kind === "records" && !outer)
    framing = refinedLines(framing, sample, decoder, shape.length, header.fields.recordCount + 2);
  if (decoder && !named.dtc && !page.ebcdic && hints.encoding === undefined && header.form !== "CCF") {
    const records = tryFraming(sample, framing, 50).records.slice(1, -1);
    const translated = looksTranslated(records, decoder, framing.kind === "lines");
    if (translated === "yes") throw new DataError(TRANSLATED);
    if (translated === "perhaps") hints.onWarning?.(MAYBE_TRANSLATED);
  }
  if ((lead > 0 || (first && named?.dtc?.errorCodes)) && readsFields(hints))
    return { framing, shape: withoutPrefixes(shape, named!, page) };
  return { framing, shape: outer ? shape : withinMargins(shape, margins) };
}

/** The catalog knows where the function's packed fields are, even if the user's own layout passes over them. */
function statedLayout({ fields: { created, recordLength } }: Header): NamedLayout | undefined {
  const stated = findLayout(created);
  return stated?.layout.records.every((type) => neededLength(type) <= recordLength) ? stated : undefined;
}

/** Whether the header's record length counts the margins, so that they are DTC's own and the header has none. */
function isWithinRecords({ header, named, isInMargins }: Evidence, margins: Margins): boolean {
  if (isInMargins || margins.start > 0) return !isInMargins;
  return named !== undefined && longestOf(named.layout.records) + margins.end <= header.fields.recordLength;
}

/** Descriptors that are those of blocks, which the records fill. A CCF file's are DTF blocks, and are counted. */
function inBlocks({ sample, page, header }: Evidence, framing: Framing): Framing {
  if (framing.kind !== "variable" || framing.blocked || header.form === "CCF") return framing;
  const cut = header.fields.recordLength;
  const { records } = tryFraming(sample, framing, 50);
  const isFilled = records.every(({ length }) => length % cut === 0);
  return isFilled && records.some((block) => !page.isPadding(block, cut, block.length)) ? { ...framing, cut } : framing;
}

function behindMargins({ sample: { bytes }, hints, page, header, named }: Evidence, margins: Margins): Framing {
  const { recordLength } = header.fields;
  const longest = Math.max(recordLength, CARD_BYTES) + widthOf(margins);
  const end =
    hints.recfm && !isLines(hints) ? undefined : findLineEnd(bytes, margins.start + header.size, longest + 1, page);
  if (end) return { kind: "lines", terminator: end.terminator, opaque: named && binarySpans(named.layout) };
  const isPadded = page.isPadding(
    bytes,
    margins.start + Math.max(recordLength, header.size),
    margins.start + CARD_BYTES,
  );
  const lrecl = isPadded ? Math.max(recordLength, CARD_BYTES) : recordLength;
  return { kind: "fixed", lrecl: hints.lrecl === undefined ? lrecl : Math.max(1, hints.lrecl - widthOf(margins)) };
}

function bareFraming(evidence: Evidence): Framing {
  const { sample, hints, page, header, named } = evidence;
  const terminator = hints.recfm === undefined || hints.recfm === "lines" ? lineTerminator(evidence) : undefined;
  const framing: Framing | undefined =
    terminator !== undefined
      ? { kind: "lines", terminator }
      : hints.recfm || hints.lrecl
        ? detectFraming(sample, hints, page)
        : undefined;
  if (framing?.kind !== "lines") return framing ?? { kind: "fixed", lrecl: stride(evidence) };
  const spans = [named, statedLayout(header)].flatMap((each) => (each ? binarySpans(each.layout) : []));
  if (header.form === "CCF") return { ...framing, opaque: [...spans, CCF_COUNTS] };
  const inCards = spans.length > 0 ? cardColumns(sample, framing.terminator, cardsPerRecord(header)) : undefined;
  return { ...framing, opaque: inCards ?? spans, isText: headerTest(page) };
}

function lineTerminator({ sample: { bytes }, page, header, named }: Evidence): number | undefined {
  const { recordLength } = header.fields;
  const longest = Math.max(recordLength, CARD_BYTES, ...guideLengths(named));
  const first = findLineEnd(bytes, header.size, longest + 1, page);
  // Past the header's own 80 columns lies either its padding, or the data of a file that has no lines.
  if (!first || !page.isPadding(bytes, CARD_BYTES, first.at)) return undefined;
  if (first.at < recordLength) return first.terminator;
  // A full-length header may be followed by packed data that only looks like a line end. A second one settles it.
  const next = bytes.indexOf(first.terminator, first.at) + 1;
  const second = bytes.indexOf(first.terminator, next);
  return (second < 0 ? bytes.length : second) - next <= longest + 2 ? first.terminator : undefined;
}

/** The length of the pieces that a file with no descriptors and no line ends is made of. */
function stride(evidence: Evidence): number {
  const { sample, page, header, named } = evidence;
  const { bytes } = sample;
  const { recordLength: length, recordCount } = header.fields;
  const isBlank = (start: number, end: number): boolean => end <= bytes.length && page.isPadding(bytes, start, end);
  if (length > CARD_BYTES && header.form !== "CCF" && cardsPerRecord(header) > 1) {
    const trailerAt = (recordCount + 1) * length;
    const asCardsToo = trailerAt === (recordCount * cardsPerRecord(header) + 1) * CARD_BYTES;
    const trailerFits = !asCardsToo && headerTest(page)(bytes, trailerAt, bytes.length);
    if (!page.isPadding(bytes, CARD_BYTES, Math.min(length, bytes.length)) && !trailerFits) return CARD_BYTES;
  }
  // Where records are stored longer than the header says, the header is padded too, and data does not follow it at once.
  const tail = Math.max(length, header.size);
  if (length < CARD_BYTES) {
    const padded =
      header.form === "CCF-II" || isBlank(tail, CARD_BYTES) || isBlank(CARD_BYTES + length, 2 * CARD_BYTES);
    return padded ? CARD_BYTES : length;
  }
  return (
    guideLengths(named).find(
      (longer) => longer > length && isBlank(tail, longer) && isBlank(longer + length, longer * 2),
    ) ?? length
  );
}

/** The header's figure where cards of either kind could hold the record in that many, and otherwise 0. */
function cardsPerRecord({ fields: { recordLength, cardsPerRecord: stated } }: Header): number {
  const fits = stated && stated * CARD_BYTES >= recordLength && (stated - 1) * CARD_DATA_BYTES < recordLength;
  return fits ? stated : 0;
}

function shapeOf(evidence: Evidence, framing: Framing): Shape {
  const { sample, hints, page, header } = evidence;
  const { recordLength: length, recordCount } = header.fields;
  const lines = framing.kind === "lines";
  const asked = hints.recfm === "cards";
  if (header.form === "CCF" && !asked && (framing.kind === "variable" || framing.kind === "undefined"))
    return { kind: "dtf", length };
  const whole: Shape = { kind: "records", length, lines };
  const perRecord = cardsPerRecord(header) || (asked ? Math.ceil(length / CARD_DATA_BYTES) : 0);
  if (perRecord === 0) return whole;
  const pieces = tryFraming(sample, framing, 1000).records.slice(1);
  const end = pieces.findIndex((piece) => headerTest(page)(piece, 0, piece.length));
  const cards = end < 0 ? pieces : pieces.slice(0, end);
  if (cards.some((card) => card.length > CARD_BYTES)) return whole;
  // When the record fits the numbered cards, the columns of the number lie past its end on the last one.
  const last = cards[perRecord - 1] ?? cards.at(-1);
  const numbered =
    perRecord * CARD_DATA_BYTES >= length && last !== undefined && !page.isPadding(last, CARD_DATA_BYTES, last.length);
  // Short lines may be cards, or whole records with their spaces cut.
  const unnumbered =
    perRecord > 1 &&
    (!lines ||
      cards.length === recordCount * perRecord ||
      cards.slice(0, -1).some((card) => card.length % CARD_BYTES === 0));
  return numbered || unnumbered || asked ? { kind: "cards", length, lines, perRecord, numbered } : whole;
}
