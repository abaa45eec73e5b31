/** Bytes around each record that are no part of it: a printer's control column, a counter, a separator. */
import { DataError, UsageError } from "../errors.js";
import type { Deblocker, Framing, Margins } from "./framing.js";

export const NO_MARGINS: Margins = { start: 0, end: 0 };

export function widthOf({ start, end }: Margins = NO_MARGINS): number {
  return start + end;
}

/** The same framing with margins around each record. A fixed record grows by them. */
export function withMargins(framing: Framing, margins: Margins | undefined): Framing {
  if (!margins || framing.margins) return framing;
  const { start } = margins;
  switch (framing.kind) {
    case "fixed":
      return { ...framing, margins, lrecl: framing.lrecl + widthOf(margins) };
    case "variable":
      return { ...framing, margins, cut: framing.cut && framing.cut + widthOf(margins) };
    case "lines":
      return { ...framing, margins, opaque: framing.opaque?.map(([from, to]) => [from + start, to + start]) };
    case "undefined":
      return { ...framing, margins };
    case "other":
      throw new UsageError("--record-skip-start and --record-skip-end need fixed records, descriptors or lines.");
  }
}

export function trimming(deblocker: Deblocker, margins: Margins, isText: boolean): Deblocker {
  const width = widthOf(margins);
  return {
    remainder: () => deblocker.remainder?.(),
    read: (window, emit) =>
      deblocker.read(window, (bytes, start, end, offset) => {
        if (end - start >= width) return emit(bytes, start + margins.start, end - margins.end, offset + margins.start);
        if (isText && (margins.end === 0 || start === end)) return emit(bytes, end, end, offset);
        throw new DataError(
          `a record has ${end - start} bytes, and --record-skip-start and --record-skip-end pass over ${width}.`,
          { offset },
        );
      }),
  };
}
