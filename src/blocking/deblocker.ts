import { DataError } from "../errors.js";
import type { Sample } from "./data-set.js";
import { FixedDeblocker, UndefinedDeblocker } from "./fixed.js";
import type { Deblocker, Framing } from "./framing.js";
import { LineDeblocker } from "./lines.js";
import { trimming } from "./margins.js";
import { VariableDeblocker } from "./variable.js";

export function deblockerFor(framing: Framing): Deblocker {
  const deblocker = untrimmed(framing);
  return framing.margins ? trimming(deblocker, framing.margins, framing.kind === "lines") : deblocker;
}

function untrimmed(framing: Framing): Deblocker {
  switch (framing.kind) {
    case "fixed":
      return new FixedDeblocker(framing);
    case "variable":
      return new VariableDeblocker(framing);
    case "lines":
      return new LineDeblocker(framing);
    case "other":
      return framing.deblocker;
    case "undefined":
      return new UndefinedDeblocker();
  }
}

export interface Trial {
  /** The records up to the fault, or up to the number asked for. */
  readonly records: readonly Buffer[];
  readonly fault: DataError | undefined;
}

/** Reads the sample one way, to see how far that gets. */
export function tryFraming(sample: Sample, framing: Framing, most: number = Infinity): Trial {
  const deblocker = deblockerFor(framing);
  const records: Buffer[] = [];
  const emit = (bytes: Buffer, start: number, end: number): boolean => records.push(bytes.subarray(start, end)) < most;
  try {
    if (sample.blocks && framing.kind !== "lines") {
      for (const bytes of sample.blocks)
        if (records.length < most) deblocker.read({ bytes, offset: 0, edge: "block" }, emit);
      if (sample.complete && records.length < most)
        deblocker.read({ bytes: Buffer.alloc(0), offset: 0, edge: "end" }, emit);
    } else {
      deblocker.read({ bytes: sample.bytes, offset: 0, edge: sample.complete ? "end" : "open" }, emit);
    }
    return { records, fault: undefined };
  } catch (error) {
    if (error instanceof DataError) return { records, fault: error };
    throw error;
  }
}
