import { DataError } from "../errors.js";

/** One thing wrong with input. Its message never quotes a value. */
export interface InputFault {
  /** The line of the file, or the record's place in a list, from 1. */
  readonly row: number;
  readonly field: string | null;
  /** What DTC would answer, where its guide says. */
  readonly code: string | null;
  readonly message: string;
}

export class InputError extends DataError {
  constructor(
    readonly faults: readonly InputFault[],
    file: string | undefined,
  ) {
    const lines = faults.map(
      ({ row, field, code, message }) =>
        `${file === undefined ? "" : `${file}, `}row ${row}${field === null ? "" : `, field ${field}`}: ${message}${code === null ? "" : ` (DTC's code ${code})`}.`,
    );
    super(
      [
        ...lines,
        `${faults.length} ${faults.length === 1 ? "error" : "errors"} in the input, so nothing is written.`,
      ].join("\n"),
    );
  }
}
