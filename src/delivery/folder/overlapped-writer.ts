import { write } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { codeOf } from "../../errors.js";

const writeSome = promisify(write);

/** Keeps one write under way while the caller makes the next piece. */
export class OverlappedWriter {
  size = 0;
  #writing: Promise<void> = Promise.resolve();

  constructor(private readonly fd: number) {}

  /** Returns once the piece before this one is written. This one must stay unchanged until the next call returns. */
  async write(piece: Uint8Array): Promise<void> {
    await this.#writing;
    this.size += piece.length;
    this.#writing = this.#writeAll(piece);
    // The failure is reported by the next call.
    this.#writing.catch(() => undefined);
  }

  finish(): Promise<void> {
    return this.#writing;
  }

  async #writeAll(piece: Uint8Array): Promise<void> {
    for (let at = 0; at < piece.length;) {
      try {
        at += (await writeSome(this.fd, piece, at)).bytesWritten;
      } catch (error) {
        // A pipe that another program left non-blocking is full.
        if (codeOf(error) !== "EAGAIN") throw error;
        await sleep(1);
      }
    }
  }
}
