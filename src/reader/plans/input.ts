/** Files of input to DTC, and DTC's answers to them. They have none of DTC's file headers, but each record names itself. */
import type { Sample } from "../../blocking/data-set.js";
import type { Hints } from "../../blocking/detect.js";
import { detectFraming, detectVariable, isLines, isVariable } from "../../blocking/detect.js";
import type { Deblocker, Emit, Framing, Window } from "../../blocking/framing.js";
import { CARD_BYTES } from "../../blocking/framing.js";
import { findLineEnd } from "../../blocking/lines.js";
import { ICM_HEADER_BYTES } from "../../catalog/icm-header.js";
import type { NamedLayout } from "../../catalog/index.js";
import { findLayout } from "../../catalog/index.js";
import { CF2DAR } from "../../catalog/input/cf2dar/layout.js";
import type { Shape } from "../../ccfdtfdb/assemble.js";
import { CARD_DATA_BYTES, CARD_NUMBER_DIGITS } from "../../ccfdtfdb/assumptions.js";
import { Cf2darFile } from "../../ccfdtfdb/cf2dar-file.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import { longestInput } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { icmRecordType } from "../../messages/body.js";
import { decoderFor } from "../../messages/decoders.js";
import { ERROR_BLOCK } from "../../messages/error-block.js";
import { PREFIX } from "../../messages/prefix.js";
import { IcmRecords, lengthsOf } from "../icm-records.js";
import type { PlanHints } from "../options.js";
import { firstRecords, prefixLength, readsFields } from "./prefixed.js";

/** No record is padded past this. */
const LONGEST_PADDED = 2048;

function startOf(bytes: Buffer, page: CodePage): { named: NamedLayout; start: Buffer; prefix: number } | undefined {
  for (const { start: all, prefix } of firstRecords(bytes, page)) {
    const start = all.subarray(0, CARD_BYTES);
    const isCf2dar = /^(PSW.{12}|(HDR|CTL|ERR).{22})CF2DAR/.test(page.decode(start));
    const named = findLayout(isCf2dar ? CF2DAR.name : (icmRecordType(start, page) ?? ""));
    if (named?.dtc?.errorCodes) return { named: findLayout(named.dtc.name)!, start, prefix };
  }
  return undefined;
}

export function inputFunctionOf({ bytes }: Sample, page: CodePage): NamedLayout | undefined {
  return startOf(bytes, page)?.named;
}

export function planInput(sample: Sample, hints: PlanHints, page: CodePage, named: NamedLayout): Reading {
  // A CF2DAR transmission then keeps its control records, and nothing is proved.
  const whole = hints.purpose === "deblock";
  const decoder = decoderFor(named, page);
  const isAnswer = /^(CTL|ERR)/.test(page.decode(startOf(sample.bytes, page)?.start ?? Buffer.alloc(0)));
  const length = named.dtc === CF2DAR ? (isAnswer ? 130 : 100) : undefined;
  const numbered = isNumberedDeck(sample, page);
  const framing = framingOf(sample, numbered ? { ...hints, recfm: undefined } : hints, page);
  const cards = numbered || hints.recfm === "cards" || (length !== undefined && isUnnumberedDeck(sample, page, length));
  const lines = framing?.kind === "lines";
  const size = length ?? cardedLength(decoder, sample);
  const perRecord = Math.ceil(size / (numbered ? CARD_DATA_BYTES : CARD_BYTES));
  const inner: Shape = cards
    ? { kind: "cards", length: size, lines, perRecord, numbered }
    : length === undefined
      ? { kind: "as-is" }
      : { kind: "records", length, lines };
  const lrecl = cards ? CARD_BYTES : (hints.lrecl ?? length ?? oddStride(decoder, sample));
  const typed = {
    kind: "other",
    description: "each record at its type's length",
    deblocker: new TypedDeblocker(decoder),
  } as const;
  return {
    framing: framing ?? (lrecl === undefined ? typed : { kind: "fixed", lrecl }),
    shape: {
      kind: "checked",
      inner,
      checker: () =>
        length === undefined
          ? new IcmRecords(decoder, lines, !readsFields(hints))
          : new Cf2darFile(decoder, isAnswer, whole),
    },
  };
}

