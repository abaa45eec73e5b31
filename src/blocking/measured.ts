/** Records of varying length with nothing between them, each of which says by its content how long it is. */
import { DataError } from "../errors.js";
import { isLitter } from "./fixed.js";
import type { Emit, Framing, Margins, Window } from "./framing.js";
import { NO_MARGINS, widthOf } from "./margins.js";

export interface Measure {
  readonly description: string;
  /** How many bytes `lengthOf` may need. */
  readonly reach: number;
  /** The length of the record that starts these bytes, or why it is not known. */
  lengthOf(bytes: Buffer): number | string;
  /** What else, besides a cut, would make the last record run past the end. */
  readonly otherCause: string;
}

export function measuredFraming(measure: Measure, margins: Margins | undefined): Framing {
  const { description, reach, otherCause } = measure;
  const { start } = margins ?? NO_MARGINS;
  const read = ({ bytes, offset, edge }: Window, emit: Emit): number => {
    let at = 0;
    while (at < bytes.length && (edge !== "open" || at + start + reach <= bytes.length)) {
      const own = measure.lengthOf(bytes.subarray(at + start, at + start + reach));
      const length = typeof own === "string" ? Infinity : own + widthOf(margins);
      if (at + length > bytes.length) {
        if (edge === "open" && typeof own === "number") break;
        if (edge === "end" && isLitter(bytes, at)) return bytes.length;
        const cut = `the data ends ${bytes.length - at} bytes into a record of ${length}. It was cut short, or ${otherCause}.`;
        throw new DataError(typeof own === "string" ? own : cut, { offset: offset + at });
      }
      at += length;
      if (!emit(bytes, at - length, at, offset + at - length)) break;
    }
    return at;
  };
  return { kind: "other", description, deblocker: { read }, margins };
}
