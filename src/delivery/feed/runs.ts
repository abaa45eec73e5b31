/** The journal's bytes as the runs that one consumer wants. */
import type { CatalogNumber } from "../../catalog/index.js";
import { LATEST_CATALOG, findLayout, isAmong } from "../../catalog/index.js";
import type { RecordBatch } from "../../codec/batch.js";
import { recordsOf } from "../../codec/batch.js";
import { codePage } from "../../codec/code-page.js";
import type { Decoder } from "../../codec/decode.js";
import type { Layout } from "../../codec/layout.js";
import type { OnProblems } from "../../codec/output/json-lines.js";
import { describeProblems } from "../../codec/problems.js";
import { UsageError } from "../../errors.js";
import { ISO_FILE } from "../../iso15022/record.js";
import { readBody } from "../../messages/body.js";
import { decoderFor } from "../../messages/decoders.js";
import { MESSAGE_FILE, bodyStart } from "../../messages/file.js";
import { PREFIX, readPrefix } from "../../messages/prefix.js";
import type { Entry, FileEntry } from "../../recovery/entries.js";
import type { StoredMessage } from "../../recovery/messages/stored.js";
import { inRegion } from "../../recovery/region.js";
import { redacting } from "../redact/decoder.js";
import { hasMarks } from "../redact/marks.js";
import { redactRecord } from "../redact/records.js";
import type { DtcFile, Provenance, Run } from "./parcel.js";
import { addedKeys } from "./parcel.js";

export interface Decoding {
  readonly layouts: readonly Layout[];
  readonly catalog?: CatalogNumber | undefined;
  /** Told of each message that stays `unknown` for want of a later catalog. */
  readonly onUndecoded?: ((name: string) => void) | undefined;
  /** The functions wanted. Without a list, all are. */
  readonly functions?: readonly string[] | undefined;
  readonly redact?: boolean | undefined;
  /** Told of each layout in which `redact` has no way to know what is sensitive. */
  readonly onUnmarked?: ((name: string) => void) | undefined;
  /** Told, in words that are safe to log, of each record that has problems. */
  readonly warn: (warnings: string[]) => void;
}

/** Whether each of a file's records says for itself what it is. */
export function isMixed(file: Pick<DtcFile, "function">): boolean {
  return file.function === ISO_FILE.name || file.function === MESSAGE_FILE.name;
}

/** Whether a file could hold any record that is wanted. */
export function mayHold(file: Pick<DtcFile, "function">, functions: Decoding["functions"]): boolean {
  return !functions || isMixed(file) || isAmong(file.function, functions);
}

export function dtcFileOf(
  { file, source: name, region, receivedAt, recordCount }: FileEntry,
  loadTime: string | null,
): DtcFile {
  const source = { name, region, file: file.name, creationDate: file.creationDate, loadTime, recordCount };
  return { id: inRegion(region, file.id), function: file.function, source, receivedAt };
}

export function fileRuns(
  { encoding, position, file: { dtcFunction } }: FileEntry,
  file: DtcFile,
  batch: RecordBatch,
  firstNumber: number,
  decoding: Decoding,
): Run[] {
  const { source, receivedAt } = file;
  const id = `${file.id}-`;
  const page = codePage(encoding);
  if (isMixed(file)) {
    return recordsOf(batch).flatMap((bytes, index) => {
      const bodyAt = file.function === MESSAGE_FILE.name ? bodyStart(bytes, page) : 0;
      const prefix = bodyAt > 0 ? readPrefix(bytes.subarray(bodyAt - PREFIX.length), page) : undefined;
      const from = { source: { ...source, ...prefix }, receivedAt, id, firstNumber: firstNumber + index };
      return bodyRun(bytes.subarray(bodyAt), from, encoding, decoding);
    });
  }
  const named = findLayout(file.function, decoding.layouts);
  if (!named)
    throw new UsageError(
      `Entry ${position} is of ${file.function}, which has no layout here. Bind a copybook to it, or upgrade dtclink.`,
    );
  const plain = decoderFor(named, page);
  const decoder = decoding.redact ? redacted(plain, dtcFunction, decoding) : plain;
  const onProblems: OnProblems = (record, index) =>
    decoding.warn(describeProblems(record, named.layout, { file: source.file, record: firstNumber + index }));
  return [{ decoder, batch, onProblems, source, receivedAt, id, firstNumber }];
}

export function messageRuns(
  { source: name, region, receivedAt, encoding }: Entry,
  messages: readonly StoredMessage[],
  decoding: Decoding,
): Run[] {
  return messages.flatMap(({ bytes, envelope: { id, bodyAt, controlNumber, messageId } }) => {
    const prefix = bodyAt > 0 ? readPrefix(bytes, codePage(encoding)) : undefined;
    const source = { name, region, controlNumber, ...prefix, messageId };
    return bodyRun(bytes.subarray(bodyAt), { source, receivedAt, id: inRegion(region, id) }, encoding, decoding);
  });
}

/** None if it is not wanted. */
function bodyRun(bytes: Buffer, from: Provenance, encoding: string, decoding: Decoding): Run[] {
  const { layouts, catalog, onUndecoded, functions, redact, warn } = decoding;
  const body = readBody(bytes, encoding, layouts, catalog);
  if ("record" in body && body.undecoded) onUndecoded?.(body.undecoded);
  if (functions && !isAmong(body.function, functions)) return [];
  const layout = "decoder" in body ? body.decoder.layout : undefined;
  const onProblems: OnProblems = (record) =>
    warn(describeProblems(record, layout, { file: `message ${addedKeys(from, 0).id}` }));
  if ("decoder" in body) {
    // A layout of the user's own may claim, under any name, a message that the catalog knows.
    const known = (): string | null =>
      layouts.length > 0 ? readBody(bytes, encoding, [], LATEST_CATALOG).function : null;
    const decoder = redact ? redacted(body.decoder, known() ?? body.function, decoding) : body.decoder;
    return [{ ...from, decoder, batch: { bytes: body.bytes, ends: [body.bytes.length] }, onProblems }];
  }
  if (body.record.problems) onProblems(body.record, 0);
  return [{ ...from, record: redact ? redactRecord(body.record) : body.record }];
}

function redacted(plain: Decoder, dtcFunction: string, { onUnmarked }: Decoding): Decoder {
  const dtc = (findLayout(dtcFunction) ?? findLayout(plain.name))?.dtc;
  if (!dtc && !hasMarks(plain.layout)) onUnmarked?.(plain.name);
  return redacting(plain, dtc);
}
