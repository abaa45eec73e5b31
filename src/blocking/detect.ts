/** Works out a data set's framing by reading a sample every way that could fit. */
import type { CodePage } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import type { Sample } from "./data-set.js";
import type { Trial } from "./deblocker.js";
import { tryFraming } from "./deblocker.js";
import type { Framing, Margins, READ_RECFMS, VariableFraming } from "./framing.js";
import { CARD_BYTES, DESCRIPTOR_FORMS, IBM_FORM } from "./framing.js";
import { MAX_RECORD_BYTES } from "./limits.js";
import { findLineEnd, usualTerminator } from "./lines.js";
import type { TapeLabel } from "./tape/labels.js";
import { DESCRIPTOR_BYTES, Segment } from "./variable.js";

/** What the user or a tape label says of the framing. */
export interface FramingHints {
  readonly recfm?: (typeof READ_RECFMS)[number];
  readonly lrecl?: number;
  /** The name of a descriptor form. */
  readonly rdw?: string;
  readonly bdw?: boolean;
}

export interface Hints extends FramingHints {
  /** A label's limit on variable records. */
  readonly longest?: number;
  readonly margins?: Margins | undefined;
}

/** A label's word holds unless the user names a record format. */
export function withLabel<H extends Hints>(hints: H, label: TapeLabel | undefined): H {
  if (!label?.recfm || hints.recfm) return hints;
  const { recfm, lrecl } = label;
  if (!recfm.startsWith("V")) return { ...hints, recfm, lrecl: hints.lrecl ?? (lrecl || undefined) };
  const longest = recfm.endsWith("S") || !lrecl ? undefined : lrecl;
  return { ...hints, recfm, rdw: hints.rdw ?? IBM_FORM.name, bdw: hints.bdw ?? true, longest };
}

export function isVariable({ recfm, rdw, bdw }: FramingHints): boolean {
  return recfm ? recfm.startsWith("V") : rdw !== undefined || bdw !== undefined;
}

export function isLines({ recfm }: FramingHints): boolean {
  return recfm === "lines" || recfm === "crlf";
}

/** The framing that `--recfm FB --bdw yes` asks for: fixed records in blocks, each behind a descriptor. */
export function fixedBlocks(sample: Sample, hints: Hints, cut: number): VariableFraming | undefined {
  if (!hints.recfm?.startsWith("F") || !hints.bdw) return undefined;
  return { ...detectVariable(sample, { rdw: hints.rdw, bdw: false })!, cut };
}

export interface VariableTrial extends Trial {
  readonly framing: VariableFraming;
}

/**
 * The variable framings under which the sample starts with a record, best first. A long chain that breaks
 * beats a short one that holds, since it is the less likely by chance. Blocks read as records too, so a sound blocked reading goes first.
 */
export function variableTrials(sample: Sample, hints: Hints): VariableTrial[] {
  const trials = DESCRIPTOR_FORMS.filter(({ name }) => (hints.rdw ?? name) === name)
    .flatMap((form) => (hints.bdw === undefined ? [true, false] : [hints.bdw]).map((blocked) => ({ form, blocked })))
    .map((choice): VariableFraming => ({ kind: "variable", ...choice, lrecl: hints.longest }))
    .map((framing) => ({ framing, ...tryFraming(sample, framing) }))
    .filter(({ records, fault, framing }) => {
      const inLongSpan = !sample.complete && framing.blocked && sample.bytes[6] === Segment.first;
      return records.some(({ length }) => length > 0) || (!fault && (isVariable(hints) || inLongSpan));
    });
  // A block that its records fill exactly is no accident. If the chain breaks later, the file is damaged, not unblocked.
  const fills = ({ records, fault }: Trial, block: Buffer | undefined): boolean =>
    !fault || records.reduce((size, { length }) => size + DESCRIPTOR_BYTES + length, 0) >= (block?.length ?? 0);
  const isBlocks = ({ framing, records }: VariableTrial): boolean =>
    !framing.blocked &&
    trials.some((other) => other.framing.blocked && other.framing.form === framing.form && fills(other, records[0]));
  const weight = ({ records, fault }: Trial): number => (fault ? records.length : Math.max(1, records.length) + 0.5);
  return trials.filter((trial) => !isBlocks(trial)).sort((a, b) => weight(b) - weight(a));
}

