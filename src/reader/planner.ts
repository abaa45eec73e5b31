/** Decides, from a sample, how the next file in a data set is to be read. */
import type { DataSet, Sample } from "../blocking/data-set.js";
import { tryFraming } from "../blocking/deblocker.js";
import type { Hints } from "../blocking/detect.js";
import { LOST_RDWS, detectFraming, detectVariable, isVariable, variableTrials, withLabel } from "../blocking/detect.js";
import type { Framing } from "../blocking/framing.js";
import { IBM_FORM, NO_DESCRIPTORS } from "../blocking/framing.js";
import type { NamedLayout } from "../catalog/index.js";
import { findLayout, requireLayout } from "../catalog/index.js";
import { dtcCodePage } from "../ccfdtfdb/assumptions.js";
import type { Header } from "../ccfdtfdb/headers.js";
import { headerTest, parseHeader } from "../ccfdtfdb/headers.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import type { CodePage } from "../codec/code-page.js";
import { codePage, defaultAscii, guessCodePage, isUnicode } from "../codec/code-page.js";
import { binarySpans } from "../codec/layout.js";
import { DataError, UsageError } from "../errors.js";
import { isoFraming } from "../iso15022/deblocker.js";
import { ISO_FILE } from "../iso15022/record.js";
import type { PlanOptions, ReadOptions } from "./options.js";
import { guessCopybookPage, planCopybook } from "./plans/copybook.js";
import { planHeaded } from "./plans/headed.js";
import { planHeaderless } from "./plans/headerless.js";
import { inputFunctionOf, planInput } from "./plans/input.js";

/** Reads a data set's first file, which need not have a header. */
export async function planFirst(dataSet: DataSet, options: PlanOptions): Promise<Plan | undefined> {
  const hints = withLabel(options, dataSet.label);
  const given = givenLayout(options);
  const copybook = given?.layout.copybook && options.purpose !== "plain" ? given.layout : undefined;
  if (hints.rdw === NO_DESCRIPTORS && !copybook)
    throw new UsageError("--rdw none needs --copybook to measure records by.");
  if (options.purpose !== "plain" && hints.rdw !== NO_DESCRIPTORS) {
    const next = await seekHeader(dataSet, options, undefined);
    if (next) return next;
  }
  let sample = await dataSet.sample();
  if (sample.bytes.length === 0) {
    if (dataSet.label) return undefined;
    if (!given && !hints.recfm)
      throw new DataError("the file is empty. Even a day with no records has a header, so fetch it again.");
  }
  const guess = (): CodePage => (copybook ? guessCopybookPage(sample, hints, copybook) : guessCodePage(sample.bytes));
  const page = options.encoding === undefined ? guess() : codePage(options.encoding);
  const input = options.purpose === "plain" ? undefined : await planIfInput(dataSet, options, given, page);
  if (input) return input;
  if (given && options.purpose !== "plain") {
    const characters =
      given.dtc !== undefined || options.encoding !== undefined || binarySpans(given.layout).length === 0;
    if (characters && !page.ebcdic && !sample.bytes.subarray(0, 4).includes(0))
      sample = await narrowed(dataSet, options);
    return { ...(copybook ? planCopybook : planHeaderless)(sample, hints, page, given), page, named: given };
  }
  const iso = options.purpose !== "plain" && pagesOf(options).find((each) => isoFraming(sample.bytes, each));
  if (iso) {
    if (!iso.ebcdic) await narrowed(dataSet, options);
    return { framing: isoFraming(sample.bytes, iso)!, shape: { kind: "as-is" }, page: iso, named: ISO_FILE };
  }
  if (options.purpose === "decode") {
    throw new DataError(
      "it does not start with a DTC header, so it is not a DTC file, or its header is missing. For a file written without one, name its layout with --function or --copybook.",
      { offset: dataSet.window.offset },
    );
  }
  const framing = detectFraming(sample, hints, page);
  if (framing) return { framing, shape: { kind: "as-is" }, page };
  const advice = sample.blocks
    ? "Give --lrecl N for fixed records, or --recfm U for a record in each block."
    : `If its records are fixed, give --lrecl N. ${LOST_RDWS}`;
  throw new DataError(`nothing in the data says where its records end. ${advice}`);
}

