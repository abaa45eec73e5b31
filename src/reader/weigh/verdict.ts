/** Chooses among the readings of a file that has no header, or refuses it and names the likely cause. */
import { LOST_RDWS } from "../../blocking/detect.js";
import { factOf } from "../../blocking/fact.js";
import { flagsFor } from "../../blocking/framing.js";
import { withMargins } from "../../blocking/margins.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import { binarySpans } from "../../codec/layout.js";
import { DataError } from "../../errors.js";
import { longestOf } from "../leaves.js";
import type { PlanHints } from "../options.js";
import { ASA_COLUMN, MAYBE_ASA, asaColumn, isListing, mayDescribeColumn } from "./carriage.js";
import { betterReading, causeOfMisfit, isNotText } from "./causes.js";
import type { Evidence } from "./evidence.js";
import { isSpotless, shareOf } from "./evidence.js";
import { isAdrift } from "./justified.js";
import { MOST_TIMES } from "./strides.js";
import { FETCH_IN_BINARY, MAYBE_TRANSLATED, TRANSLATED, isWideText, looksTranslated } from "./translation.js";
import type { Trial } from "./trial.js";

/** Of two readings that both hold, one is taken only if it scores so much better. */
const CLEAR_LEAD = 0.1;

export function choose(readings: readonly Reading[], trial: Trial, hints: PlanHints): Reading {
  let taken: Evidence | undefined;
  try {
    const [first, ...others] = readings.map((reading) => trial.weigh(reading)).sort((a, b) => a.score - b.score);
    const best = withoutAsa(readings, trial, hints, first!) ?? first!;
    if (best === first) checkRivals(best, others, trial);
    checkTranslation(best, trial, hints);
    if (hints.lrecl === undefined) checkBlanks(best, trial);
    const reading = checkedForLength(best, trial, hints);
    taken = best;
    return reading;
  } finally {
    hints.onWeighed?.(trial.report(taken));
  }
}

function differ(one: Evidence, other: Evidence, { decoder }: Trial): boolean {
  const valuesOf = ({ records }: Evidence): string => JSON.stringify(records.map((record) => decoder.decode(record)));
  return one.records.length !== other.records.length || valuesOf(one) !== valuesOf(other);
}

function twoReadings(one: Evidence, other: Evidence): DataError {
  const [a, b] = [one, other].map(({ reading }) =>
    reading.shape.kind === "cards" ? "--recfm cards" : flagsFor(reading.framing),
  );
  const flags = a === b ? "--recfm and --lrecl" : `${a} or ${b}`;
  return new DataError(`two readings fit, and give different records. Settle it with ${flags}.`);
}

function checkRivals(best: Evidence, others: readonly Evidence[], trial: Trial): void {
  const rival = others.find(
    (other) => other.holds && other.score - best.score < CLEAR_LEAD && differ(best, other, trial),
  );
  if (rival) throw twoReadings(best, rival);
}

/** The same readings, with the first column taken for a printer's. Data can start with 0, 1 or a space too. */
function withoutAsa(
  readings: readonly Reading[],
  trial: Trial,
  hints: PlanHints,
  best: Evidence,
): Evidence | undefined {
  const { sample, decoder } = trial;
  const length = longestOf(decoder.layout.records);
  if (hints.margins || (hints.lrecl ?? Infinity) <= length) return undefined;
  const longestIn = ({ records }: Evidence): number => Math.max(...records.map((record) => record.length));
  const isOneOver = best.signs.leftover > 0 && longestIn(best) === length + 1;
  for (const { framing, shape } of readings) {
    if (framing.kind === "other" || shape.kind === "cards") continue;
    const isCounted = hints.lrecl !== undefined;
    if (isCounted && (framing.kind !== "fixed" || shape.kind !== "as-is")) continue;
    const shifted = isCounted ? { ...framing, margins: ASA_COLUMN } : withMargins(framing, ASA_COLUMN);
    const column = asaColumn(sample, shifted, decoder.page);
    if (column === undefined) continue;
    const isLikely = column.length >= 3 && (isListing(column) || (isOneOver && column.includes(" ")));
    if (best.holds && !isLikely) continue;
    const found = trial.weigh({ framing: shifted, shape });
    if (!found.holds) continue;
    const mayBeBlocks = found.signs.leftover > 0 && longestIn(found) > length * 2;
    const isProved = found.proved > 0 && shareOf(best, "unreadable") >= 0.5 && (/\D/.test(column) || column === "1");
    // Lines that have lost their spaces can hide one more character. Other records show it in their length.
    const isLonger = isCounted
      ? isOneOver
      : (framing.kind === "fixed" && best.proved < 2) || (longestIn(best) > length && longestIn(found) <= length);
    if (!mayBeBlocks && (isProved || (isListing(column) && (!best.holds || isLonger)))) return found;
    if (best.holds) {
      const isSaid = isCounted || hints.recfm !== undefined || hints.rdw !== undefined;
      if (!isSaid && !mayDescribeColumn(decoder.layout)) throw twoReadings(best, found);
      hints.onWarning?.(`each record ${MAYBE_ASA}`);
      return undefined;
    }
    if (best.fault && /\D/.test(column)) throw new DataError(`${factOf(best.fault)}. Each record ${MAYBE_ASA}`);
  }
  return undefined;
}

