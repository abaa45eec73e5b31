/** Undoes what happens to a file between the mainframe and here, one layer inside another, within the limits. */
import type { Place } from "../errors.js";
import { DataError, locate } from "../errors.js";
import { Cursor } from "./cursor.js";
import { MAX_ENTRIES, MAX_LAYERS, MAX_LAYERS_OF_A_KIND, checkExpansion } from "./limits.js";
import type { TapeLabel } from "./tape/labels.js";
import type { WrapperHints } from "./wrappers/hints.js";
import type { Inner, Wrapper } from "./wrappers/layer.js";
import { isNote } from "./wrappers/layer.js";
import type * as Openers from "./wrappers/open.js";
import { SNIFF_BYTES, isArmoured, wrapperOf } from "./wrappers/sniff.js";
import { asUtf8 } from "./wrappers/unicode.js";

/** A file with no wrapper left on it. */
export interface Part {
  readonly cursor: Cursor;
  /** The archive member that it is, if any. */
  readonly place: Place;
  readonly label?: TapeLabel | undefined;
  /** Whatever expands it further tells this, so that the limit holds for all layers together. */
  readonly onExpanded?: (size: number) => void;
}

const MAX_NAME_LENGTH = 255;

/** Most input has no wrapper, and is spared the loading of them. */
const openers = (): Promise<typeof Openers> => import("./wrappers/open.js");

export class Unwrapper {
  /** What has been taken off so far, outermost first. */
  readonly wrappers: string[] = [];
  readonly #noted = new Set<string>();
  /** The bytes that have come out at each depth. */
  readonly #expanded: number[] = [];
  #entries = 0;

  constructor(
    private readonly input: Cursor,
    private readonly hints: WrapperHints,
  ) {}

  /** Each must be finished with before the next is asked for. */
  parts(): AsyncGenerator<Part, void, void> {
    return this.#partsOf({ cursor: this.input, place: {} }, []);
  }

  async withoutRecordMarks({ cursor, place }: Part): Promise<Part> {
    this.#note("FTP record marks", 0);
    const { chunks, label } = (await openers()).withoutRecordMarks(cursor, this.hints);
    return { cursor: new Cursor(chunks), place, label };
  }

  async *#partsOf(part: Part, outer: readonly Wrapper[]): AsyncGenerator<Part, void, void> {
    let { cursor } = part;
    await cursor.fill(SNIFF_BYTES);
    const wrapper = wrapperOf(cursor.bytes, this.hints);
    if (wrapper) return yield* this.#inside(part, wrapper, outer);
    if (part.label) return yield part;
    const text = asUtf8(cursor);
    if (text) {
      this.#note(text.form, outer.length);
      cursor = text.cursor;
      await cursor.fill(SNIFF_BYTES);
    }
    if (isArmoured(cursor.bytes)) yield* this.#inside({ ...part, cursor }, "PGP", outer);
    else yield { ...part, cursor };
  }

  async *#inside(
    { cursor, place }: Part,
    wrapper: Wrapper,
    outer: readonly Wrapper[],
  ): AsyncGenerator<Part, void, void> {
    const layers = [...outer, wrapper];
    if (layers.filter((each) => each === wrapper).length > MAX_LAYERS_OF_A_KIND)
      throw new DataError(`${wrapper} is nested over ${MAX_LAYERS_OF_A_KIND} deep.`);
    if (layers.length > MAX_LAYERS) throw new DataError(`wrappers are nested over ${MAX_LAYERS} deep.`);
    this.#note(wrapper, outer.length);
    const open = (await openers()).OPENERS[wrapper];
    let files = 0;
    for await (const inner of open(cursor, this.hints)) {
      if (++this.#entries > MAX_ENTRIES)
        throw new DataError(`the input has over the limit of ${MAX_ENTRIES} entries. Unpack it first.`);
      const part = this.#part(inner, place, layers.length);
      try {
        if (!inner.ignored && isNote(inner.name ?? "")) this.#passOver(part);
        else if (!inner.ignored) {
          files++;
          yield* this.#partsOf(part, layers);
        }
        // A checksum is met only at the end.
        while (await part.cursor.fill(1)) part.cursor.consume(part.cursor.bytes.length);
      } catch (error) {
        throw locate(error, part.place);
      } finally {
        await part.cursor.close();
      }
    }
    if (files === 0) throw new DataError(`the ${wrapper} archive holds no data file.`);
  }

  #part({ chunks, name, label }: Inner, around: Place, depth: number): Part {
    const count = (size: number, level: number): void =>
      checkExpansion(this.input.offset, (this.#expanded[level] = (this.#expanded[level] ?? 0) + size));
    async function* counted(): AsyncGenerator<Uint8Array> {
      for await (const chunk of chunks) {
        count(chunk.length, depth);
        yield chunk;
      }
    }
    const names = [around.member, name?.slice(-MAX_NAME_LENGTH)].filter((each) => each !== undefined);
    return {
      cursor: new Cursor(counted()),
      place: names.length > 0 ? { member: names.join("/") } : {},
      label,
      onExpanded: (size) => count(size, depth + 1),
    };
  }

  #passOver({ place }: Part): void {
    const { onWarning, proofOnly } = this.hints;
    if (!proofOnly)
      onWarning?.(
        `member ${JSON.stringify(place.member)} is passed over: by its name, it is a note or a checksum and holds no records.`,
      );
  }

  /** Once for all the members that have it. */
  #note(wrapper: string, depth: number): void {
    const key = `${depth} ${wrapper}`;
    if (!this.#noted.has(key)) this.wrappers.push(wrapper);
    this.#noted.add(key);
  }
}
