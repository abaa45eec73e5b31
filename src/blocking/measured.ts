/** Records of varying length with nothing between them, each of which says by its content how long it is. */
import { DataError } from "../errors.js";
import { isLitter } from "./fixed.js";
import type { Emit, Framing, Window } from "./framing.js";

/** `measure` gives the length of the record that starts its bytes, or a negative number. */
export function measuredFraming(measure: (bytes: Buffer) => number, longest: number): Framing {
  const read = ({ bytes, offset, edge }: Window, emit: Emit): number => {
    let at = 0;
    while (at < bytes.length && (edge !== "open" || at + longest <= bytes.length)) {
      const length = measure(bytes.subarray(at, at + longest));
      if (length <= 0 || at + length > bytes.length) {
        if (edge === "end" && isLitter(bytes, at)) return bytes.length;
        const reason =
          length > 0
            ? `the data ends ${bytes.length - at} bytes into a record of ${length}, so it was cut short. Fetch it again.`
            : "the record's type or counts cannot be read, so its length is not known. If records are fixed, give --lrecl.";
        throw new DataError(reason, { offset: offset + at });
      }
      at += length;
      if (!emit(bytes, at - length, at, offset + at - length)) break;
    }
    return at;
  };
  return { kind: "other", description: "variable, with no descriptors", deblocker: { read } };
}