function checkTranslation(best: Evidence, trial: Trial, { encoding, onWarning }: PlanHints): void {
  const { sample, decoder } = trial;
  if (encoding !== undefined || decoder.page.ebcdic) return;
  const { framing } = best.reading;
  // A single line reads as a fixed record too, with an editor's line end after it.
  const isOneLine = framing.kind === "fixed" && best.records.length === 1 && sample.bytes.includes(0x0a, framing.lrecl);
  const isLines = framing.kind === "lines" || (isOneLine && !best.fault);
  // UTF-8 has two bytes for some, so the fields have slipped and there is nothing to translate back.
  const hasGrown = isLines ? best.fault !== undefined : !isSpotless(best) && isWideText(sample.bytes);
  const isRuined = hasGrown && decoder.layout.copybook && binarySpans(decoder.layout).length > 0;
  const translated = isRuined ? "yes" : looksTranslated(best.records, decoder, isLines);
  if (translated === "perhaps") onWarning?.(MAYBE_TRANSLATED);
  if (translated !== "yes") return;
  trial.object(best, "signs of a text transfer");
  throw new DataError(isRuined && best.fault ? `${factOf(best.fault)}. ${FETCH_IN_BINARY}` : TRANSLATED);
}

/** The length at which records are cut, unless they are the plain fixed ones that `checkedForLength` looks into. */
function cutLength({ framing, shape }: Reading): number | undefined {
  if (shape.kind === "dtf") return shape.length;
  if (framing.kind === "variable") return framing.cut;
  return framing.kind === "fixed" && (framing.margins || shape.kind === "records") ? framing.lrecl : undefined;
}

/** Records cut from blocks or from between margins, of which every so many are blank: the true ones are longer. */
function checkBlanks(best: Evidence, { decoder: { page } }: Trial): void {
  const lrecl = cutLength(best.reading);
  if (!lrecl || best.signs.blank === 0) return;
  const blank = best.records.map((record) => page.isPadding(record, 0, record.length));
  for (let times = 2; times <= Math.min(MOST_TIMES, blank.length / 3); times++) {
    if (blank.some((isBlank, index) => isBlank !== index % times > 0)) continue;
    throw new DataError(
      `only one record in ${times} is not blank, so its records seem to have ${lrecl * times} bytes. Give --lrecl ${lrecl * times}, or --lrecl ${lrecl} to keep the blank ones.`,
    );
  }
}

/** A length that the layout gave, and not the user, has to be borne out. */
function checkedForLength(best: Evidence, trial: Trial, hints: PlanHints): Reading {
  const { framing, shape } = best.reading;
  if (framing.kind !== "fixed" || shape.kind !== "as-is" || framing.margins || hints.lrecl !== undefined)
    return best.reading;
  const { lrecl } = framing;
  const better = betterReading(trial, best, lrecl);
  if (better !== undefined && best.fault) return { shape, framing: { ...framing, cause: () => better } };
  const doubt =
    better ??
    (isNotText(trial, best, lrecl) &&
      "Control bytes lie all over its text fields. Check that the layout is this file's, and --encoding.");
  if (!doubt && !best.fault && isAdrift(trial, best, lrecl))
    hints.onWarning?.(
      `its columns do not line up as records of ${lrecl} bytes. If they do have that length, give --lrecl ${lrecl}. ${LOST_RDWS}`,
    );
  // A misfit in the sample may bring another reading to the trial. Any other is explained only if it comes.
  const known = !doubt && best.fault && causeOfMisfit(trial, best, lrecl);
  if (!doubt) return { shape, framing: { ...framing, cause: () => known || causeOfMisfit(trial, best, lrecl) } };
  trial.object(best, better ? "another reading fits better" : "control bytes in most columns");
  throw new DataError(
    `it does not look like records of ${lrecl} bytes. ${doubt} To read it as it is, give --lrecl ${lrecl}.`,
  );
}
