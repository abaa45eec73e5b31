/** Follows a record whose own data says how long its tables are and which branches it has. Both decoders and the encoder use it. */
import type { CodePage } from "./code-page.js";
import type { Alternative, Condition, Reference, TableField } from "./fields.js";
import { reachOf } from "./fields.js";
import type { Value } from "./layout.js";
import { readLeaf } from "./leaf.js";
import type { Fault } from "./numbers.js";

/** Stands for a count, a length or a branch that the data does not give. */
export const UNREADABLE = -1;

const NOTHING: Buffer = Buffer.alloc(0);

export class Walk {
  bytes: Buffer = NOTHING;
  /** Where the record ends in `bytes`. */
  end = 0;
  /** The bytes that unused entries have not taken up so far. */
  short = 0;
  /** The offset in `bytes` of each anchor that has been passed. */
  anchors: number[] = [0];

  constructor(private readonly page: CodePage) {}

  begin(bytes: Uint8Array, start: number, end: number): this {
    this.bytes = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.anchors[0] = start;
    this.end = end;
    this.short = 0;
    return this;
  }

  startOf({ anchor, field }: Reference): number {
    return this.anchors[anchor]! + field.position - 1;
  }

  count({ count, countCodes, times }: TableField): number {
    if (!count) return times;
    const value = this.#valueOf(count);
    if (countCodes) {
      const code = value === null ? "" : value;
      return typeof code === "string" && Object.hasOwn(countCodes, code) ? countCodes[code]! : UNREADABLE;
    }
    const isNumber = typeof value === "string" && ("scale" in count.field || /^ *\d+$/.test(value));
    const found = isNumber ? Number(value) : UNREADABLE;
    return found >= 0 && found <= times ? found : UNREADABLE;
  }

  /** Where what starts at `start` would be if every table before it were full. */
  originAt(start: number): number {
    return start + this.short;
  }

  /** Returns the start of an entry. */
  enter(table: TableField, origin: number, index: number): number {
    return (this.anchors[table.anchor] = origin + index * (table.length / table.times) - this.short);
  }

  leave(table: TableField, origin: number, count: number): void {
    if (table.slides) this.short += (table.times - count) * (table.length / table.times);
    this.anchors[table.anchor + 1] = origin + table.length - this.short;
  }

  meets(conditions: readonly Condition[]): boolean {
    for (const condition of conditions) {
      if ((condition.hex ? this.#hexOf(condition) : this.#valueOf(condition)) === condition.value) return true;
    }
    return false;
  }

  /** The index of the branch that the rules pick. */
  pick(branches: readonly Alternative[]): number {
    return branches.findIndex(({ when }) => !when || this.meets(when));
  }

  #hexOf(on: Reference): string {
    const start = this.startOf(on);
    return this.bytes.toString("hex", start, Math.min(this.end, start + on.field.length));
  }

  #valueOf({ anchor, field }: Reference): Value | Fault | undefined {
    const base = this.anchors[anchor]!;
    return base + reachOf(field) <= this.end ? readLeaf(field, this.bytes, base, this.page) : undefined;
  }
}
