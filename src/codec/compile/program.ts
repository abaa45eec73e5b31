/** A decoder's record types, each compiled when it is first met. */
import type { Decoder } from "../decode.js";
import { varies } from "../fields.js";
import type { RecordLayout } from "../layout.js";
import { neededLength } from "../layout.js";
import { Walk } from "../walk.js";
import type { Linked } from "./code.js";
import { Code } from "./code.js";
import type { Scope, Target } from "./compiler.js";
import { CHECK_TARGET } from "./values.js";

/** Writes the code for one record type. `name` is what its records give as their function. */
export type Compose = (scope: Scope, record: RecordLayout, name: string) => void;

interface Prepared extends Linked {
  readonly needed: number;
  readonly walk: Walk | undefined;
}

export class Program {
  readonly #types: (Prepared | undefined)[];

  constructor(
    private readonly decoder: Decoder,
    private readonly target: Target,
    private readonly compose: Compose,
  ) {
    this.#types = decoder.layout.records.map(() => undefined);
  }

  /** The code for this record, ready to run once. Undefined if only the reference decoder can read it. */
  begin(bytes: Buffer, start: number, end: number): Linked | undefined {
    const index = this.decoder.plainTypeOf(bytes, start, end);
    if (index < 0) return undefined;
    const type = (this.#types[index] ??= this.#compile(this.decoder.layout.records[index]!));
    if (end - start < type.needed) return undefined;
    type.walk?.begin(bytes, start, end);
    return type;
  }

  #compile(record: RecordLayout): Prepared {
    const { page, name, redacts } = this.decoder;
    const walk = Object.values(record.fields).some(varies) ? new Walk(page) : undefined;
    const code = new Code();
    const hiding = redacts ? CHECK_TARGET : undefined;
    this.compose({ code, target: this.target, page, walk, hiding }, record, record.function ?? name);
    const { run, room } = code.link();
    return { run, room, needed: neededLength(record), walk };
  }
}

/** Gives each decoder its program, and keeps it for as long as the decoder lives. */
export function programs(target: Target, compose: Compose): (decoder: Decoder) => Program {
  const known = new WeakMap<Decoder, Program>();
  return (decoder) => known.get(decoder) ?? known.set(decoder, new Program(decoder, target, compose)).get(decoder)!;
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
