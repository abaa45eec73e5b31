/** Undoes what happens to a file between the mainframe and here: gzip, byte-order marks, UTF-16. */
import { DataError, codeOf, messageOf } from "../errors.js";
import { Cursor } from "./cursor.js";
import { EXPANSION_FAULT, expandsTooFar } from "./limits.js";

export interface Unwrapped {
  readonly cursor: Cursor;
  /** What was taken off, outermost first. */
  readonly wrappers: readonly string[];
}

const MAX_GZIP_LAYERS = 2;
const SNIFF_BYTES = 64;

/** Archives and documents that people mistake for data files, by their first bytes in hex. */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^504b0304/, "a ZIP archive or an Office document. Unpack it first"],
  [/^425a683\d314159265359/, "a bzip2 archive. Unpack it first"],
  [/^fd377a585a00/, "an xz archive. Unpack it first"],
  [/^28b52ffd/, "a Zstandard archive. Unpack it first"],
  [/^255044462d/, "a PDF document, not a data file"],
];

export async function unwrap(input: Cursor): Promise<Unwrapped> {
  let cursor = input;
  const wrappers: string[] = [];
  const start = async (): Promise<string> => {
    await cursor.fill(SNIFF_BYTES);
    return cursor.bytes.toString("hex", 0, SNIFF_BYTES);
  };
  while ((await start()).startsWith("1f8b08")) {
    if (wrappers.push("gzip") > MAX_GZIP_LAYERS) throw new DataError(`gzip is nested over ${MAX_GZIP_LAYERS} deep.`);
    cursor = new Cursor(gunzip(cursor, input));
  }
  const hex = await start();
  const foreign = FOREIGN.find(([magic]) => magic.test(hex));
  if (foreign) throw new DataError(`this is ${foreign[1]}.`, { offset: 0 });
  // Binary data can start like a byte-order mark, so text has to follow it.
  const little = /^(fffe([02-7].00){4}|(0[9ad]00|[2-7].00){16})/.test(hex);
  if (little || /^(feff(00[02-7].){4}|(000[9ad]|00[2-7].){16})/.test(hex)) {
    const encoding = little ? "utf-16le" : "utf-16be";
    wrappers.push(encoding);
    cursor = new Cursor(toUtf8(cursor, encoding));
  } else if (hex.startsWith("efbbbf")) {
    wrappers.push("byte-order mark");
    cursor.consume(3);
  }
  return { cursor, wrappers };
}

async function* gunzip(compressed: Cursor, outermost: Cursor): AsyncGenerator<Buffer> {
  const [{ createGunzip }, { Readable }] = await Promise.all([import("node:zlib"), import("node:stream")]);
  const stream = createGunzip({ chunkSize: 256 * 1024 });
  const source = Readable.from(compressed.rest(), { objectMode: false });
  source.on("error", (error) => stream.destroy(error)).pipe(stream);
  let expanded = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      expanded += chunk.length;
      const taken = compressed === outermost ? stream.bytesWritten : outermost.offset;
      if (expandsTooFar(taken, expanded)) throw new DataError(EXPANSION_FAULT);
      yield chunk;
    }
    // zlib stops without a word at trailing bytes that start with a zero, as a joined variable-length file does.
    if (stream.bytesWritten < compressed.offset || (await compressed.fill(1))) {
      throw new DataError("other data follows the end of the gzip stream. Give each part as a file of its own.", {
        offset: stream.bytesWritten,
      });
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith("Z_")) throw error;
    throw new DataError(`the gzip data is cut short or damaged (${messageOf(error)}). Fetch the file again.`, {
      offset: stream.bytesWritten,
    });
  } finally {
    source.destroy();
  }
}

async function* toUtf8(cursor: Cursor, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk: Buffer, stream: boolean): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream }));
    } catch {
      throw new DataError("the UTF-16 text is cut short or damaged. Fetch the file again.", { offset: cursor.offset });
    }
  };
  while (await cursor.fill(2)) {
    const whole = cursor.bytes.subarray(0, cursor.bytes.length & ~1);
    yield decode(whole, true);
    cursor.consume(whole.length);
  }
  // DOS tools add their end-of-file mark as one byte, whatever the encoding.
  yield decode(cursor.bytes[0] === 0x1a ? Buffer.alloc(0) : cursor.bytes, false);
}
