/**
 * Compiles a record type into one straight-line function that writes the record as JSON.
 *
 * No text from a layout becomes code. Source is built only by the `js` tag, which takes numbers and its own
 * results: keys are written as numeric stores, and anything else is reached through an index into `refs`.
 */
import { partsOf } from "./calendar.js";
import type { ChoiceField, Field, Fields, FlagsField, Leaf, MarkerField, NumberField } from "./fields.js";
import type { RepeatField, TableField, ValueField } from "./fields.js";
import { carrierOf, isUsed, membersOf, reachOf, slides, varies } from "./fields.js";
import type { Tables } from "./json-kernels.js";
import * as kernels from "./json-kernels.js";
import type { RecordLayout } from "./layout.js";
import { flagValues, readLeaf } from "./leaf.js";
import { Fault, readSmall, signTable } from "./numbers.js";
import { UNREADABLE, Walk } from "./walk.js";

/** Writes the record at `src[p]`, all but its closing brace, at `out[o]`. Returns the next offset, or `GIVE_UP`. */
export type WriteRecord = (src: Buffer, p: number, out: Buffer, view: DataView, o: number) => number;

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

class Source {
  constructor(readonly text: string) {}
}

function js(parts: TemplateStringsArray, ...values: (number | Source)[]): Source {
  const spell = (value: number | Source): string => {
    if (value instanceof Source) return value.text;
    if (!Number.isFinite(value)) throw new TypeError("Only numbers may enter generated code.");
    return `(${value})`;
  };
  return new Source(String.raw({ raw: parts }, ...values.map(spell)));
}

/** A wide store may run this far past the text that it writes. */
const OVERRUN = 8;
const COMMA = 0x2c;
/** Enough for any sign, point, exponent or scale. */
const RARE_ROOM = 128;

class Compiler {
  readonly #lines: Source[] = [];
  readonly #refs = new Map<unknown, number>();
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
    const body = this.#lines.map((line) => line.text).join("\n");
    const refs = [...this.#refs.keys()];
    const bindings = refs.map((_, index) => `const r${index} = refs[${index}];`).join("\n");
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the top of this file
    const link = new Function("refs", `${bindings}\nreturn (src, p, out, view, o) => {\nlet n = 0;\n${body}\n};`);
    return { write: (link as (refs: unknown[]) => WriteRecord)(refs), room: this.#room };
  }

  /** A compiler for a part that is a function of its own. */
  #part(): Compiler {
    return new Compiler(this.tables, this.walk);
  }

  #members(fields: Fields): this {
    for (const [name, field] of membersOf(fields)) {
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
    const call = js`if ((o = ${this.#ref(write)}(src, p + ${field.position - 1}, out, view, o)) < 0) return o;`;
    const short = js`${this.#ref(this.walk)}.short`;
    this.#emit(slides(field) ? js`n = ${short}; ${call} p -= ${short} - n;` : call, room);
    return this;
  }

  #table(table: TableField): this {
    const walk = this.walk ?? new Walk(this.tables.page);
    const entry = this.#part().#any(table.entry).link();
    const write: WriteRecord = (src, p, out, view, o) => {
      const count = walk.count(table);
      if (count === UNREADABLE) return kernels.GIVE_UP;
      const origin = walk.originAt(p);
      for (let index = 0; index < count && o >= 0; index++) {
        if (index > 0) out[o++] = COMMA;
        o = entry.write(src, walk.enter(table, origin, index), out, view, o);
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
    const write: WriteRecord = (src, p, out, view, o) =>
      parts[this.walk!.pick(branches)]?.write(src, p, out, view, o) ?? kernels.GIVE_UP;
    const room = Math.max(...parts.map((part) => part.room));
    this.#emit(js`if ((o = ${this.#ref(write)}(src, p, out, view, o)) < 0) return o;`, room);
  }

  #value(field: Leaf | RepeatField): void {
    const { ebcdic } = this.tables.page;
    switch (field.kind) {
      case "text":
      case "code":
      case "id":
      case "cusip":
        if (field.length === 1) this.#character(field.position - 1);
        else if (field.kind === "cusip" && field.length === 12) this.#call(kernels.wideCusip, field, js``);
        else this.#call(kernels.text, field, js``);
        return;
      case "date":
      case "time":
        return this.#call(kernels[field.kind], field, js`${this.#ref(partsOf(field))}`);
      case "decimal":
      case "count":
        return this.#number(carrierOf(field, ebcdic), field.kind === "decimal");
      case "flags":
        return this.#flags(carrierOf(field, ebcdic));
      case "marker":
        return this.#marker(field);
      case "meaning":
      case "float":
        return this.#byValue(field);
      case "repeat":
        return this.#repeat(field);
    }
  }

