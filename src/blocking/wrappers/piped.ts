/** A pipe is read once, so its records are given before their proof. An archive's are not: it is kept and read twice. */
import type { Chunks } from "../cursor.js";
import { Cursor, boundedChunks } from "../cursor.js";
import { SNIFF_BYTES, isArmoured, peek, wrapperOf } from "./sniff.js";

export async function* provedIfArchive<T>(
  chunks: Chunks,
  read: (chunks: Chunks, proofOnly: boolean) => AsyncGenerator<T, void>,
): AsyncGenerator<T, void> {
  const cursor = new Cursor(boundedChunks(chunks));
  try {
    await cursor.fill(SNIFF_BYTES);
    if (!isArchive(cursor.bytes)) return yield* read(cursor.rest(), false);
    const spool = await (await import("./open.js")).Spool.of(cursor.rest());
    try {
      const proof = read(spool.chunks(), true);
      while (!(await proof.next()).done);
      yield* read(spool.chunks(), false);
    } finally {
      await spool.close();
    }
  } finally {
    await cursor.close();
  }
}

/** gzip around a single file streams, as that file would. */
function isArchive(bytes: Buffer): boolean {
  const wrapper = wrapperOf(bytes, {});
  const start = wrapper === "gzip" ? (peek(bytes, "gzip") ?? Buffer.alloc(0)) : bytes;
  return wrapperOf(start, {}) !== undefined || isArmoured(start);
}