/** Descriptors or line ends, if there are any. */
function framingOf(sample: Sample, hints: Hints, page: CodePage): Framing | undefined {
  if (isLines(hints) || hints.recfm === "U" || isVariable(hints)) return detectFraming(sample, hints, page);
  if (hints.recfm) return undefined;
  const lineEnd = findLineEnd(sample.bytes, 0, 1024, page);
  return detectVariable(sample, hints) ?? (lineEnd && { kind: "lines", terminator: lineEnd.terminator });
}

/** One number is not enough, since an account number can have 000001 in just that place. */
function isNumberedDeck({ bytes }: Sample, page: CodePage): boolean {
  const number = `.{${CARD_DATA_BYTES}}0{${CARD_NUMBER_DIGITS - 1}}`;
  const text = page.decode(bytes.subarray(0, 3 * CARD_BYTES));
  // A second card that is missing or out of order is left for the sequence check.
  return new RegExp(`^${number}1[\\r\\n\\x85]*(${number}[1-9]|$)`, "s").test(text);
}

/** Whether the second record starts on the third card, and not where the first ends. */
function isUnnumberedDeck({ bytes }: Sample, page: CodePage, length: number): boolean {
  const text = page.decode(bytes.subarray(0, 3 * CARD_BYTES));
  const lines = text.split(/\r?\n/);
  if (lines.length > 2) return lines[0]!.length <= CARD_BYTES && lines[1]!.trim() === "";
  return text.length >= 2 * CARD_BYTES && text.slice(length, 2 * CARD_BYTES).trim() === "";
}

/** On cards, all of a function's records are as long as its longest. */
function cardedLength(decoder: Decoder, { bytes }: Sample): number {
  const { start = bytes, prefix = 0 } = startOf(bytes, decoder.page) ?? {};
  const block = start[0] === decoder.page.byteOf("?") ? ERROR_BLOCK.length : 0;
  return prefix + longestInput(decoder.layout.records) + block;
}

/** The length of fixed records that are padded to none of their function's own lengths. */
function oddStride(decoder: Decoder, { bytes, complete }: Sample): number | undefined {
  const lengths = lengthsOf(decoder, bytes);
  if (lengths.some((each) => each === bytes.length || startsRecord(decoder, bytes.subarray(each)))) return undefined;
  const isLast = (at: number): boolean => complete && at === bytes.length && decoder.page.isPadding(bytes, at - 1, at);
  const prefix = prefixLength(bytes, decoder.page);
  for (let at = lengths[0]!; at <= Math.min(bytes.length, LONGEST_PADDED); at++) {
    if (startsRecord(decoder, bytes.subarray(at)) && prefixLength(bytes.subarray(at), decoder.page) === prefix)
      return at;
    if (isLast(at) && at > lengths.at(-1)!) return at;
  }
  return undefined;
}

function startsRecord({ page, layout }: Decoder, bytes: Buffer): boolean {
  return findLayout(icmRecordType(bytes.subarray(prefixLength(bytes, page)), page) ?? "")?.layout === layout;
}

/** Records end to end. Each ends at the first of its type's lengths at which another starts. */
class TypedDeblocker implements Deblocker {
  constructor(private readonly decoder: Decoder) {}

  read({ bytes, offset, edge }: Window, emit: Emit): number {
    const { decoder } = this;
    let at = 0;
    while (at < bytes.length) {
      const lengths = lengthsOf(decoder, bytes.subarray(at));
      if (edge === "open" && bytes.length - at < lengths.at(-1)! + PREFIX.length + ICM_HEADER_BYTES) break;
      const length = lengths.find(
        (each) => at + each === bytes.length || startsRecord(decoder, bytes.subarray(at + each)),
      );
      if (length === undefined) {
        throw new DataError(
          `no ${decoder.name} record of a known length starts here, so the file is cut short or damaged. If all its records have one length, give --lrecl.`,
          { offset: offset + at },
        );
      }
      at += length;
      if (!emit(bytes, at - length, at, offset + at - length)) break;
    }
    return at;
  }
}
