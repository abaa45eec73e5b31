import type { ContainerHints } from "../blocking/container.js";
import type { FramingHints } from "../blocking/detect.js";
import { RDW_CHOICES, RECFMS } from "../blocking/framing.js";
import { MAX_RECORD_BYTES } from "../blocking/limits.js";
import { codePage } from "../codec/code-page.js";
import type { Layout } from "../codec/layout.js";
import { UsageError } from "../errors.js";

/** Each of these overrides what would be detected. */
export interface ReadOptions extends FramingHints, ContainerHints {
  readonly encoding?: string;
  /** Needed for a file with no header. */
  readonly function?: string;
  /** A layout of the user's own, for the whole file. */
  readonly layout?: Layout;
  /** Records of nothing but low-values are data, and no sign of a file that is still being written. */
  readonly keepNullRecords?: boolean;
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
}

/** Programs in JavaScript get no help from the types. */
export function checkReadOptions({ recfm, lrecl, dataset, rdw, encoding }: ReadOptions): void {
  const oneOf = (name: string, value: string | undefined, choices: readonly string[]): void => {
    if (value !== undefined && !choices.includes(value))
      throw new UsageError(`${name} must be one of ${choices.join(", ")}.`);
  };
  const upTo = (name: string, value: number | undefined, most: number): void => {
    if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) return;
    throw new UsageError(`${name} must be a whole number from 1 to ${most}.`);
  };
  oneOf("recfm", recfm, RECFMS);
  oneOf("rdw", rdw, RDW_CHOICES);
  upTo("lrecl", lrecl, MAX_RECORD_BYTES);
  upTo("dataset", dataset, 65535);
  if (encoding !== undefined) codePage(encoding);
}
