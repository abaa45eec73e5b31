import type { CodePage } from "./code-page.js";
import { Decoder } from "./decode.js";
import { mustEncode } from "./encode.js";
import type { Fields } from "./fields.js";
import type { ValuesOf } from "./layout.js";
import { record } from "./layout.js";

/** A prefix, header or block that the program itself reads and writes. */
export class FixedRecord<F extends Fields> {
  readonly #decoders = new Map<CodePage, Decoder>();
  readonly #layout;

  constructor(
    name: string,
    readonly length: number,
    readonly fields: F,
  ) {
    this.#layout = { name, records: [record(name, length, fields)] };
  }

  /** A field that is unreadable, or lies past the end of the bytes, is null. */
  read(bytes: Buffer, page: CodePage): ValuesOf<F> {
    const decoder = this.#decoders.get(page) ?? new Decoder(this.#layout, page);
    this.#decoders.set(page, decoder);
    return decoder.fieldsOf(0, bytes, []) as ValuesOf<F>;
  }

  write(values: Partial<ValuesOf<F>>, page: CodePage): Buffer {
    return mustEncode(this.#layout.records[0]!, values, page);
  }
}
