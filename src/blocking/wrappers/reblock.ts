/** Records whose lengths a wrapper has kept, put in a form that the deblockers read. */
import { DataError } from "../../errors.js";
import { CARD_BYTES } from "../framing.js";
import { MAX_RECORD_BYTES } from "../limits.js";
import { DEFAULT_BLOCK_SIZE, writeBlocks } from "../write.js";
import type { WrapperHints } from "./hints.js";
import type { Inner } from "./layer.js";

/** They go behind descriptors, unless the user says that they are fixed. That is then checked. */
export function reblocked(batches: AsyncIterable<Buffer[]>, name: string, hints: WrapperHints): Inner {
  const { recfm, rdw, bdw } = hints;
  const fixed = recfm ? /^(F|cards)/.test(recfm) : hints.lrecl !== undefined;
  if (rdw !== undefined || bdw !== undefined || (recfm && !fixed && !recfm.startsWith("V")))
    throw new DataError("the file gives the length of each record itself. Leave out --recfm, --rdw and --bdw.");
  let lrecl = recfm === "cards" ? CARD_BYTES : hints.lrecl;
  async function* bare(): AsyncGenerator<Buffer> {
    for await (const records of batches) {
      const other = records.find(({ length }) => length !== (lrecl ??= length));
      if (other)
        throw new DataError(`a record has ${other.length} bytes, not ${lrecl}. Leave out --recfm and --lrecl.`);
      yield Buffer.concat(records);
    }
  }
  async function* spanned(): AsyncGenerator<Buffer> {
    for await (const records of batches) yield Buffer.concat([...writeBlocks(records, { recfm: "VBS" })]);
  }
  return fixed
    ? { chunks: bare(), label: { name } }
    : { chunks: spanned(), label: { name, recfm: "VBS", lrecl: 0, blockSize: DEFAULT_BLOCK_SIZE } };
}

/** A record that comes in pieces. */
export class Pieces {
  size = 0;
  #pieces: Buffer[] = [];

  add(piece: Buffer, offset: number): void {
    if ((this.size += piece.length) > MAX_RECORD_BYTES)
      throw new DataError(`a record is over the limit of ${MAX_RECORD_BYTES} bytes.`, { offset });
    if (piece.length > 0) this.#pieces.push(piece);
  }

  take(): Buffer {
    const record = this.#pieces.length === 1 ? this.#pieces[0]! : Buffer.concat(this.#pieces);
    [this.#pieces, this.size] = [[], 0];
    return record;
  }
}
