/** One generated function, as it is being written. */
import { OVERRUN, Words } from "./kernels/bytes.js";
import type { Source } from "./source.js";
import { Bindings, js, sequence } from "./source.js";

/**
 * Reads `src`, or its view `from`, at positions that count from `p`. It returns the next `o`, or `GIVE_UP`.
 * Code that makes bytes writes `out`, or its view `to`, at `o`. Code that makes values puts them in `out`.
 */
export type Run = (src: Buffer, from: DataView, p: number, out: unknown, to: DataView | undefined, o: number) => number;

export interface Linked {
  readonly run: Run;
  /** The most bytes of `out` that it can touch. */
  readonly room: number;
}

/** Statements may use the numbers `a`, `b`, `n` and `first`, and the value `v`. `base` is `p` as it was given. */
export class Code {
  readonly #lines: Source[] = [];
  readonly #bindings = new Bindings();
  /** Constant output that has not been written yet, so that neighbouring pieces share their stores. */
  #pending = "";
  #room = OVERRUN;

  get isEmpty(): boolean {
    return this.#lines.length === 0 && this.#pending === "";
  }

  ref(value: unknown): Source {
    return this.#bindings.ref(value);
  }

  text(constant: string): void {
    this.#pending += constant;
  }

  /** Takes back a character, if that is the last that was written. */
  unwrite(character: string): void {
    if (this.#pending === "") this.emit(js`if (out[o - 1] === ${character.charCodeAt(0)}) o--;`);
    else if (this.#pending.endsWith(character)) this.#pending = this.#pending.slice(0, -1);
  }

  /** Adds a statement, after the stores of the constant text that comes before it. */
  emit(statement: Source, room: number = 0): void {
    if (this.#pending !== "") this.#store(this.#pending);
    this.#pending = "";
    this.#lines.push(statement);
    this.#room += room;
  }

  /** Adds an expression that gives the next `o`, or `GIVE_UP`. */
  step(expression: Source, room: number = 0): void {
    this.emit(checked(expression), room);
  }

  /** A statement that runs another function, whose positions count from `p`. */
  call({ run }: Linked, p: Source = js`p`): Source {
    return checked(js`${this.ref(run)}(src, from, ${p}, out, to, o)`);
  }

  link(): Linked {
    this.emit(js`return o;`);
    const source = js`(src, from, p, out, to, o) => {
      const base = p; let a = 0, b = 0, n = 0, first = 0, v = null; ${sequence(this.#lines)} }`;
    return { run: this.#bindings.evaluate(source) as Run, room: this.#room };
  }

  #store(text: string): void {
    const { length, doubles } = new Words(text);
    if (length === 1) this.#lines.push(js`out[o] = ${text.charCodeAt(0)};`);
    else
      for (const [index, double] of doubles.entries())
        this.#lines.push(js`to.setFloat64((o + ${index * 8}) | 0, ${double}, true);`);
    this.#lines.push(js`o = (o + ${length}) | 0;`);
    this.#room += length;
  }
}

export function checked(expression: Source): Source {
  return js`if ((o = ${expression}) < 0) return o;`;
}
