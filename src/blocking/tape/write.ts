import { deflateSync } from "node:zlib";
import type { Blocking } from "../write.js";
import { DEFAULT_BLOCK_SIZE, writeBlocks } from "../write.js";
import { CHUNK_HEADER_BYTES, Flag } from "./chunks.js";
import { dataSetLabels, volumeLabel } from "./labels.js";

export interface TapeFile {
  readonly name: string;
  readonly blocking: Blocking;
  readonly records: Iterable<Uint8Array>;
}

export interface TapeOptions {
  /** A volume serial makes the tape a labelled one. */
  readonly serial?: string;
  /** Compresses blocks with zlib, which makes the image HET. */
  readonly compress?: boolean;
  /** Longer blocks are split over several chunks. */
  readonly chunkSize?: number;
}

export function* writeTape(files: Iterable<TapeFile>, options: TapeOptions = {}): Generator<Buffer> {
  const { serial, compress = false, chunkSize = 0xffff } = options;
  let previous = 0;
  const chunk = (data: Buffer, flags: number): Buffer => {
    const header = Buffer.alloc(CHUNK_HEADER_BYTES);
    header.writeUInt16LE(data.length, 0);
    header.writeUInt16LE(previous, 2);
    header[4] = flags;
    previous = data.length;
    return Buffer.concat([header, data]);
  };
  const mark = (): Buffer => chunk(Buffer.alloc(0), Flag.mark);
  function* block(bytes: Buffer): Generator<Buffer> {
    if (bytes.length === 0) throw new RangeError("A tape block cannot be empty.");
    const deflated = compress ? deflateSync(bytes) : bytes;
    const [stored, method] = deflated.length < bytes.length ? [deflated, Flag.zlib] : [bytes, 0];
    for (let at = 0; at < stored.length; at += chunkSize) {
      const flags = method | (at === 0 ? Flag.start : 0) | (at + chunkSize >= stored.length ? Flag.end : 0);
      yield chunk(stored.subarray(at, at + chunkSize), flags);
    }
  }

  if (serial !== undefined) yield* block(volumeLabel(serial));
  let number = 0;
  for (const { name, blocking, records } of files) {
    number++;
    let blocks = 0;
    const label = {
      name,
      recfm: blocking.recfm,
      lrecl: blocking.lrecl ?? 0,
      blockSize: blocking.blockSize ?? DEFAULT_BLOCK_SIZE,
    };
    function* labels(id: "HDR" | "EOF"): Generator<Buffer> {
      if (serial === undefined) return;
      for (const bytes of dataSetLabels(id, label, { serial, number, blocks })) yield* block(bytes);
      yield mark();
    }
    yield* labels("HDR");
    for (const bytes of writeBlocks(records, blocking)) {
      blocks++;
      yield* block(bytes);
    }
    yield mark();
    yield* labels("EOF");
  }
  yield mark();
}
