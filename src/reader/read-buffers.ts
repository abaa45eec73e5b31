/**
 * The buffers that a file is read into. Using them again spares the page faults of new ones, and the full garbage
 * collections that V8 runs as old ones mount up. A buffer is used again only once its reader has said that it is past.
 */

/** A reader that never says so must not keep every buffer alive. */
const MOST_LENT = 4;

export class ReadBuffers {
  readonly #free: Buffer[] = [];
  /** In the order of the file. */
  #lent: Buffer[] = [];

  constructor(private readonly size: number) {}

  lend(): Buffer {
    const buffer = this.#free.pop() ?? Buffer.allocUnsafeSlow(this.size);
    this.#lent = [...this.#lent.slice(1 - MOST_LENT), buffer];
    return buffer;
  }

  /** Those lent so far are never used again, since something may still refer to them. */
  keep(): void {
    this.#lent = [];
  }

  /** Nothing refers to any buffer that was lent before the one which holds these bytes. */
  reached(bytes: Uint8Array): void {
    const index = this.#lent.findIndex(({ buffer }) => buffer === bytes.buffer);
    if (index > 0) this.#free.push(...this.#lent.splice(0, index));
  }
}