/** The one variable reading that fits, or the likeliest of the broken ones, whose reader will then say where it breaks. */
export function detectVariable(sample: Sample, hints: Hints): VariableFraming | undefined {
  const [best, ...others] = variableTrials(sample, hints);
  if (!best) {
    if (!isVariable(hints)) return undefined;
    if (hints.rdw !== undefined || (sample.bytes[2] === 0 && sample.bytes[3] === 0)) {
      const form = DESCRIPTOR_FORMS.find(({ name }) => name === hints.rdw) ?? IBM_FORM;
      return { kind: "variable", form, blocked: hints.bdw ?? false, lrecl: hints.longest };
    }
    throw new DataError(`no record descriptor starts the data. ${LOST_RDWS}`, { offset: 0 });
  }
  if (best.fault) return isVariable(hints) || best.records.length >= 2 ? best.framing : undefined;
  const rival = others.find(({ fault, records }) => !fault && !sameRecords(records, best.records));
  if (!rival) return best.framing;
  const [one, other] = [best, rival].map(
    ({ framing }) => `--rdw ${framing.form.name} --bdw ${framing.blocked ? "yes" : "no"}`,
  );
  throw new DataError(`two forms of descriptor fit, and give different records. Settle it with ${one} or ${other}.`);
}

export const LOST_RDWS =
  "A variable-length file loses its RDWs in an ordinary binary transfer: fetch it again with them (in z/OS FTP, QUOTE SITE RDW).";

function sameRecords(a: readonly Buffer[], b: readonly Buffer[]): boolean {
  return a.length === b.length && a.every((record, index) => record.equals(b[index]!));
}

/** Lines, if the sample is text with line ends. A stray 0x15 or 0x25 among packed fields does not make it so. */
export function detectLines({ bytes }: Sample, page: CodePage): Framing | undefined {
  const first = findLineEnd(bytes, 0, bytes.length, page);
  const text = page.decode(bytes, 0, Math.min(bytes.length, 16 * 1024));
  // eslint-disable-next-line no-control-regex -- looking for control characters is the point
  const binary = /[\x00-\x08\x0e-\x19\x1b-\x1f]/.test(text) || (page.ebcdic && /[\x80-\x84\x86-\x9f]/.test(text));
  return first && !binary ? { kind: "lines", terminator: usualTerminator(bytes, first.terminator, page) } : undefined;
}

/** The framing of data about whose records nothing is known, or undefined when only a record length can settle it. */
export function detectFraming(sample: Sample, hints: Hints, page: CodePage): Framing | undefined {
  const { recfm, lrecl } = hints;
  if (recfm === "U") {
    if (sample.blocks) return { kind: "undefined" };
    throw new DataError(
      "a disk file does not keep the block lengths of RECFM U. Use a tape image, or a copy with RDWs.",
    );
  }
  if (recfm === "cards") return { kind: "fixed", lrecl: CARD_BYTES };
  if (isLines(hints)) {
    const first = findLineEnd(sample.bytes, 0, sample.bytes.length, page)?.terminator ?? (page.ebcdic ? 0x15 : 0x0a);
    const lines = { kind: "lines", terminator: usualTerminator(sample.bytes, first, page) } as const;
    return recfm === "crlf" ? { ...lines, crlf: { longest: MAX_RECORD_BYTES, joins: () => true } } : lines;
  }
  if (isVariable(hints)) return detectVariable(sample, hints);
  if (lrecl !== undefined) return fixedBlocks(sample, hints, lrecl) ?? { kind: "fixed", lrecl };
  return recfm ? undefined : (detectVariable(sample, hints) ?? detectLines(sample, page));
}