  /** One-character codes are most of some records, so each is a look-up and a single store. */
  #character(offset: number): void {
    const word = (byte: number): number => {
      const out = Buffer.alloc(16);
      const length = kernels.text(this.tables, Uint8Array.of(byte), 0, 1, out, 0);
      return length === 3 ? out.readInt32LE() : 0;
    };
    this.#words ??= Int32Array.from({ length: 256 }, (_, byte) => word(byte));
    this.#emit(
      js`if ((n = ${this.#ref(this.#words)}[src[p + ${offset}]]) !== 0) { view.setInt32(o, n, true); o += 3; }
         else o = ${this.#ref(kernels.text)}(${this.#ref(this.tables)}, src, p + ${offset}, p + ${offset + 1}, out, o);`,
      8,
    );
  }
  #words: Int32Array | undefined;

  #number(field: NumberField, quoted: boolean): void {
    const common = js`${field.scale}, ${Number(quoted)}`;
    if (field.usage === "edited" || field.littleEndian)
      return this.#byValue({ ...field, kind: quoted ? "decimal" : "count" });
    if (field.usage !== "zoned") {
      return this.#call(kernels[field.usage], field, js`${common}, ${Number(field.signed)}`);
    }
    const signAt = field.signAt ?? (field.signLeading ? field.position : field.position + field.length - 1);
    const signs = this.#ref(signTable(this.tables.page, field.signed, field.unixSigns));
    this.#call(kernels.zoned, field, js`${common}, p + ${signAt - 1}, ${signs}`);
  }

  /** For the rare kinds of field, which are not worth a loop of their own. */
  #byValue(field: Leaf): void {
    const write = (src: Buffer, p: number, out: Buffer, o: number): number => {
      const value = readLeaf(field, src, p, this.tables.page);
      if (value instanceof Fault) return kernels.GIVE_UP;
      return o + out.write(JSON.stringify(field.kind === "count" && value !== null ? Number(value) : value), o);
    };
    const words = field.kind === "meaning" ? Buffer.byteLength(JSON.stringify(field.of.codes ?? {})) : 0;
    this.#emit(js`if ((o = ${this.#ref(write)}(src, p, out, o)) < 0) return o;`, field.length * 3 + words + RARE_ROOM);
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
    const write: WriteRecord = (src, p, out, view, o) => {
      const opened = o;
      for (let start = p; start < p + field.length; start += size) {
        if (!isUsed(field, src, start, this.tables.page)) continue;
        if (o > opened) out[o++] = COMMA;
        if ((o = entry.write(src, start, out, view, o)) < 0) break;
      }
      return o;
    };
    this.#pending += "[";
    this.#emit(
      js`if ((o = ${this.#ref(write)}(src, p + ${field.position - 1}, out, view, o)) < 0) return o;`,
      (entry.room + 1) * field.times,
    );
    this.#pending += "]";
  }

  #call(kernel: (...args: never[]) => number, field: Field, more: Source): void {
    const span = js`p + ${field.position - 1}, p + ${field.position - 1 + field.length}`;
    // A control character takes six bytes in JSON, and a scale can add zeros of its own.
    const room = field.length * 6 + 8 + ("scale" in field ? Math.abs(field.scale) : 0);
    this.#emit(
      js`if ((o = ${this.#ref(kernel)}(${this.#ref(this.tables)}, src, ${span}, out, o, ${more})) < 0) return o;`,
      room,
    );
  }

  #ref(value: unknown): Source {
    if (!this.#refs.has(value)) this.#refs.set(value, this.#refs.size);
    return new Source(`r${this.#refs.get(value)}`);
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
        this.#lines.push(js`view.setFloat64(o + ${at}, ${double}, true);`);
        continue;
      }
      for (let half = at; half < Math.min(at + 8, length); half += 4) {
        this.#lines.push(js`view.setInt32(o + ${half}, ${bytes.readInt32LE(half)}, true);`);
      }
    }
    this.#lines.push(js`o += ${length};`, statement);
    this.#pending = "";
    this.#room += length + room;
  }
}
