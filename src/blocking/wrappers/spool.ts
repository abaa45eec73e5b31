/** A stream kept whole, so that it can be checked before it is used, or read out of order. */
import { createCipheriv, randomBytes, randomUUID } from "node:crypto";
import type { FileHandle } from "node:fs/promises";
import { open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Chunks } from "../cursor.js";
import { CHUNK_BYTES } from "../cursor.js";

const MOST_IN_MEMORY = 16 << 20;
const AES_BLOCK = 16;

/**
 * A large one goes to a file that has no name and dies with the process. It may be data that came encrypted,
 * so it is written under a key that only this object has.
 */
export class Spool {
  size = 0;
  #memory: Buffer = Buffer.alloc(0);
  #file: FileHandle | undefined;
  readonly #key = randomBytes(32);

  static async of(chunks: Chunks): Promise<Spool> {
    const spool = new Spool();
    const waiting: Uint8Array[] = [];
    let size = 0;
    try {
      for await (const chunk of chunks) {
        waiting.push(chunk);
        size += chunk.length;
        if (size - spool.size > (spool.#file ? 4 * CHUNK_BYTES : MOST_IN_MEMORY)) await spool.#write(waiting.splice(0));
      }
      if (spool.#file) await spool.#write(waiting);
      else [spool.#memory, spool.size] = [Buffer.concat(waiting), size];
      return spool;
    } catch (error) {
      await spool.close();
      throw error;
    }
  }

  /** Fewer bytes come back where the range passes the end. */
  async read(start: number, end: number): Promise<Buffer> {
    if (!this.#file || start >= this.size) return this.#memory.subarray(start, end);
    const buffer = Buffer.allocUnsafe(Math.min(end, this.size) - start);
    const { bytesRead } = await this.#file.read(buffer, 0, buffer.length, start);
    return this.#crypt(buffer.subarray(0, bytesRead), start);
  }

  async *chunks(start: number = 0, end: number = this.size): AsyncGenerator<Buffer> {
    for (let at = start; at < end; at += CHUNK_BYTES) yield await this.read(at, Math.min(end, at + CHUNK_BYTES));
  }

  async close(): Promise<void> {
    await this.#file?.close();
  }

  async #write(chunks: Uint8Array[]): Promise<void> {
    if (!this.#file) {
      const path = join(tmpdir(), `dtclink-${randomUUID()}`);
      this.#file = await open(path, "wx+", 0o600);
      await rm(path);
    }
    const bytes = this.#crypt(Buffer.concat(chunks), this.size);
    await this.#file.appendFile(bytes);
    this.size += bytes.length;
  }

  /** In counter mode, encrypting and decrypting are the same, and can start anywhere. */
  #crypt(bytes: Buffer, position: number): Buffer {
    const counter = Buffer.alloc(AES_BLOCK);
    counter.writeUIntBE(Math.floor(position / AES_BLOCK), AES_BLOCK - 6, 6);
    const cipher = createCipheriv("aes-256-ctr", this.#key, counter);
    cipher.update(Buffer.alloc(position % AES_BLOCK));
    return cipher.update(bytes);
  }
}
