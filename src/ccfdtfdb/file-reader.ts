/** One DTC file, from header to trailer, as a state machine that is handed the framing's records. */
import { LOST_RDWS } from "../blocking/detect.js";
import { factOf } from "../blocking/fact.js";
import type { Emit } from "../blocking/framing.js";
import { CARD_BYTES } from "../blocking/framing.js";
import { BatchBuilder } from "../codec/batch.js";
import { DataError, UnfinishedError, locate } from "../errors.js";
import type { Assembler } from "./assemble.js";
import { assemblerFor, innermost } from "./assemble.js";
import { needsTrailer, trailerCount } from "./autoroute.js";
import { checkBlockCount, checkRecordCount, checkTotal, checkTrailer, missingTrailer } from "./counts.js";
import type { Header } from "./headers.js";
import { envelopeTest, parseHeader } from "./headers.js";
import type { Plan } from "./plan.js";

export class FileReader {
  readonly out = new BatchBuilder();
  /** Set once the file has been proved. The bytes after it belong to something else. */
  done = false;
  headerBytes: Buffer | undefined;
  trailerBytes: Buffer | undefined;
  readonly take: Emit;
  readonly #assembler: Assembler;
  readonly #isHeader: ReturnType<typeof envelopeTest> | undefined;
  /** A CCF file has no trailer: it ends with this many records. */
  readonly #endsAfter: number;
  #headerShares = false;

  constructor(private readonly plan: Plan) {
    const { shape, page, header, named } = plan;
    this.#assembler = assemblerFor(shape, page, this.out);
    this.#isHeader = header || named?.dtc ? envelopeTest(header, page) : undefined;
    this.#endsAfter = header?.form === "CCF" ? header.fields.recordCount : Infinity;
    this.take = this.#isHeader || shape.kind !== "as-is" ? this.#takeChecked : this.#takeAsIs;
  }

  /** With no header and no shape, the framing has made every check there is. */
  readonly #takeAsIs: Emit = (bytes, start, end, offset) => {
    this.out.append(bytes, start, end);
    this.out.endRecord(offset);
    return true;
  };

  readonly #takeChecked: Emit = (bytes, start, end, offset) => {
    try {
      if (this.plan.header && !this.headerBytes) this.#takeHeader(this.plan.header, bytes.subarray(start, end), offset);
      else if (this.#isHeader?.(bytes, start, end)) this.#takeTrailer(bytes.subarray(start, end));
      else this.#assembler.take(bytes, start, end, offset);
      if (this.out.total >= this.#endsAfter) this.finish();
      return !this.done;
    } catch (error) {
      throw locate(error, { offset });
    }
  };

  /** Called when the data ends, or when the file's last record has come. */
  finish(): void {
    const { header } = this.plan;
    const unfinished = this.#assembler.unfinished();
    if (unfinished) throw new DataError(`${unfinished}, so the file is cut short or damaged. Fetch it again.`);
    if (header) {
      const hasTrailer = header.form === "AutoRoute" ? needsTrailer(header.fields.created) : header.form !== "CCF";
      if (hasTrailer && !this.trailerBytes) throw missingTrailer(header, this.out.total);
      checkRecordCount(this.plan, header, this.out.total);
      const blocks = this.#assembler.dtfBlocks;
      if (blocks !== undefined) checkBlockCount(header, blocks, this.#headerShares);
    }
    this.done = true;
  }

  /** Gives a fault the cause that the file's start suggests, in place of the usual one. */
  explain(error: unknown): unknown {
    const { framing, header, page } = this.plan;
    const bytes = this.headerBytes;
    if (!(error instanceof DataError) || error instanceof UnfinishedError || !header || !bytes) return error;
    if (header.form === "AutoRoute") return error;
    const add = (hint: string): DataError => new DataError(`${factOf(error)}. ${hint}`, error.place);
    if (header.form === "CCF" && !page.ebcdic)
      return add("A CCF header's binary counts do not survive a text transfer: fetch it again in binary.");
    const runsIntoData =
      header.form === "CCF"
        ? !page.isPadding(bytes, 56, bytes.length)
        : !page.isPadding(bytes, CARD_BYTES, bytes.length);
    return framing.kind === "fixed" && runsIntoData
      ? add(`Data follows the header too soon, as if its records varied in length. ${LOST_RDWS}`)
      : error;
  }

  #takeHeader(header: Header, bytes: Buffer, offset: number): void {
    const size = innermost(this.plan.shape).kind === "dtf" ? this.#sizeInBlock(header, bytes) : bytes.length;
    this.headerBytes = bytes.subarray(0, size);
    this.#headerShares = size < bytes.length;
    if (this.#headerShares) this.#assembler.take(bytes, size, bytes.length, offset + size);
  }

  /** How much of the first DTF block is the header. A wrong answer leaves a part record, so it cannot pass unseen. */
  #sizeInBlock(header: Header, block: Buffer): number {
    const { page } = this.plan;
    const length = header.fields.recordLength;
    const usual = Math.max(length, header.size);
    if (block.length <= Math.max(usual, CARD_BYTES) || page.isPadding(block, usual, block.length)) return block.length;
    const sizes =
      usual < CARD_BYTES && page.isPadding(block, usual, CARD_BYTES) ? [CARD_BYTES] : [usual, CARD_BYTES, header.size];
    return sizes.find((size) => (block.length - size) % length === 0) ?? sizes[0]!;
  }

  #takeTrailer(bytes: Buffer): void {
    const { header, page } = this.plan;
    const total = header?.form === "AutoRoute" ? trailerCount(bytes, 0, bytes.length, page) : undefined;
    if (total === undefined) this.#checkTrailer(parseHeader(bytes, page)!);
    else checkTotal(total, this.out.total);
    this.trailerBytes = bytes;
    this.finish();
  }

  #checkTrailer(found: Header): void {
    const { header } = this.plan;
    if (!header)
      throw new DataError(
        `a ${found.role} comes among the records of a file that starts with no header, so its start is missing.`,
      );
    if (found.role === "header" || header.form === "CCF") {
      throw new DataError(
        `a ${found.role} comes after ${this.out.total} of the header's ${header.fields.recordCount} records, before the file has ended. It was cut short, or its records are out of order.`,
      );
    }
    checkTrailer(header, found);
  }
}
