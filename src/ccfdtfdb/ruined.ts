/** Makes a record hash the same whether or not a text transfer has ruined its packed and binary fields. */
import type { CodePage } from "../codec/code-page.js";
import type { Leaf } from "../codec/fields.js";
import { isBinary, valueFields } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { binarySpans, neededLength } from "../codec/layout.js";
import { readLeaf, readPlain } from "../codec/leaf.js";
import { applies, fromCopy, holdsHighValues } from "../codec/stored.js";

/** The fields that say how they fare in a text transfer. A layout of several types has none that count. */
export function storedIn(layout: Layout | undefined): Leaf[] {
  const fields = layout?.records.length === 1 ? valueFields(layout.records[0]!.fields) : [];
  return fields.flatMap(([, field]) => (field.stored ? [field as Leaf] : []));
}

/**
 * Journals keep the digests that this feeds, so its rule can never change. Packed and binary bytes become zeros,
 * unless they say something that their copy in characters does not. High-values become what they are in EBCDIC.
 * A record that is too short for the layout, or has no copies at all, is left as it is.
 */
export class RuinedBytes {
  readonly #fields: Leaf[];
  readonly #spans: [number, number][];
  readonly #needed: number;

  constructor(
    layout: Layout,
    private readonly page: CodePage,
  ) {
    this.#fields = storedIn(layout);
    this.#spans = binarySpans(layout);
    this.#needed = neededLength(layout.records[0]!);
  }

  /** `hashed` is the record in EBCDIC, and is changed in place. */
  mask(record: Buffer, hashed: Buffer): void {
    const { page } = this;
    if (record.length < this.#needed) return;
    if (this.#fields.some(({ stored }) => stored!.copy && !this.#isBlank(stored!.copy, record))) {
      const kept = this.#fields.filter((field) => this.#isKept(field, record));
      const before = kept.length > 0 ? Buffer.from(hashed) : hashed;
      for (const [start, end] of this.#spans) for (let at = start; at < end; at++) hashed[at] = 0;
      for (const { position, length } of kept) before.copy(hashed, position - 1, position - 1, position - 1 + length);
    }
    if (page.ebcdic) return;
    for (const field of this.#fields) {
      if (!isBinary(field) && holdsHighValues(field, record, 0, page))
        hashed.subarray(field.position - 1, field.position - 1 + field.length).fill(0xff);
    }
  }

  #isBlank({ position, length }: Leaf, record: Buffer): boolean {
    return this.page.isPadding(record, position - 1, position - 1 + length);
  }

  #isKept(field: Leaf, record: Buffer): boolean {
    const { page } = this;
    const { copy, when } = field.stored!;
    if (!applies(field.stored!, record, 0, page)) return false;
    if (!isBinary(field)) return when !== undefined;
    if (!page.ebcdic || !copy) return false;
    const value = readLeaf(field, record, 0, page);
    if (typeof value !== "string" || Number(value) === 0) return false;
    const copied = fromCopy(field, record, 0, page, readPlain);
    if (copied !== null) return copied !== value;
    return /^[0 \0]*$/.test(page.decode(record, copy.position - 1, copy.position - 1 + copy.length));
  }
}
