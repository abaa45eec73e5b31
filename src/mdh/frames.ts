/** The TCP framing, which is dtclink's own: a 2-byte big-endian length that counts the whole frame, a kind, and the block. */
import type { Socket } from "node:net";
import { UnavailableError, messageOf } from "../errors.js";

export const FrameKind = { data: 0, dataToConfirm: 1, confirmed: 2, deallocate: 3 } as const;

export interface Frame {
  readonly kind: number;
  readonly block: Buffer;
}

const HEAD_BYTES = 3;
/** A peer that sends without waiting is made to wait once this much is unread. */
const BACKLOG_BYTES = 256 * 1024;

export class FramedSocket {
  #bytes: Buffer = Buffer.alloc(0);
  #ended: string | undefined;
  #wake: (() => void) | undefined;

  constructor(
    readonly socket: Socket,
    private readonly peer: string,
  ) {
    const end = (why: string): void => {
      this.#ended ??= why;
      this.#wake?.();
    };
    socket.setNoDelay(true);
    socket.on("error", (error) => end(`The line to ${peer} was dropped: ${messageOf(error)}.`));
    socket.on("end", () => end(`The line to ${peer} was dropped.`));
    socket.on("close", () => end(`The line to ${peer} was dropped.`));
    socket.on("data", (chunk: Buffer) => {
      this.#bytes = this.#bytes.length > 0 ? Buffer.concat([this.#bytes, chunk]) : chunk;
      if (this.#bytes.length > BACKLOG_BYTES) socket.pause();
      if (this.#bytes.length >= this.#wanted()) this.#wake?.();
    });
  }

  write(kind: number, block: Buffer = Buffer.alloc(0)): void {
    const frame = Buffer.allocUnsafe(HEAD_BYTES + block.length);
    frame.writeUInt16BE(frame.length);
    frame[2] = kind;
    block.copy(frame, HEAD_BYTES);
    this.socket.write(frame);
  }

  /** The limit is on the whole frame, so a peer cannot hold the line by dripping bytes. */
  async read(timeoutMs: number): Promise<Frame> {
    if (this.#bytes.length < this.#wanted() && this.#ended === undefined) {
      this.socket.resume();
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, timeoutMs);
        this.#wake = (): void => resolve(clearTimeout(timer));
      });
    }
    const [bytes, length] = [this.#bytes, this.#wanted()];
    if (bytes.length < length)
      throw new UnavailableError(this.#ended ?? `${this.peer} sent nothing for ${timeoutMs / 1000} seconds.`);
    if (bytes.readUInt16BE() < HEAD_BYTES || bytes[2]! > FrameKind.deallocate) {
      throw new UnavailableError(
        `${this.peer} sent something that is not a frame. Check the port, and whether it expects TLS.`,
      );
    }
    this.#bytes = bytes.subarray(length);
    return { kind: bytes[2]!, block: bytes.subarray(HEAD_BYTES, length) };
  }

  #wanted(): number {
    const bytes = this.#bytes;
    return bytes.length < HEAD_BYTES || bytes[2]! > FrameKind.deallocate
      ? HEAD_BYTES
      : Math.max(HEAD_BYTES, bytes.readUInt16BE());
  }
}
