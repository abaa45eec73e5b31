/** Finds the DTC header that comes next, behind whatever descriptors, gap or margin stands before it. */
import type { DataSet, Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import { detectVariable, isVariable, variableTrials } from "../../blocking/detect.js";
import type { Framing, Margins } from "../../blocking/framing.js";
import { IBM_FORM } from "../../blocking/framing.js";
import type { NamedLayout } from "../../catalog/index.js";
import { findLayout, isAddedFunction, isMessageFunction } from "../../catalog/index.js";
import type { Header } from "../../ccfdtfdb/headers.js";
import { headerTest, parseHeader } from "../../ccfdtfdb/headers.js";
import type { Plan } from "../../ccfdtfdb/plan.js";
import type { CodePage } from "../../codec/code-page.js";
import { DataError } from "../../errors.js";
import { narrowed } from "../narrowed.js";
import type { PlanHints } from "../options.js";
import { givenLayout, pagesOf } from "../options.js";
import { ASA_COLUMN, asaColumn, isAsa } from "../weigh/carriage.js";
import { unjudged } from "../weigh/trial.js";
import { planAutoRoute } from "./autoroute.js";
import { planHeaded } from "./headed.js";

interface Found {
  readonly header: Header;
  readonly page: CodePage;
  readonly variable: Framing | undefined;
}

/** Line ends, form feeds, spaces, end-of-file marks and byte-order marks, in ASCII or EBCDIC: what gets between joined files. */
const GAP = new Set([0x00, 0x09, 0x0a, 0x0c, 0x0d, 0x1a, 0x20, 0x85, 0xef, 0xbb, 0xbf, 0x15, 0x25, 0x3f, 0x40]);

export function gapLength(bytes: Buffer): number {
  const at = bytes.findIndex((byte) => !GAP.has(byte));
  return at < 0 ? bytes.length : at;
}

/** Plans the file whose header comes next, stepping over a gap before it. Without a header, nothing is consumed. */
export async function seekHeader(
  dataSet: DataSet,
  hints: PlanHints,
  resume: Framing | undefined,
): Promise<Plan | undefined> {
  const whole = await dataSet.sample();
  // A descriptor may start with bytes that could be part of a gap, so the last few are tried both ways.
  const gap = whole.blocks || resume ? 0 : gapLength(whole.bytes);
  const skips = new Set([0, ...[8, 7, 6, 5, 4, 3, 2, 1, 0].map((back) => Math.max(0, gap - back))]);
  for (const skip of skips) {
    const sample = { ...whole, bytes: whole.bytes.subarray(skip) };
    const margins = hints.margins ?? (resume ? undefined : asaMargins(sample, hints));
    const behindMargin = margins?.start ? findHeader(sample, hints, margins.start, resume) : undefined;
    const found = behindMargin ?? findHeader(sample, hints, 0, resume);
    if (!found) continue;
    const { header, page, variable } = found;
    if (header.role === "trailer") {
      throw new DataError("a trailer comes where a header is due, so records are missing or out of order.", {
        offset: dataSet.window.offset + skip,
      });
    }
    dataSet.consume(skip);
    const isText = !page.ebcdic && !variable && header.form !== "CCF";
    const named = layoutFor(header, hints);
    const evidence = { hints: { ...hints, margins }, page, header, named, isInMargins: behindMargin !== undefined };
    const planned = await (isText ? narrowed(dataSet, hints) : dataSet.sample());
    const plan = header.form === "AutoRoute" ? planAutoRoute : planHeaded;
    const reading = plan({ ...evidence, sample: planned }, variable);
    hints.onWeighed?.(unjudged(planned, hints, reading.framing));
    return { page, header, named, ...reading };
  }
  return undefined;
}

/** A space before the header may be a stray one, before records that all start with a digit. */
function asaMargins(sample: Sample, hints: PlanHints): Margins | undefined {
  const starts = (page: CodePage): boolean =>
    [0, 4, 8].some(
      (at) => isAsa(sample.bytes[at], page) && headerTest(page)(sample.bytes, at + 1, sample.bytes.length),
    );
  const found = pagesOf(hints).some(starts) && findHeader(sample, hints, ASA_COLUMN.start, undefined);
  if (!found) return undefined;
  const evidence = { ...found, sample, hints: { ...hints, margins: ASA_COLUMN }, named: undefined, isInMargins: true };
  const column = asaColumn(sample, planHeaded(evidence, found.variable).framing, found.page);
  return column !== undefined && !/^ \d*$/.test(column) ? ASA_COLUMN : undefined;
}

function findHeader(sample: Sample, given: PlanHints, margin: number, resume: Framing | undefined): Found | undefined {
  const inRecord = (record: Buffer | undefined, variable?: Framing): Found | undefined => {
    const bytes = record?.subarray(resume ? 0 : margin);
    const page = bytes && pagesOf(given).find((each) => headerTest(each)(bytes, 0, bytes.length));
    return bytes && page && { header: parseHeader(bytes, page)!, page, variable };
  };
  if (resume) return inRecord(tryFraming(sample, resume, 1).records[0], resume);
  const bare = inRecord(sample.bytes);
  // Asked for descriptors where there are none, detection has the message to give.
  if (bare) return isVariable(given) ? { ...bare, variable: detectVariable(sample, given) } : bare;
  const hints = given.recfm?.startsWith("F") && given.bdw ? { rdw: given.rdw, bdw: false } : given;
  if (given.recfm && !isVariable(hints)) return undefined;
  for (const { framing, records } of variableTrials(sample, hints)) {
    const found = inRecord(records[0], framing);
    if (found) return found;
  }
  // The chain breaks in its very first link. The reader will say how.
  const behind = (blocked: boolean): Found | undefined =>
    sample.bytes[2] === 0 &&
    sample.bytes[3] === 0 &&
    !tryFraming(sample, { kind: "variable", form: IBM_FORM, blocked }, 1).records[0]
      ? inRecord(sample.bytes.subarray(blocked ? 8 : 4), { kind: "variable", form: IBM_FORM, blocked })
      : undefined;
  return behind(false) ?? behind(true);
}

function layoutFor({ form, fields: { created } }: Header, options: PlanHints): NamedLayout | undefined {
  const given = givenLayout(options);
  const stated = findLayout(created, options.layouts);
  if (options.layout || !stated || (given && standsInFor(given, stated))) {
    if (given || options.purpose !== "decode") return given;
    throw new DataError(
      `there is no layout for its ${form === "AutoRoute" ? "product" : "function"}, ${created}. \`dtclink layout\` lists those there are, and \`dtclink deblock\` needs none.`,
    );
  }
  if (given && given.layout !== stated.layout) {
    throw new DataError(`its header says ${created}, and --function says ${given.name}. Leave --function out.`);
  }
  return stated;
}

/** Users have read the functions that the first catalog lacked by layouts of any name, but not by another file's. */
function standsInFor(given: NamedLayout, { dtc }: NamedLayout): boolean {
  const namesake = findLayout(given.name)?.dtc;
  return !given.dtc && isAddedFunction(dtc) && (!namesake || namesake === dtc || isMessageFunction(namesake));
}
