/** Files on disk, as chunks. */
import type { FileHandle } from "node:fs/promises";
import { open } from "node:fs/promises";
import type { Chunks } from "../blocking/cursor.js";
import { CHUNK_BYTES, OVERLAPPING } from "../blocking/cursor.js";
import { provedIfArchive } from "../blocking/wrappers/piped.js";
import { UsageError, codeOf, messageOf } from "../errors.js";
import type { PlanOptions } from "./options.js";
import type { ReadEvent } from "./read.js";
import { readInput } from "./read.js";
import { ReadBuffers } from "./read-buffers.js";

/** Each read is a trip to another thread, so a large file is read several chunks at a time. */
const READ_BYTES = 4 * CHUNK_BYTES;
/** So much is read twice, so that a record which lies across two reads is whole in the second. */
const OVERLAP_BYTES = 4096;

/** Told how much of a file has been read. `size` is 0 where it is not known. */
export type OnProgress = (read: number, size: number) => void;

export class InputFile {
  constructor(
    readonly name: string,
    private readonly handle: FileHandle,
    /** Undefined for a pipe or a device, which can be read only once. */
    readonly size: number | undefined,
  ) {}

  static async open(path: string): Promise<InputFile> {
    let handle: FileHandle | undefined;
    try {
      handle = await open(path, "r");
      const stats = await handle.stat();
      if (stats.isDirectory()) throw new Error("it is a folder");
      return new InputFile(path, handle, stats.isFile() ? stats.size : undefined);
    } catch (error) {
      await handle?.close();
      const causes: Record<string, string> = { ENOENT: "there is no such file", EACCES: "permission is denied" };
      throw new UsageError(`Cannot read ${path}: ${causes[codeOf(error) ?? ""] ?? messageOf(error)}.`);
    }
  }

  /** `readInput` on this file. */
  events(options: PlanOptions, onProgress?: OnProgress): AsyncGenerator<ReadEvent, void> {
    const buffers = options.proofOnly || options.transient ? new ReadBuffers(this.#bufferBytes) : undefined;
    return readInput(this.chunks(onProgress, buffers), this.name, options, buffers);
  }

  get #bufferBytes(): number {
    return OVERLAP_BYTES + (this.size !== undefined && this.size > READ_BYTES ? READ_BYTES : CHUNK_BYTES);
  }

  /** From the start, each time it is called. The next read is under way while a chunk is being used. */
  async *chunks(onProgress?: OnProgress, buffers?: ReadBuffers): AsyncGenerator<Buffer> {
    let position = 0;
    const read = async (): Promise<Buffer> => {
      const buffer = buffers?.lend() ?? Buffer.allocUnsafeSlow(this.#bufferBytes);
      const again = this.size === undefined ? 0 : Math.min(position, OVERLAP_BYTES);
      const from = this.size === undefined ? null : position - again;
      const { bytesRead } = await this.handle.read(buffer, 0, buffer.length - OVERLAP_BYTES + again, from);
      if (again > 0) OVERLAPPING.add(buffer.buffer);
      const chunk = buffer.subarray(again, bytesRead);
      position += chunk.length;
      return chunk;
    };
    for (let chunk = await read(); chunk.length > 0;) {
      onProgress?.(position, this.size ?? 0);
      const next = this.size === undefined ? undefined : read();
      // If the reader stops here, nobody waits for that read.
      next?.catch(() => undefined);
      yield chunk;
      chunk = await (next ?? read());
    }
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

/** Reads a file to its end first, so that no record comes from one that fails its proof. A pipe cannot be read twice. */
export async function* readProved(
  path: string,
  options: PlanOptions,
  onProgress?: OnProgress,
): AsyncGenerator<ReadEvent> {
  const input = await InputFile.open(path);
  try {
    if (input.size === undefined) return yield* readPiped(input.chunks(onProgress), path, options);
    const proof = input.events({ ...options, proofOnly: true });
    while (!(await proof.next()).done);
    yield* input.events(options, onProgress);
  } finally {
    await input.close();
  }
}

/** What can be read only once streams, unless it is an archive. */
export function readPiped(chunks: Chunks, name: string, options: PlanOptions): AsyncGenerator<ReadEvent, void> {
  return provedIfArchive(chunks, (again, proofOnly) => readInput(again, name, { ...options, proofOnly }));
}
