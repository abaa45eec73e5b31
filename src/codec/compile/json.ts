/**
 * Compiles a record type into one straight-line function that writes the record as JSON.
 *
 * No text from a layout becomes code. Source is built only by the `js` tag, which takes numbers and its own
 * results: keys are written as numeric stores, and anything else is reached through a binding.
 */
import { isJulian, partsOf } from "../calendar.js";
import type {
  ChoiceField,
  Field,
  Fields,
  FlagsField,
  Leaf,
  MarkerField,
  MeaningField,
  NumberField,
} from "../fields.js";
import type { RepeatField, TableField, ValueField } from "../fields.js";
import { carrierOf, isUsed, membersOf, reachOf, slides, varies } from "../fields.js";
import type { RecordLayout } from "../layout.js";
import { flagValues, readLeaf } from "../leaf.js";
import { Fault, readSmall, signTable } from "../numbers.js";
import { UNREADABLE, Walk } from "../walk.js";
import * as inline from "./inline.js";
import type { Tables } from "./kernels.js";
import * as kernels from "./kernels.js";
import type { Source } from "./source.js";
import { Bindings, js, sequence } from "./source.js";

/** Writes the record at `src[p]`, all but its closing brace, at `out[o]`. Returns the next offset, or `GIVE_UP`. */
export type WriteRecord = (src: Buffer, from: DataView, p: number, out: Buffer, to: DataView, o: number) => number;

export interface CompiledRecord {
  readonly write: WriteRecord;
  /** The most bytes that `write` can touch. */
  readonly room: number;
  /** Present where the data decides which bytes are read. It must be begun at each record before `write`. */
  readonly walk?: Walk | undefined;
}

export function compileRecord(name: string, layout: RecordLayout, tables: Tables): CompiledRecord {
  const opening = `{"function":${JSON.stringify(layout.function ?? name)},"type":${JSON.stringify(layout.type)},"fields":`;
  const walk = Object.values(layout.fields).some(varies) ? new Walk(tables.page) : undefined;
  return { ...new Compiler(tables, walk).text(opening).object(layout.fields).link(), walk };
}

/** A wide store may run this far past the text that it writes. */
const OVERRUN = 8;
const COMMA = 0x2c;
/** V8 optimises small functions sooner, and very large ones never. */
const PART_FIELDS = 20;
/** Enough for any sign, point, exponent or scale. */
const RARE_ROOM = 128;

type Kernel = (...args: never[]) => number;

/** A control character takes six bytes in JSON, and a scale can add zeros of its own. */
function roomFor(field: Field): number {
  return field.length * 6 + 8 + ("scale" in field ? Math.abs(field.scale) : 0);
}

class Compiler {
  readonly #lines: Source[] = [];
  readonly #bindings = new Bindings();
  /** Constant output that has not been written yet, so that neighbouring pieces share their stores. */
  #pending = "";
  #room = OVERRUN;

  constructor(
    private readonly tables: Tables,
    private readonly walk: Walk | undefined,
  ) {}

  text(constant: string): this {
    this.#pending += constant;
    return this;
  }

  object(fields: Fields): this {
    this.text("{").#members(fields);
    // Every member ends in a comma. After a choice, only the output shows whether there is one to take back.
    if (this.#pending.endsWith(",")) this.#pending = this.#pending.slice(0, -1);
    else this.#emit(js`if (out[o - 1] === ${COMMA}) o--;`, 0);
    return this.text("}");
  }

  link(): CompiledRecord {
    this.#emit(js`return o;`, 0);
    const source = js`(src, from, p, out, to, o) => { let a = 0, b = 0, n = 0, first = 0; ${sequence(this.#lines)} }`;
    return { write: this.#bindings.evaluate(source) as WriteRecord, room: this.#room };
  }

  /** A compiler for a part that is a function of its own. */
  #part(): Compiler {
    return new Compiler(this.tables, this.walk);
  }

  #members(fields: Fields): this {
    const members = membersOf(fields);
    if (members.length > PART_FIELDS && !members.some(([, field]) => slides(field))) {
      const size = Math.max(PART_FIELDS, Math.ceil(members.length / PART_FIELDS));
      for (let at = 0; at < members.length; at += size) {
        const { write, room } = this.#part()
          .#members(Object.fromEntries(members.slice(at, at + size)))
          .link();
        this.#emit(js`if ((o = ${this.#ref(write)}(src, from, p, out, to, o)) < 0) return o;`, room);
      }
      return this;
    }
    for (const [name, field] of members) {
      if (field.kind === "choice") this.#choice(field);
      else
        this.text(`${JSON.stringify(name)}:`)
          .#any(field)
          .text(",");
    }
    return this;
  }

