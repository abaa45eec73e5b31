import { DataError } from "../errors.js";
import { plural } from "../plural.js";

/** One thing wrong with input. Its message never quotes a value. */
export interface InputFault {
  /** The line of the file, or the record's place in a list, from 1. */
  readonly row: number;
  readonly field: string | null;
  /** What DTC would answer, where its guide says. */
  readonly code: string | null;
  readonly message: string;
  /** The name of the rule that it breaks. */
  readonly rule?: string;
  readonly waivable?: boolean;
}

/** Like faults are listed one by one up to this many. Of more, the first few stand for the rest. */
const LISTED = 10;
const EXAMPLES = 3;
const MOST_LINES = 100;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en-US")} ${plural(count, noun)}`;

function lineOf({ row, field, code, message, rule, waivable }: InputFault, file: string | undefined): string {
  const place = `${file === undefined ? "" : `${file}, `}row ${row}${field === null ? "" : `, field ${field}`}`;
  const named = rule === undefined ? "" : ` [rule ${rule}${waivable ? "" : ", never waived"}]`;
  return `${place}: ${message}${code === null ? "" : ` (DTC's code ${code})`}.${named}`;
}

/** A line for each fault, in the order of their rows, with those that differ only in their numbers summed up. */
export function faultLines(faults: readonly InputFault[], file: string | undefined): string[] {
  const kinds = new Map<string, InputFault[]>();
  for (const fault of faults) {
    const kind = `${fault.field?.replace(/\[\d+\]/g, "")} ${fault.code} ${fault.message.replace(/\d+/g, "")}`;
    if (!kinds.get(kind)?.push(fault)) kinds.set(kind, [fault]);
  }
  const lines = [...kinds.values()].flatMap((like) => {
    const shown = (like.length > LISTED ? like.slice(0, EXAMPLES) : like).map((fault) => ({
      row: fault.row,
      text: lineOf(fault, file),
    }));
    if (shown.length < like.length)
      shown.at(-1)!.text +=
        ` The same goes for ${counted(like.length - EXAMPLES, "more row")}, the last being row ${like.at(-1)!.row}.`;
    return shown;
  });
  const first = lines
    .sort((a, b) => a.row - b.row)
    .slice(0, MOST_LINES)
    .map(({ text }) => text);
  return lines.length > MOST_LINES ? [...first, `There are more, from row ${lines[MOST_LINES]!.row} on.`] : first;
}

export class InputError extends DataError {
  constructor(
    readonly faults: readonly InputFault[],
    file: string | undefined,
  ) {
    const advice = faults.some(({ waivable }) => waivable) ? " If a rule is wrong, --waive RULE sets it aside." : "";
    super(
      [
        ...faultLines(faults, file),
        `${counted(faults.length, "error")} in the input, so nothing is written.${advice}`,
      ].join("\n"),
    );
  }
}
