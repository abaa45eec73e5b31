import type { ContainerHints } from "../blocking/container.js";
import type { DataSet } from "../blocking/data-set.js";
import type { FramingHints, Hints } from "../blocking/detect.js";
import { withLabel } from "../blocking/detect.js";
import type { Margins } from "../blocking/framing.js";
import { NO_DESCRIPTORS, RDW_CHOICES, READ_RECFMS } from "../blocking/framing.js";
import { MAX_RECORD_BYTES } from "../blocking/limits.js";
import type { NamedLayout } from "../catalog/index.js";
import { requireLayout } from "../catalog/index.js";
import { dtcCodePage } from "../ccfdtfdb/assumptions.js";
import type { CodePage } from "../codec/code-page.js";
import { codePage, defaultAscii } from "../codec/code-page.js";
import type { Layout, LayoutReading } from "../codec/layout.js";
import { POSITION_UNITS } from "../codec/layout.js";
import { UsageError } from "../errors.js";
import type { WeighedReading } from "./weigh/trial.js";

/** Each of these overrides what would be detected, and what the layout says of its files. */
export interface ReadOptions extends FramingHints, ContainerHints, LayoutReading {
  readonly encoding?: string;
  /** Needed for a file with no header. */
  readonly function?: string;
  /** A layout of the user's own, for the whole file. */
  readonly layout?: Layout;
  /** Told of each doubt that does not stop the reading. */
  readonly onWarning?: (message: string) => void;
}

export interface PlanOptions extends ReadOptions {
  /** Layouts of the user's own, each used where a header or `function` names it. */
  readonly layouts?: readonly Layout[];
  /** What the records are for. Only `decode` needs a layout, and `plain` pays no heed to DTC's headers. */
  readonly purpose: "decode" | "deblock" | "plain";
  /** Every check is made, but records after a file's first batch are only counted. */
  readonly proofOnly?: boolean;
  /** The caller is done with a batch's bytes when it asks for the next event, so they may be written over. */
  readonly transient?: boolean;
  /** Records are deblocked, but their fields are looked at too. */
  readonly inspecting?: boolean;
  /** Told of the readings that were weighed for a file, whether or not one was taken. */
  readonly onWeighed?: (readings: readonly WeighedReading[]) => void;
}

/** All that is said of one data set, by the user, the layout and the label. */
export type PlanHints = PlanOptions & Hints;

export function hintsFor({ label }: DataSet, options: PlanOptions): PlanHints {
  return withLabel({ ...options, margins: marginsOf(options) }, label);
}

export function marginsOf({ recordSkipStart: start = 0, recordSkipEnd: end = 0 }: LayoutReading = {}):
  Margins | undefined {
  return start + end > 0 ? { start, end } : undefined;
}

export function pagesOf({ encoding }: ReadOptions): CodePage[] {
  return encoding === undefined ? [dtcCodePage(), defaultAscii()] : [codePage(encoding)];
}

export function givenLayout({ layout, function: name, layouts }: PlanOptions): NamedLayout | undefined {
  if (layout) return { name: layout.name, layout };
  return name === undefined ? undefined : requireLayout(name, layouts);
}

function withoutUndefined<T extends object>(values: T): Partial<T> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined)) as Partial<T>;
}

/** The options, checked, with the layout's own wherever they are silent. */
export function settledOptions(given: PlanOptions): PlanOptions {
  const options = { ...givenLayout(given)?.layout.reading, ...withoutUndefined(given), purpose: given.purpose };
  checkValues(options);
  const { lengthField, lengthAdjust, recfm, rdw = NO_DESCRIPTORS, bdw, lrecl } = options;
  if (lengthField === undefined) {
    if (lengthAdjust !== undefined) throw new UsageError("--length-adjust needs --length-field.");
    return options;
  }
  if (!givenLayout(options))
    throw new UsageError("--length-field needs --copybook or --function to find the field in.");
  if (lrecl === undefined && rdw === NO_DESCRIPTORS && !bdw && (recfm ?? "V") === "V") return options;
  if (given.lengthField === undefined) return { ...options, lengthField: undefined };
  throw new UsageError("--length-field says where records end, so it cannot go with --recfm, --lrecl, --rdw or --bdw.");
}

/** Programs in JavaScript get no help from the types. */
function checkValues(options: ReadOptions): void {
  const oneOf = (name: keyof ReadOptions, choices: readonly unknown[]): void => {
    if (options[name] !== undefined && !choices.includes(options[name]))
      throw new UsageError(`${name} must be one of ${choices.join(", ")}.`);
  };
  const within = (name: keyof ReadOptions, least: number, most: number): void => {
    const value = options[name];
    if (
      value === undefined ||
      (typeof value === "number" && Number.isInteger(value) && value >= least && value <= most)
    )
      return;
    throw new UsageError(`${name} must be a whole number from ${least} to ${most}.`);
  };
  oneOf("recfm", READ_RECFMS);
  oneOf("rdw", RDW_CHOICES);
  oneOf("positions", POSITION_UNITS);
  within("lrecl", 1, MAX_RECORD_BYTES);
  within("dataset", 1, 65535);
  within("skipStart", 0, Number.MAX_SAFE_INTEGER);
  for (const name of ["skipEnd", "recordSkipStart", "recordSkipEnd"] as const) within(name, 0, MAX_RECORD_BYTES);
  within("lengthAdjust", -MAX_RECORD_BYTES, MAX_RECORD_BYTES);
  if (options.lengthField !== undefined && typeof options.lengthField !== "string")
    throw new UsageError("lengthField must be the name of a field.");
  if (options.encoding !== undefined) codePage(options.encoding);
}