  #any(field: ValueField): this {
    if (field.kind === "table") return this.#table(field);
    if (field.kind === "group") return this.#enter(field, this.#part().object(field.fields).link());
    // A record that does not vary has had its length checked once for all its fields.
    if (this.walk) this.#lines.push(js`if (p + ${reachOf(field)} > ${this.#ref(this.walk)}.end) return -1;`);
    this.#value(field);
    return this;
  }

  /** Calls a part at the field's start, and afterwards moves `p` back by whatever its tables left out. */
  #enter(field: Field, { write, room }: CompiledRecord): this {
    const call = js`if ((o = ${this.#ref(write)}(src, from, p + ${field.position - 1}, out, to, o)) < 0) return o;`;
    const short = js`${this.#ref(this.walk)}.short`;
    this.#emit(slides(field) ? js`n = ${short}; ${call} p -= ${short} - n;` : call, room);
    return this;
  }

  #table(table: TableField): this {
    const walk = this.walk ?? new Walk(this.tables.page);
    const entry = this.#part().#any(table.entry).link();
    const write: WriteRecord = (src, from, p, out, to, o) => {
      const count = walk.count(table);
      if (count === UNREADABLE) return kernels.GIVE_UP;
      const origin = walk.originAt(p);
      for (let index = 0; index < count && o >= 0; index++) {
        if (index > 0) out[o++] = COMMA;
        o = entry.write(src, from, walk.enter(table, origin, index), out, to, o);
      }
      walk.leave(table, origin, count);
      return o;
    };
    return this.text("[")
      .#enter(table, { write, room: (entry.room + 1) * table.times })
      .text("]");
  }

  #choice({ branches }: ChoiceField): void {
    const parts = branches.map(({ fields }) => this.#part().#members(fields).link());
    const write: WriteRecord = (src, from, p, out, to, o) =>
      parts[this.walk!.pick(branches)]?.write(src, from, p, out, to, o) ?? kernels.GIVE_UP;
    const room = Math.max(...parts.map((part) => part.room));
    this.#emit(js`if ((o = ${this.#ref(write)}(src, from, p, out, to, o)) < 0) return o;`, room);
  }

  #value(field: Leaf | RepeatField): void {
    const { ebcdic } = this.tables.page;
    if (field.stored && field.kind !== "repeat") return this.#byValue(field);
    switch (field.kind) {
      case "text":
      case "code":
      case "id":
      case "cusip":
        return field.kind === "cusip" && field.length === 12
          ? this.#call(kernels.wideCusip, field, js``)
          : this.#text(field);
      case "date":
      case "time":
        return field.orderBy || isJulian(field)
          ? this.#byValue(field)
          : this.#call(kernels[field.kind], field, js`${this.#ref(partsOf(field))}`);
      case "hex":
        return this.#call(field.ebcdicOnly ? kernels.key : kernels.hex, field, js`${Number(field.orText === true)}`);
      case "decimal":
      case "count":
        return this.#number(carrierOf(field, ebcdic), field.kind === "decimal");
      case "flags":
        return this.#flags(carrierOf(field, ebcdic));
      case "marker":
        return this.#marker(field);
      case "meaning":
        return field.of.length === 1 ? this.#meaning(field) : this.#byValue(field);
      case "float":
      case "national":
        return this.#byValue(field);
      case "repeat":
        return this.#repeat(field);
    }
  }

  #text(field: Field): void {
    const { position, length } = field;
    const otherwise = this.#kernelCall(kernels.text, field, js``);
    const statement =
      length === 1
        ? inline.character(this.#bindings, this.tables, position - 1, otherwise)
        : length <= inline.LONGEST_TEXT
          ? inline.text(this.#bindings, this.tables, position - 1, length, otherwise)
          : otherwise;
    this.#emit(statement, roomFor(field));
  }

  #number(field: NumberField, quoted: boolean): void {
    const common = js`${field.scale}, ${Number(quoted)}`;
    const asGiven: NumberField = { ...field, kind: quoted ? "decimal" : "count" };
    if (field.usage === "edited" || field.littleEndian || field.noSign) return this.#byValue(asGiven);
    if (field.usage !== "zoned") {
      return this.#call(kernels[field.usage], field, js`${common}, ${Number(field.signed)}`);
    }
    const signAt = field.signAt ?? (field.signLeading ? field.position : field.position + field.length - 1);
    const signs = this.#ref(signTable(this.tables.page, field.signed, field.unixSigns));
    const more = js`${common}, p + ${signAt - 1}, ${signs}`;
    if (!field.padded && !field.blankIsPlus) return this.#call(kernels.zoned, field, more);
    // Padding costs the time of one field, and not that of the whole record on the object path.
    const padded = js`${this.#ref(this.#valueWriter(asGiven))}(src, p, out, o)`;
    const plain = this.#kernelResult(kernels.zoned, field, more);
    this.#emit(js`if ((n = ${plain}) < 0 && (n = ${padded}) < 0) return n; o = n;`, roomFor(field));
  }

  /** For the rare kinds of field, which are not worth a loop of their own. */
  #byValue(field: Leaf): void {
    const write = this.#valueWriter(field);
    const words = field.kind === "meaning" ? Buffer.byteLength(JSON.stringify(field.of.codes ?? {})) : 0;
    this.#emit(js`if ((o = ${this.#ref(write)}(src, p, out, o)) < 0) return o;`, roomFor(field) + words + RARE_ROOM);
  }

  #valueWriter(field: Leaf): (src: Buffer, p: number, out: Buffer, o: number) => number {
    return (src, p, out, o) => {
      const value = readLeaf(field, src, p, this.tables.page);
      if (value instanceof Fault) return kernels.GIVE_UP;
      return o + out.write(JSON.stringify(field.kind === "count" && value !== null ? Number(value) : value), o);
    };
  }

  /** A flag byte has 256 values, and the JSON of each is made when it is first met. */
  #flags(field: FlagsField): void {
    const spellings = new Array<Buffer | undefined>(256).fill(undefined);
    const write = (src: Uint8Array, p: number, out: Uint8Array, o: number): number => {
      const byte = readSmall(field, src, p, this.tables.page);
      const start = p + field.position - 1;
      if (byte < 0 || byte > 255) return kernels.blank(this.tables, src, start, start + field.length, out, o);
      return kernels.copy((spellings[byte] ??= Buffer.from(JSON.stringify(flagValues(field, byte)))), out, o);
    };
    const room = Buffer.byteLength(JSON.stringify(flagValues(field, 0)));
    this.#emit(js`if ((o = ${this.#ref(write)}(src, p, out, o)) < 0) return o;`, room);
  }

  /** As for a flag byte. */
  #meaning(field: MeaningField): void {
    const spellings = new Array<Buffer | undefined>(256).fill(undefined);
    const write = (src: Buffer, p: number, out: Uint8Array, o: number): number => {
      const byte = src[p + field.position - 1]!;
      spellings[byte] ??= Buffer.from(JSON.stringify(readLeaf(field, src, p, this.tables.page)));
      return kernels.copy(spellings[byte], out, o);
    };
    const room = Buffer.byteLength(JSON.stringify(field.of.codes ?? {})) + "null".length;
    this.#emit(js`o = ${this.#ref(write)}(src, p, out, o);`, room);
  }

  #marker({ of, equals }: MarkerField): void {
    const field = carrierOf(of, this.tables.page.ebcdic);
    const [yes, no] = [Buffer.from("true"), Buffer.from("false")];
    const write = (src: Uint8Array, p: number, out: Uint8Array, o: number): number => {
      const value = readSmall(field, src, p, this.tables.page);
      const start = p + field.position - 1;
      if (value < 0) return kernels.blank(this.tables, src, start, start + field.length, out, o);
      return kernels.copy(value === equals ? yes : no, out, o);
    };
    this.#emit(js`if ((o = ${this.#ref(write)}(src, p, out, o)) < 0) return o;`, no.length);
  }

  #repeat(field: RepeatField): void {
    const entry = this.#part().object(field.fields).link();
    const size = field.length / field.times;
    const write: WriteRecord = (src, from, p, out, to, o) => {
      const opened = o;
      for (let start = p; start < p + field.length; start += size) {
        if (!isUsed(field, src, start, this.tables.page)) continue;
        if (o > opened) out[o++] = COMMA;
        if ((o = entry.write(src, from, start, out, to, o)) < 0) break;
      }
      return o;
    };
    this.#pending += "[";
    this.#emit(
      js`if ((o = ${this.#ref(write)}(src, from, p + ${field.position - 1}, out, to, o)) < 0) return o;`,
      (entry.room + 1) * field.times,
    );
    this.#pending += "]";
  }

  #call(kernel: Kernel, field: Field, more: Source): void {
    this.#emit(this.#kernelCall(kernel, field, more), roomFor(field));
  }

  #kernelCall(kernel: Kernel, field: Field, more: Source): Source {
    return js`if ((o = ${this.#kernelResult(kernel, field, more)}) < 0) return o;`;
  }

  #kernelResult(kernel: Kernel, field: Field, more: Source): Source {
    const span = js`p + ${field.position - 1}, p + ${field.position - 1 + field.length}`;
    return js`${this.#ref(kernel)}(${this.#ref(this.tables)}, src, ${span}, out, o, ${more})`;
  }

  #ref(value: unknown): Source {
    return this.#bindings.ref(value);
  }

  /** Adds a statement, after the stores of the constant text that comes before it. */
  #emit(statement: Source, room: number): void {
    const length = Buffer.byteLength(this.#pending);
    const bytes = Buffer.alloc(length + OVERRUN, " ");
    bytes.write(this.#pending);
    for (let at = 0; at < length; at += 8) {
      // Eight bytes go as one double, unless they spell a NaN, whose bits would not be kept.
      const double = bytes.readDoubleLE(at);
      if (length - at > 4 && Number.isFinite(double)) {
        this.#lines.push(js`to.setFloat64((o + ${at}) | 0, ${double}, true);`);
        continue;
      }
      for (let half = at; half < Math.min(at + 8, length); half += 4) {
        this.#lines.push(js`to.setInt32((o + ${half}) | 0, ${bytes.readInt32LE(half)}, true);`);
      }
    }
    this.#lines.push(js`o = (o + ${length}) | 0;`, statement);
    this.#pending = "";
    this.#room += length + room;
  }
}
