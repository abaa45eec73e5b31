import type { Sample } from "../../blocking/data-set.js";
import { tryFraming } from "../../blocking/deblocker.js";
import type { Hints } from "../../blocking/detect.js";
import { variableTrials } from "../../blocking/detect.js";
import { factOf } from "../../blocking/fact.js";
import type { Framing } from "../../blocking/framing.js";
import { describeFraming, flagsFor } from "../../blocking/framing.js";
import { describeShape } from "../../ccfdtfdb/assemble.js";
import type { Reading } from "../../ccfdtfdb/plan.js";
import type { Decoder } from "../../codec/decode.js";
import type { Evidence, Sign } from "./evidence.js";
import { SIGNS, weigh } from "./evidence.js";

/** A reading that was weighed, as `inspect` gives it. It holds no record's data. */
export interface WeighedReading {
  readonly framing: string;
  /** What asks for this reading. */
  readonly flags: string;
  /** How many records it was judged by. */
  readonly records: number;
  readonly against: readonly string[];
  readonly taken: boolean;
}

export const asIs = (framing: Framing): Reading => ({ framing, shape: { kind: "as-is" } });
export const fixedAt = (lrecl: number): Reading => asIs({ kind: "fixed", lrecl });

/** The framings of data that has no layout: each chain of descriptors that starts it, and the one that was taken. */
export function unjudged(sample: Sample, hints: Hints, taken: Framing | undefined): WeighedReading[] {
  const chains = variableTrials(sample, hints).map(({ framing }): Framing => framing);
  const others = chains.filter((framing) => !taken || describeFraming(framing) !== describeFraming(taken));
  return [...(taken ? [taken] : []), ...others].map((framing) => {
    const { records, fault } = tryFraming(sample, framing);
    const against = fault ? [factOf(fault)] : [];
    return {
      framing: describeFraming(framing),
      flags: flagsFor(framing),
      records: records.length,
      against,
      taken: framing === taken,
    };
  });
}

/** One sample before one layout, and the readings of it that have been heard. */
export class Trial {
  readonly #heard = new Map<Evidence, { flags: string; against: string[] }>();

  constructor(
    readonly sample: Sample,
    readonly decoder: Decoder,
  ) {}

  weigh(reading: Reading): Evidence {
    return this.note(weigh(reading, this.sample, this.decoder));
  }

  note(evidence: Evidence, flags: string = flagsFor(evidence.reading.framing)): Evidence {
    const { fault, signs, records } = evidence;
    const against = (Object.keys(SIGNS) as Sign[])
      .filter((sign) => signs[sign] > 0)
      .map((sign) => `${signs[sign]} of ${records.length} records ${SIGNS[sign].words}`);
    this.#heard.set(evidence, { flags, against: fault ? [factOf(fault), ...against] : against });
    return evidence;
  }

  /** Adds what was found by looking past the records one by one. */
  object(evidence: Evidence, objection: string): void {
    this.#heard.get(evidence)?.against.push(objection);
  }

  report(taken: Evidence | undefined): WeighedReading[] {
    return [...this.#heard].map(([evidence, { flags, against }]) => ({
      framing: describeFraming(evidence.reading.framing) + describeShape(evidence.reading.shape),
      flags,
      records: evidence.records.length,
      against,
      taken: evidence === taken,
    }));
  }
}
