/** An .xlsx file is a zip of XML parts that name one another (ECMA-376, part 2). */
import { posix } from "node:path";
import { crc32 } from "node:zlib";
import { Parser } from "saxen";
import type { Entry, ZipFile } from "yauzl";
import { fromBufferPromise } from "yauzl";
import { DataError, DtclinkError, messageOf } from "../../../errors.js";
import { encodingOf, textPieces } from "../text-pieces.js";

const MAX_UNPACKED_BYTES = 128 << 20;
const MAX_PARTS = 10_000;
const MAX_DEPTH = 64;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names have no namespace prefix. `within` has the open elements, outermost first. */
export interface Visitor {
  open?(name: string, attributes: Attributes, within: readonly string[]): void;
  text?(text: string, within: readonly string[]): void;
  close?(name: string): void;
}

export interface Relation {
  readonly id: string | undefined;
  /** The last word of its type, like `styles`. */
  readonly kind: string;
  readonly part: string;
}

export const isTrue = (value: string | undefined): boolean => value === "1" || value === "true";

export const damaged = (reason: string): DataError => new DataError(`it is a damaged workbook: ${reason}.`);

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

/** What the zip and XML readers throw is about the file. */
async function reading<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof DtclinkError ? error : damaged(messageOf(error).replace(/\.$/, ""));
  }
}

export class Package {
  #unpacked = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly parts: ReadonlyMap<string, Entry>,
  ) {}

  static open(bytes: Buffer): Promise<Package> {
    return reading(async () => {
      const zip = await fromBufferPromise(bytes);
      if (zip.entryCount > MAX_PARTS) throw new DataError(`it has more than the limit of ${MAX_PARTS} parts.`);
      const parts = new Map<string, Entry>();
      for await (const entry of zip.eachEntry()) {
        if (parts.has(entry.fileName.toLowerCase())) throw damaged("two parts have one name");
        parts.set(entry.fileName.toLowerCase(), entry);
      }
      return new Package(zip, parts);
    });
  }

  /** The parts that one refers to. The package itself is the part "". */
  async relations(part: string): Promise<Relation[]> {
    const folder = posix.dirname(part);
    const name = posix.join(folder, "_rels", `${posix.basename(part)}.rels`);
    const found: Relation[] = [];
    if (!this.parts.has(name.toLowerCase())) return found;
    await this.visit(name, {
      open(element, { Id: id, Type: type = "", Target: target = "" }): void {
        if (element === "Relationship")
          found.push({ id, kind: posix.basename(type), part: posix.resolve("/", folder, target).slice(1) });
      },
    });
    return found;
  }

  visit(part: string, visitor: Visitor): Promise<void> {
    return reading(async () => {
      const chunks = await this.#unpack(part);
      const encoding = encodingOf(chunks);
      if (!encoding?.startsWith("utf")) throw damaged(`${part} is not Unicode text`);
      const within: string[] = [];
      const parser = parserFor(part, visitor, within);
      for (const piece of textPieces(chunks, encoding)) parser.write(piece);
      parser.end();
      if (within.length > 0) throw damaged(`${part} is cut short`);
    });
  }

  /** The zip reader holds a part to the size that it declares, so the limit is met before anything is unpacked. */
  async #unpack(part: string): Promise<Buffer[]> {
    const entry = this.parts.get(part.toLowerCase());
    if (!entry) throw damaged(`${part} is missing`);
    if ((this.#unpacked += entry.uncompressedSize) > MAX_UNPACKED_BYTES)
      throw new DataError(
        `it unpacks to more than the limit of ${MAX_UNPACKED_BYTES >> 20} MiB. Save the sheet as CSV.`,
      );
    const chunks = (await (await this.zip.openReadStreamPromise(entry)).toArray()) as Buffer[];
    if (chunks.reduce((sum, chunk) => crc32(chunk, sum), 0) !== entry.crc32)
      throw damaged(`${part} fails its checksum`);
    return chunks;
  }
}

function parserFor(part: string, visitor: Visitor, within: string[]): Parser {
  // The parser's own message can quote the text.
  const malformed = (): never => {
    throw damaged(`${part} is not well-formed XML`);
  };
  return new Parser()
    .on("openTag", (name, attributesOf, decode) => {
      const [given, attributes]: [Record<string, string>, Record<string, string>] = [attributesOf(), {}];
      for (const key in given) if (!key.startsWith("xmlns")) attributes[local(key)] = decode(given[key]!);
      visitor.open?.(local(name), attributes, within);
      if (within.push(local(name)) > MAX_DEPTH) throw damaged(`${part} is nested more than ${MAX_DEPTH} deep`);
    })
    .on("closeTag", (name) => {
      within.pop();
      visitor.close?.(local(name));
    })
    .on("text", (text, decode) => visitor.text?.(decode(text), within))
    .on("cdata", (text) => visitor.text?.(text, within))
    .on("attention", malformed)
    .on("error", malformed)
    .on("warn", malformed);
}
