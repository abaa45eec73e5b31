/** The 01 levels and REDEFINES branches of a copybook that its records are never read by. */
import type { Decoder } from "./decode.js";
import type { Alternative, Field } from "./fields.js";
import { innerFields, spansOf } from "./fields.js";
import type { Layout } from "./layout.js";
import { Walk } from "./walk.js";

const MOST_REMEMBERED = 1024;

/** Those that no rule names, so that no data could pick them. */
export function neverChosen(layout: Layout): string[] {
  return [...(layout.unchosen ?? [])];
}

function branchesIn(field: Field): Alternative[] {
  return [...(field.kind === "choice" ? field.branches : []), ...innerFields(field).flatMap(branchesIn)];
}

/**
 * Finds those whose rule holds in no record. It looks only at the rules' own fields, so that it needs no decoding,
 * and passes over a rule whose field has no fixed place in the record.
 */
export class ChoiceTally {
  #waiting: Alternative[];
  readonly #walk: Walk;
  /** Where the rules' fields lie, and a hash of each set of bytes that has been tried there. */
  readonly #offsets: number[];
  readonly #tried = new Set<number>();

  constructor({ layout, page }: Decoder) {
    this.#walk = new Walk(page);
    this.#waiting = layout.records
      .flatMap((record): Alternative[] => [record, ...Object.values(record.fields).flatMap(branchesIn)])
      .filter(({ name, when = [] }) => name && when.length > 0 && when.every(({ anchor }) => anchor === 0));
    const spans = this.#waiting.flatMap(({ when }) => when!.flatMap(({ field }) => spansOf(field)));
    this.#offsets = [
      ...new Set(spans.flatMap(([start, end]) => Array.from({ length: end - start }, (_, at) => start + at))),
    ];
  }

  get done(): boolean {
    return this.#waiting.length === 0;
  }

  add(bytes: Uint8Array, start: number, end: number): void {
    if (this.done) return;
    let hash = 0;
    for (const at of this.#offsets)
      hash = (Math.imul(hash, 0x01000193) + (start + at < end ? bytes[start + at]! : 256)) & 0x3fffffff;
    if (this.#tried.has(hash)) return;
    if (this.#tried.size < MOST_REMEMBERED) this.#tried.add(hash);
    const walk = this.#walk.begin(bytes, start, end);
    const holds = ({ when }: Alternative): boolean => walk.meets(when!);
    if (this.#waiting.some(holds)) this.#waiting = this.#waiting.filter((each) => !holds(each));
  }

  unchosen(): string[] {
    return this.#waiting.map(({ name }) => name!);
  }
}