/** Reads what follows a finished file: another one, or nothing. */
export async function planNext(
  dataSet: DataSet,
  options: PlanOptions,
  resume: Framing | undefined,
  last: Plan,
): Promise<Plan | undefined> {
  const next = await seekHeader(dataSet, options, resume);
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

async function planIfInput(
  dataSet: DataSet,
  options: PlanOptions,
  given: NamedLayout | undefined,
  guessed: CodePage,
): Promise<Plan | undefined> {
  if (given && !given.dtc?.errorCodes) return undefined;
  let sample = await dataSet.sample();
  const page = pagesOf(options).find((each) => inputFunctionOf(sample, each)) ?? guessed;
  const named = given ?? inputFunctionOf(sample, page);
  if (!named) return undefined;
  if (!page.ebcdic && !sample.bytes.subarray(0, 4).includes(0)) sample = await narrowed(dataSet, options);
  const hints = withLabel(options, dataSet.label);
  return { ...planInput(sample, hints, page, named, options.purpose === "deblock"), page, named };
}

function pagesOf({ encoding }: ReadOptions): CodePage[] {
  return encoding === undefined ? [dtcCodePage(), defaultAscii()] : [codePage(encoding)];
}

function givenLayout({ layout, function: name, layouts }: PlanOptions): NamedLayout | undefined {
  if (layout) return { name: layout.name, layout };
  return name === undefined ? undefined : requireLayout(name, layouts);
}

/** Line ends, spaces, end-of-file marks and byte-order marks, in ASCII or EBCDIC: what gets between joined files. */
const GAP = new Set([0x00, 0x09, 0x0a, 0x0d, 0x1a, 0x20, 0x85, 0xef, 0xbb, 0xbf, 0x15, 0x25, 0x3f, 0x40]);

function gapLength(bytes: Buffer): number {
  const at = bytes.findIndex((byte) => !GAP.has(byte));
  return at < 0 ? bytes.length : at;
}

async function narrowed(dataSet: DataSet, { encoding }: ReadOptions): Promise<Sample> {
  if (encoding === undefined || isUnicode(encoding)) dataSet.narrow?.(encoding !== undefined);
  return dataSet.sample();
}

/** Plans the file whose header comes next, stepping over a gap before it. Without a header, nothing is consumed. */
async function seekHeader(
  dataSet: DataSet,
  options: PlanOptions,
  resume: Framing | undefined,
): Promise<Plan | undefined> {
  const hints = withLabel(options, dataSet.label);
  const pages = pagesOf(options);
  let sample = await dataSet.sample();
  // A descriptor may start with bytes that could be part of a gap, so the last few are tried both ways.
  const gap = sample.blocks || resume ? 0 : gapLength(sample.bytes);
  const skips = new Set([0, ...[8, 7, 6, 5, 4, 3, 2, 1, 0].map((back) => Math.max(0, gap - back))]);
  for (const skip of skips) {
    const found = findHeader({ ...sample, bytes: sample.bytes.subarray(skip) }, hints, pages, resume);
    if (!found) continue;
    const { header, page, variable } = found;
    if (header.role === "trailer") {
      throw new DataError("a trailer comes where a header is due, so records are missing or out of order.", {
        offset: dataSet.window.offset + skip,
      });
    }
    dataSet.consume(skip);
    const isText = !page.ebcdic && !variable && header.form !== "CCF";
    sample = await (isText ? narrowed(dataSet, options) : dataSet.sample());
    const named = layoutFor(header, options);
    return { ...planHeaded({ sample, hints, page, header, named }, variable), page, header, named };
  }
  return undefined;
}

function findHeader(
  sample: Sample,
  hints: Hints,
  pages: readonly CodePage[],
  resume: Framing | undefined,
): { header: Header; page: CodePage; variable: Framing | undefined } | undefined {
  const inRecord = (bytes: Buffer | undefined, variable?: Framing): ReturnType<typeof findHeader> => {
    const page = bytes && pages.find((each) => headerTest(each)(bytes, 0, bytes.length));
    return bytes && page && { header: parseHeader(bytes, page)!, page, variable };
  };
  if (resume) return inRecord(tryFraming(sample, resume, 1).records[0], resume);
  const bare = inRecord(sample.bytes);
  // Asked for descriptors where there are none, detection has the message to give.
  if (bare) return isVariable(hints) ? { ...bare, variable: detectVariable(sample, hints) } : bare;
  if (hints.recfm && !isVariable(hints)) return undefined;
  for (const { framing, records } of variableTrials(sample, hints)) {
    const found = inRecord(records[0], framing);
    if (found) return found;
  }
  // The chain breaks in its very first link. The reader will say how.
  const behind = (blocked: boolean): ReturnType<typeof findHeader> =>
    sample.bytes[2] === 0 &&
    sample.bytes[3] === 0 &&
    !tryFraming(sample, { kind: "variable", form: IBM_FORM, blocked }, 1).records[0]
      ? inRecord(sample.bytes.subarray(blocked ? 8 : 4), { kind: "variable", form: IBM_FORM, blocked })
      : undefined;
  return behind(false) ?? behind(true);
}

function layoutFor({ fields: { created } }: Header, options: PlanOptions): NamedLayout | undefined {
  const given = givenLayout(options);
  const stated = findLayout(created, options.layouts);
  if (options.layout || !stated) {
    if (given || options.purpose !== "decode") return given;
    throw new DataError(
      `there is no layout for its function, ${created}. \`dtclink layout\` lists those there are, and \`dtclink deblock\` needs none.`,
    );
  }
  if (given && given.layout !== stated.layout) {
    throw new DataError(`its header says ${created}, and --function says ${given.name}. Leave --function out.`);
  }
  return stated;
}
