import { viewOf } from "../compile/program.js";

/** Large enough for few writes, small enough to stay in cache. */
const PIECE_BYTES = 512 * 1024;

/** Output on its way out. It fills two buffers in turn, so a piece stays valid until the one after next is taken. */
export class Pieces {
  out: Buffer = Buffer.allocUnsafeSlow(0);
  view: DataView = viewOf(this.out);
  used = 0;
  #spare: Buffer = this.out;

  get isFull(): boolean {
    return this.used >= PIECE_BYTES;
  }

  reserve(room: number): void {
    if (this.used + room <= this.out.length) return;
    const larger = Buffer.allocUnsafeSlow(Math.max(this.used, PIECE_BYTES) + room * 2);
    this.out.copy(larger, 0, 0, this.used);
    this.#use(larger);
  }

  /** `more` is room for what the caller will add. */
  write(text: string, more: number = 0): void {
    this.reserve(text.length * 3 + more);
    this.used += this.out.write(text, this.used);
  }

  take(): Buffer {
    const piece = this.out.subarray(0, this.used);
    const spare = this.#spare;
    this.#spare = this.out;
    this.#use(spare);
    this.used = 0;
    return piece;
  }

  #use(buffer: Buffer): void {
    this.out = buffer;
    this.view = viewOf(buffer);
  }
}
