/** Decides, from a sample, how the next file in a data set is to be read. */
import type { DataSet, Sample } from "../blocking/data-set.js";
import { LOST_RDWS, detectFraming } from "../blocking/detect.js";
import type { Framing } from "../blocking/framing.js";
import { NO_DESCRIPTORS } from "../blocking/framing.js";
import { widthOf, withMargins } from "../blocking/margins.js";
import type { NamedLayout } from "../catalog/index.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import type { CodePage } from "../codec/code-page.js";
import { codePage, guessCodePage } from "../codec/code-page.js";
import { DataError, UsageError } from "../errors.js";
import { isoFraming } from "../iso15022/deblocker.js";
import { ISO_FILE } from "../iso15022/record.js";
import { narrowed } from "./narrowed.js";
import type { PlanHints } from "./options.js";
import { givenLayout, pagesOf } from "./options.js";
import { planByLayout } from "./plans/by-layout.js";
import { guessCopybookPage } from "./plans/copybook.js";
import { inputFunctionOf, planInput } from "./plans/input.js";
import { planIfMessages } from "./plans/messages.js";
import { readsFields } from "./plans/prefixed.js";
import { gapLength, seekHeader } from "./plans/seek-header.js";
import { planIfSelfNamed } from "./plans/self-named.js";
import { asIs, unjudged } from "./weigh/trial.js";

/** Reads a data set's first file, which need not have a header. */
export async function planFirst(dataSet: DataSet, hints: PlanHints): Promise<Plan | undefined> {
  const given = givenLayout(hints);
  const isPlain = hints.purpose === "plain";
  const copybook = given?.layout.copybook && !isPlain ? given.layout : undefined;
  const isMeasured = hints.rdw === NO_DESCRIPTORS || hints.lengthField !== undefined;
  if (hints.rdw === NO_DESCRIPTORS && !copybook)
    throw new UsageError("--rdw none needs --copybook to measure records by.");
  const headed = isPlain || isMeasured ? undefined : await seekHeader(dataSet, hints, undefined);
  if (headed) return headed;
  const sample = await dataSet.sample();
  if (sample.bytes.length === 0) {
    if (dataSet.label) return undefined;
    if (!given && !hints.recfm)
      throw new DataError("the file is empty. Even a day with no records has a header, so fetch it again.");
  }
  const messages = isPlain || isMeasured ? undefined : await planIfMessages(dataSet, hints, given);
  if (messages) return messages;
  const guess = (): CodePage => (copybook ? guessCopybookPage(sample, hints, copybook) : guessCodePage(sample.bytes));
  const page = hints.encoding === undefined ? guess() : codePage(hints.encoding);
  const input = isPlain || isMeasured ? undefined : await planIfInput(dataSet, hints, given, page);
  if (input) return input;
  const selfNamed = readsFields(hints) && !isPlain && !isMeasured && (await planIfSelfNamed(dataSet, hints));
  if (selfNamed) return selfNamed;
  if (given && (!isPlain || isMeasured)) return planByLayout(dataSet, hints, page, given);
  const iso = !isPlain && pagesOf(hints).find((each) => isoFraming(sample.bytes, each));
  if (iso) {
    if (!iso.ebcdic) await narrowed(dataSet, hints);
    return { ...asIs(framed(isoFraming(sample.bytes, iso)!, hints)), page: iso, named: ISO_FILE };
  }
  if (hints.purpose === "decode") {
    throw new DataError(
      "it does not start with a DTC header, so it is not a DTC file, or its header is missing. For a file written without one, name its layout with --function or --copybook.",
      { offset: dataSet.window.offset },
    );
  }
  // Fixed records show no framing, so only their function can say where they end.
  const isFixed = !isPlain && !readsFields(hints) && !detectFraming(sample, hints, page);
  return (isFixed && (await planIfSelfNamed(dataSet, hints))) || planBare(sample, hints, page);
}

/** Reads what follows a finished file: another one, or nothing. */
export async function planNext(
  dataSet: DataSet,
  hints: PlanHints,
  resume: Framing | undefined,
  last: Plan,
): Promise<Plan | undefined> {
  const next = await seekHeader(dataSet, { ...hints, onWeighed: undefined }, resume);
  if (next) return next;
  for (;;) {
    const { bytes, offset, edge } = dataSet.window;
    if (resume || gapLength(bytes) < bytes.length) {
      const due =
        last.header?.form === "CCF"
          ? `the ${last.header.fields.recordCount} records that the header counts`
          : "the trailer";
      throw new DataError(`more data follows ${due}, and it is not another DTC file. Fetch the file again.`, {
        offset,
      });
    }
    if (edge === "end") return undefined;
    dataSet.consume(bytes.length);
    await dataSet.advance();
  }
}

/** With no layout there are no values to judge by, and only the framing can speak. */
function planBare(sample: Sample, hints: PlanHints, page: CodePage): Plan {
  let framing: Framing | undefined;
  try {
    framing = detectFraming(sample, hints, page);
  } finally {
    hints.onWeighed?.(unjudged(sample, hints, framing));
  }
  if (framing) return { ...asIs(framed(framing, hints)), page };
  const advice = sample.blocks
    ? "Give --lrecl N for fixed records, or --recfm U for a record in each block."
    : `If its records are fixed, give --lrecl N. ${LOST_RDWS}`;
  throw new DataError(`nothing in the data says where its records end. ${advice}`);
}

/** With the margins that were asked for. `--lrecl` has counted them already. */
function framed(framing: Framing, { margins, lrecl }: PlanHints): Framing {
  const isCounted = lrecl !== undefined && (framing.kind === "fixed" || (framing.kind === "variable" && framing.cut));
  if (isCounted && lrecl <= widthOf(margins))
    throw new UsageError("--lrecl counts the bytes that are skipped too, so it must be more than they are.");
  return isCounted ? { ...framing, margins } : withMargins(framing, margins);
}

async function planIfInput(
  dataSet: DataSet,
  hints: PlanHints,
  given: NamedLayout | undefined,
  guessed: CodePage,
): Promise<Plan | undefined> {
  if (given && !given.dtc?.errorCodes) return undefined;
  let sample = await dataSet.sample();
  const page = pagesOf(hints).find((each) => inputFunctionOf(sample, each)) ?? guessed;
  const named = given ?? inputFunctionOf(sample, page);
  if (!named) return undefined;
  if (!page.ebcdic && !sample.bytes.subarray(0, 4).includes(0)) sample = await narrowed(dataSet, hints);
  const { framing, shape } = planInput(sample, hints, page, named);
  return { framing: framed(framing, hints), shape, page, named };
}
