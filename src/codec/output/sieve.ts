/** Finds the records of a batch that a search asks for, and decodes no more of each than it must. */
import type { RecordBatch } from "../batch.js";
import { compileObject, part } from "../compile/compiler.js";
import { programs, viewOf } from "../compile/program.js";
import type { Probe } from "../compile/search.js";
import { searchTarget } from "../compile/search.js";
import { js } from "../compile/source.js";
import { CHECK_TARGET } from "../compile/values.js";
import type { Decoder } from "../decode.js";
import type { Value, Values } from "../layout.js";

export type { Probe };

/** The probes that must all hold for a record of this function and type. Undefined if no such record is wanted. */
export type ProbesOf = (name: string | null, type: string) => readonly Probe[] | undefined;

export interface Searched {
  readonly function: string | null;
  readonly type: string;
  readonly fields?: Values;
}

function holds(probe: Probe, value: Value | undefined, path: string): boolean {
  if (typeof value !== "object" || value === null) return probe.isField(path) && probe.isValue(String(value ?? ""));
  if (Array.isArray(value)) return value.some((each) => holds(probe, each, path));
  return Object.entries(value).some(([key, each]) => holds(probe, each, path ? `${path}.${key}` : key));
}

export class Sieve {
  /** Returns 1 for a record that is wanted, and 0 for one that is not. */
  readonly #programOf = programs(CHECK_TARGET, (scope, { type, fields }, name) => {
    const { code, walk } = scope;
    const probes = this.probesOf(name, type);
    for (const probe of probes ?? []) {
      const test = part({ ...scope, target: searchTarget(probe) }, (inner) => compileObject(inner, fields));
      if (walk) code.emit(js`${code.ref(walk)}.short = 0;`);
      code.emit(test ? js`o = 0; ${code.call(test)} if (o === 0) return o;` : js`return 0;`);
    }
    code.emit(js`o = ${Number(probes !== undefined)};`);
  });

  constructor(private readonly probesOf: ProbesOf) {}

  /** The reference that the compiled tests must agree with. */
  passes(record: Searched): boolean {
    return this.probesOf(record.function, record.type)?.every((probe) => holds(probe, record.fields, "")) ?? false;
  }

  /** The indexes of the records that pass. */
  sift(decoder: Decoder, { bytes, ends }: RecordBatch): number[] {
    const [program, view] = [this.#programOf(decoder), viewOf(bytes)];
    const found: number[] = [];
    for (let index = 0, start = 0; index < ends.length; start = ends[index++]!) {
      const answer = program.begin(bytes, start, ends[index]!)?.run(bytes, view, start, undefined, undefined, 0) ?? -1;
      if (answer < 0 ? this.passes(decoder.decode(bytes.subarray(start, ends[index]))) : answer === 1)
        found.push(index);
    }
    return found;
  }
}
