/** What every format of tape image comes down to: blocks and tape marks. */
import { DataError } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import { MAX_BLOCK_BYTES } from "../limits.js";

/** In a HET image, `offset` counts as if every block were one uncompressed chunk. */
export interface TapeBlock {
  readonly bytes: Buffer;
  readonly offset: number;
}

export type TapeItem = TapeBlock | "mark" | "end";

export abstract class TapeReader {
  abstract readonly kind: "aws" | "het" | "simh";
  /** How much of the cursor's bytes has been read. It is consumed only before a refill. */
  protected at = 0;
  /** How many bytes the next item needs, as far as is known. */
  protected wanted = 1;

  constructor(protected readonly cursor: Cursor) {}

  /** The next item if its bytes have been read already. */
  abstract nextInHand(): TapeItem | undefined;
  /** The next item if it is a block whose bytes have been read already. */
  abstract blockInHand(): TapeBlock | undefined;

  get offset(): number {
    return this.cursor.offset + this.at;
  }

  /** Whether part of a block has been taken. */
  protected get inBlock(): boolean {
    return false;
  }

  async next(): Promise<TapeItem> {
    for (;;) {
      const item = this.nextInHand();
      if (item) return item;
      this.cursor.consume(this.at);
      this.at = 0;
      if (await this.cursor.fill(this.wanted)) continue;
      if (this.cursor.bytes.length === 0 && !this.inBlock) return "end";
      throw this.fault("the tape image ends inside a block, so it was cut short");
    }
  }

  protected tooLarge(): DataError {
    return new DataError(`a tape block is over the limit of ${MAX_BLOCK_BYTES} bytes.`, { offset: this.offset });
  }

  protected fault(cause: string): DataError {
    return new DataError(`${cause}. Copy the tape again.`, { offset: this.offset });
  }
}
