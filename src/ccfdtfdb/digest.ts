/** A file's records, hashed so that the same data gives the same digest whatever carried it. */
import { createHash } from "node:crypto";
import type { RecordBatch } from "../codec/batch.js";
import type { CodePage } from "../codec/code-page.js";
import { toEbcdic } from "../codec/code-page.js";
import type { FlagsField, NumberField } from "../codec/fields.js";
import type { Layout } from "../codec/layout.js";
import { NOT_SMALL, readSmall } from "../codec/numbers.js";
import { RuinedBytes, storedIn } from "./ruined.js";

const EBCDIC_SPACE = 0x40;
const LENGTH_BYTES = 4;

type Repeated = readonly [packed: NumberField | FlagsField, copy: NumberField | FlagsField];

function repeatedIn(layout: Layout | undefined): Repeated[] {
  return Object.values(layout?.records.length === 1 ? layout.records[0]!.fields : {}).flatMap((field) =>
    "inText" in field && field.inText ? [[field, field.inText] as const] : [],
  );
}

/** A digest for the first layout, and for each other under which the same records would hash differently. */
export function digestsUnder(layouts: readonly (Layout | undefined)[], page: CodePage): RecordDigest[] {
  const distinct = new Map(layouts.map((layout) => [JSON.stringify([repeatedIn(layout), storedIn(layout)]), layout]));
  return Array.from(distinct.values(), (layout) => new RecordDigest(layout, page));
}

/**
 * Journals keep these digests, so the rule can never change. Each record is hashed behind its length:
 * - in EBCDIC, ASCII having been translated to code page 1140;
 * - without trailing spaces and low-values, since one function comes in several record lengths;
 * - with a packed field zeroed where its copy in characters says the same, since a text transfer ruins it.
 *   The catalog says which those are, so that no layout of the user's own changes a file's identity.
 *   For fields that are declared as `stored`, `RuinedBytes` has the rule.
 */
export class RecordDigest {
  readonly #hash = createHash("sha256");
  readonly #toEbcdic: Uint8Array | undefined;
  readonly #repeated: Repeated[];
  readonly #ruined: RuinedBytes | undefined;
  #scratch = Buffer.alloc(0);

  constructor(
    layout: Layout | undefined,
    private readonly page: CodePage,
  ) {
    this.#toEbcdic = page.ebcdic ? undefined : toEbcdic(page);
    this.#repeated = repeatedIn(layout);
    this.#ruined = layout && storedIn(layout).length > 0 ? new RuinedBytes(layout, page) : undefined;
  }

  add({ bytes, ends }: RecordBatch): void {
    const room = bytes.length + ends.length * LENGTH_BYTES;
    if (this.#scratch.length < room) this.#scratch = Buffer.allocUnsafe(room * 2);
    const [out, table, page] = [this.#scratch, this.#toEbcdic, this.page];
    // The records go to the far end, and each is then moved down behind its length.
    const shift = ends.length * LENGTH_BYTES;
    if (table) for (let at = 0; at < bytes.length; at++) out[shift + at] = table[bytes[at]!]!;
    else bytes.copy(out, shift);
    let o = 0;
    let start = 0;
    for (const end of ends) {
      for (const [field, copy] of this.#repeated) {
        if (start + copy.position + copy.length - 1 > end) continue;
        const value = readSmall(copy, bytes, start, page);
        if (page.ebcdic && value !== readSmall(field, bytes, start, page)) continue;
        if (
          page.ebcdic &&
          value === NOT_SMALL &&
          !page.isBlank(bytes, start + field.position - 1, start + field.position - 1 + field.length)
        )
          continue;
        for (let at = 0; at < field.length; at++) out[shift + start + field.position - 1 + at] = 0;
      }
      this.#ruined?.mask(bytes.subarray(start, end), out.subarray(shift + start, shift + end));
      let last = shift + end;
      while (last > shift + start && (out[last - 1] === EBCDIC_SPACE || out[last - 1] === 0)) last--;
      const length = last - shift - start;
      out.writeUInt32BE(length, o);
      out.copyWithin(o + LENGTH_BYTES, shift + start, last);
      o += LENGTH_BYTES + length;
      start = end;
    }
    this.#hash.update(out.subarray(0, o));
  }

  finish(): string {
    return this.#hash.digest("hex");
  }
}
