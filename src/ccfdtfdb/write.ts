/** Wraps records as DTC does, for sample files and tapes. */
import { CARD_BYTES } from "../blocking/framing.js";
import type { Blocking } from "../blocking/write.js";
import type { CodePage } from "../codec/code-page.js";
import { mustEncode } from "../codec/encode.js";
import { CARD_DATA_BYTES, CARD_NUMBER_DIGITS, DTF_BLOCK_BYTES, cardNumber, recordsPerDtfBlock } from "./assumptions.js";
import type { HeaderForm } from "./headers.js";
import { SEQUENCE, headerLayout } from "./headers.js";

export interface FileContents {
  readonly function: string;
  /** `SPEC1` for a reload. */
  readonly requested?: string;
  readonly signon: string;
  readonly creationDate: string;
  readonly loadTime: string;
  readonly recordLength: number;
  readonly recordCount: number;
  readonly records: Iterable<Buffer>;
}

export const CCF_TAPE: Blocking = { recfm: "VB", lrecl: DTF_BLOCK_BYTES + 4, blockSize: DTF_BLOCK_BYTES + 8 };

export function padded(bytes: Buffer, length: number, page: CodePage): Buffer {
  return bytes.length >= length ? bytes : Buffer.concat([bytes, Buffer.alloc(length - bytes.length, page.space)]);
}

function control(
  file: FileContents,
  form: HeaderForm,
  role: "header" | "trailer",
  cards: number,
  page: CodePage,
): Buffer {
  const values = {
    ...file,
    id: role === "header" ? "HDR" : form === "CCF-II" ? "TLR" : "TRL",
    signon: file.signon.padStart(form === "CF2 FTP" ? 8 : 4, "0"),
    requested: file.requested ?? file.function,
    created: file.function,
    loadDate: file.creationDate,
    blockCount: Math.ceil(file.recordCount / recordsPerDtfBlock(file.recordLength)),
    cardsPerRecord: cards,
    sequence: SEQUENCE[role],
  };
  return mustEncode(headerLayout(form, form === "CF2 FTP" ? "YYYYMMDD" : "MM/DD/YY"), values, page);
}

/** The LRECL of a fixed file: the record's own length, or 80 where a header and trailer need the room. */
export function fixedLength(file: FileContents, form: HeaderForm): number {
  return form === "CCF" ? file.recordLength : Math.max(file.recordLength, CARD_BYTES);
}

/** Header, records and any trailer, all of one length. */
export function* framedRecords(file: FileContents, form: HeaderForm, page: CodePage): Generator<Buffer> {
  const length = fixedLength(file, form);
  yield padded(control(file, form, "header", 1, page), length, page);
  for (const record of file.records) yield padded(record, length, page);
  if (form !== "CCF") yield padded(control(file, form, "trailer", 1, page), length, page);
}

/** The variable records of a CCF tape. */
export function* dtfBlocks(file: FileContents, page: CodePage): Generator<Buffer> {
  yield padded(control(file, "CCF", "header", 1, page), file.recordLength, page);
  let block: Buffer[] = [];
  for (const record of file.records) {
    if (block.push(record) < recordsPerDtfBlock(file.recordLength)) continue;
    yield Buffer.concat(block);
    block = [];
  }
  if (block.length > 0) yield Buffer.concat(block);
}

export function* numberedCards(records: Iterable<Buffer>, page: CodePage): Generator<Buffer> {
  let index = 0;
  for (const record of records) {
    for (let at = 0; at < record.length; at += CARD_DATA_BYTES) {
      const number = page.encode(String(cardNumber(index++)).padStart(CARD_NUMBER_DIGITS, "0"));
      yield Buffer.concat([padded(record.subarray(at, at + CARD_DATA_BYTES), CARD_DATA_BYTES, page), number]);
    }
  }
}

export function* cardDeck(file: FileContents, page: CodePage): Generator<Buffer> {
  const perRecord = Math.ceil(file.recordLength / CARD_DATA_BYTES);
  yield control(file, "CCF-II", "header", perRecord, page);
  yield* numberedCards(file.records, page);
  yield control(file, "CCF-II", "trailer", perRecord, page);
}
