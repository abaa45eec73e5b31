/** One column's cells, gathered from rows in the `TABS` dialect. No cell becomes a string or an object on the way. */

/** The most cells that may be added, so that an index has two bytes. */
export const MAX_CELLS = 0xffff;

const [TAB, LINE_END, BACKSLASH, NULL_MARK] = [0x09, 0x0a, 0x5c, 0x4e];
const UNESCAPED: Readonly<Record<number, number>> = { 0x74: TAB, 0x6e: LINE_END, 0x72: 0x0d, 0x5c: BACKSLASH };
/** Parquet puts its length before each text. */
const LENGTH_BYTES = 4;

function doubled<T extends Uint8Array | Uint16Array | Int32Array>(array: T, least: number = 0): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(array.length * 2, least));
  larger.set(array);
  return larger;
}

/** Each distinct value is kept once, and each cell as the index of its value: Parquet's dictionary encoding. */
export class Cells {
  #count = 0;
  #filled = 0;
  #distinct = 0;
  #levels = new Uint8Array(16);
  #indexes = new Uint16Array(16);
  #values = new Uint8Array(64);
  /** Where each value's length is, and where the next one's will be. */
  #starts = new Int32Array(16);
  #hashes = new Int32Array(16);
  /** An open-addressed table of each value's index, plus 1. */
  #slots = new Uint16Array(32);
  /** The same for values of one byte, by that byte. Most of DTC's fields are such codes. */
  readonly #codes = new Uint16Array(128);
  #unescaped = new Uint8Array(0);

  /** For each cell, 1 if it has a value and 0 if it is null. */
  get levels(): Uint8Array {
    return this.#levels.subarray(0, this.#count);
  }

  /** For each cell that has a value, which one. */
  get indexes(): Uint16Array {
    return this.#indexes.subarray(0, this.#filled);
  }

  get distinct(): number {
    return this.#distinct;
  }

  /** The distinct values in Parquet's plain encoding of text. */
  get plain(): Buffer {
    return Buffer.from(this.#values.buffer, 0, this.#starts[this.#distinct]);
  }

  /** The memory that it holds, in bytes. */
  get size(): number {
    return this.#values.length + this.#levels.length * 3 + this.#starts.length * 12;
  }

  /** The distinct values of a column that has only ASCII, such as numbers or dates. */
  parsed<T>(parse: (text: string) => T): T[] {
    const all = this.plain.toString("latin1");
    const starts = this.#starts;
    const values: T[] = [];
    for (let index = 0; index < this.#distinct; index++)
      values.push(parse(all.slice(starts[index]! + LENGTH_BYTES, starts[index + 1])));
    return values;
  }

  /** The first and last value in the order of their bytes. There must be one. */
  bounds(): [string, string] {
    let [least, most] = [0, 0];
    for (let index = 1; index < this.#distinct; index++) {
      if (this.#isBefore(index, least)) least = index;
      else if (this.#isBefore(most, index)) most = index;
    }
    const text = (index: number): string =>
      this.plain.toString("utf8", this.#starts[index]! + LENGTH_BYTES, this.#starts[index + 1]);
    return [text(least), text(most)];
  }

  /** Takes the cell that starts at `at`, and returns where the next one does. */
  add(rows: Uint8Array, at: number): number {
    if (this.#count === this.#levels.length) {
      this.#levels = doubled(this.#levels);
      this.#indexes = doubled(this.#indexes);
    }
    const first = rows[at]!;
    if (first > LINE_END && rows[at + 1]! <= LINE_END && rows[at + 1]! >= TAB) {
      this.#push((this.#codes[first] ||= this.#indexOf(rows, at, at + 1, mixed(0, first)) + 1) - 1);
      return at + 2;
    }
    if (first === BACKSLASH && rows[at + 1] === NULL_MARK) {
      this.#count++;
      return at + 3;
    }
    let hash = 0;
    let end = at;
    for (let byte; (byte = rows[end]!) !== TAB && byte !== LINE_END; end++) {
      if (byte === BACKSLASH) return this.#addEscaped(rows, at);
      hash = mixed(hash, byte);
    }
    this.#push(this.#indexOf(rows, at, end, hash));
    return end + 1;
  }

  #addEscaped(rows: Uint8Array, at: number): number {
    let [hash, length] = [0, 0];
    for (let byte; (byte = rows[at++]!) !== TAB && byte !== LINE_END;) {
      if (byte === BACKSLASH) byte = UNESCAPED[rows[at++]!]!;
      if (length === this.#unescaped.length) this.#unescaped = doubled(this.#unescaped, 64);
      this.#unescaped[length++] = byte;
      hash = mixed(hash, byte);
    }
    this.#push(this.#indexOf(this.#unescaped, 0, length, hash));
    return at;
  }

  #push(index: number): void {
    this.#levels[this.#count++] = 1;
    this.#indexes[this.#filled++] = index;
  }

  /** A value that it has not met is added. */
  #indexOf(bytes: Uint8Array, start: number, end: number, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    let slot = (hash >>> 15) & mask;
    let index;
    while ((index = slots[slot]! - 1) >= 0 && !(this.#hashes[index] === hash && this.#is(index, bytes, start, end)))
      slot = (slot + 1) & mask;
    if (index < 0) {
      index = this.#distinct;
      slots[slot] = index + 1;
      this.#append(bytes, start, end, hash);
    }
    return index;
  }

  #is(index: number, bytes: Uint8Array, start: number, end: number): boolean {
    const values = this.#values;
    let at = this.#starts[index]! + LENGTH_BYTES;
    if (this.#starts[index + 1]! - at !== end - start) return false;
    while (start < end) if (values[at++] !== bytes[start++]) return false;
    return true;
  }

  #isBefore(one: number, other: number): boolean {
    const [values, starts] = [this.#values, this.#starts];
    let a = starts[one]! + LENGTH_BYTES;
    let b = starts[other]! + LENGTH_BYTES;
    for (; b < starts[other + 1]!; a++, b++) {
      if (a === starts[one + 1]) return true;
      if (values[a] !== values[b]) return values[a]! < values[b]!;
    }
    return false;
  }

  #append(bytes: Uint8Array, start: number, end: number, hash: number): void {
    const length = end - start;
    let at = this.#starts[this.#distinct]!;
    const needed = at + LENGTH_BYTES + length;
    if (needed > this.#values.length) this.#values = doubled(this.#values, needed);
    const values = this.#values;
    for (let shift = 0; shift < 32; shift += 8) values[at++] = length >>> shift;
    while (start < end) values[at++] = bytes[start++]!;
    this.#hashes[this.#distinct] = hash;
    if (++this.#distinct === this.#starts.length) this.#grow();
    this.#starts[this.#distinct] = at;
  }

  #grow(): void {
    this.#starts = doubled(this.#starts);
    this.#hashes = doubled(this.#hashes);
    const slots = (this.#slots = new Uint16Array(this.#slots.length * 2));
    const mask = slots.length - 1;
    for (let index = 0; index < this.#distinct; index++) {
      let slot = (this.#hashes[index]! >>> 15) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = index + 1;
    }
  }
}

/** A multiplication mixes its high bits best, so the top 17 pick the slot. */
function mixed(hash: number, byte: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ byte, 0x9e3779b1);
}
