/** The stamped cells of a row. They change from batch to batch, so compiled code finds them here. */
import type { RowStamp } from "../output/columns.js";
import { Counted } from "../output/columns.js";
import type { Dialect } from "../output/dialects.js";
import { counter, OVERRUN, Words } from "./kernels/bytes.js";

/** The digits of a number below 2^31. */
const COUNTER_BYTES = 10;

/** Stamped cells that lie side by side, as constant text with a number between each piece and the next. */
class Stretch {
  #texts: Words[] = [];
  #firsts: number[] = [];

  constructor(
    private readonly stamps: Stamps,
    private readonly names: readonly string[],
  ) {}

  /** Returns the room that it needs. */
  set(dialect: Dialect, stamp: RowStamp): number {
    [this.#texts, this.#firsts] = [[], []];
    let text = "";
    for (const [index, name] of this.names.entries()) {
      const value = stamp[name];
      if (index > 0) text += dialect.separator;
      if (value instanceof Counted) {
        const cell = dialect.cell(`${value.prefix}0`);
        const at = cell.lastIndexOf("0");
        this.#texts.push(new Words(text + cell.slice(0, at)));
        this.#firsts.push(value.first);
        text = cell.slice(at + 1);
      } else text += dialect.cell(value);
    }
    this.#texts.push(new Words(text));
    return this.#texts.reduce((room, { length }) => room + length + COUNTER_BYTES, OVERRUN);
  }

  write(out: Buffer, to: DataView, o: number): number {
    const firsts = this.#firsts;
    for (let at = 0; at < firsts.length; at++)
      o = counter(firsts[at]! + this.stamps.index, out, this.#texts[at]!.write(to, o));
    return this.#texts[firsts.length]!.write(to, o);
  }
}

export class Stamps {
  /** The index in its batch of the record that is being written. */
  index = 0;
  /** The most bytes that a row's stamped cells take. */
  room = 0;
  readonly #stretches = new Map<number, Stretch>();
  #stamp: RowStamp = {};

  constructor(private readonly dialect: Dialect) {}

  set(stamp: RowStamp): void {
    this.#stamp = stamp;
    this.room = 0;
    for (const stretch of this.#stretches.values()) this.room += stretch.set(this.dialect, stamp);
  }

  /** The stretch that starts at a column. Every record type has the same ones. */
  stretch(column: number, names: readonly string[]): Stretch {
    if (!this.#stretches.has(column)) {
      this.#stretches.set(column, new Stretch(this, names));
      this.set(this.#stamp);
    }
    return this.#stretches.get(column)!;
  }
}
