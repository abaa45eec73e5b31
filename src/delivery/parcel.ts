/** A run of records from the journal, decoded on the way out. */
import type { CatalogNumber } from "../catalog/index.js";
import { findLayout, isAmong } from "../catalog/index.js";
import type { RecordBatch } from "../codec/batch.js";
import { recordsOf } from "../codec/batch.js";
import { codePage } from "../codec/code-page.js";
import type { JsonLinesWriter, OnProblems, Stamp } from "../codec/json-lines.js";
import type { Layout } from "../codec/layout.js";
import { describeProblems } from "../codec/problems.js";
import { UsageError } from "../errors.js";
import { ISO_FILE } from "../iso15022/record.js";
import { readBody } from "../messages/body.js";
import { decoderFor } from "../messages/decoders.js";
import { MESSAGE_FILE, bodyStart } from "../messages/file.js";
import { PREFIX, readPrefix } from "../messages/prefix.js";
import type { Entry, FileEntry } from "../recovery/entries.js";
import type { StoredMessage } from "../recovery/messages/stored.js";
import { inRegion } from "../recovery/region.js";

export interface Parcel {
  /** How many records it gives the consumer. */
  readonly count: number;
  /** Adds the records to the writer, and yields each piece of JSON Lines that fills. */
  lines(writer: JsonLinesWriter): Iterable<Buffer>;
}

export interface Decoding {
  readonly layouts: readonly Layout[];
  readonly catalog?: CatalogNumber | undefined;
  /** Told of each message that stays `unknown` for want of a later catalog. */
  readonly onUndecoded?: ((name: string) => void) | undefined;
  /** The functions wanted. Without a list, all are. */
  readonly functions: readonly string[] | undefined;
  /** Told, in words that are safe to log, of each record that has problems. */
  readonly warn: (warnings: string[]) => void;
}

/** `added` must end with the id. */
function stampOf(added: object, firstNumber?: number): Stamp {
  return { text: Buffer.from(`,${JSON.stringify(added).slice(1, -2)}`), firstNumber };
}

/** Whether a file could hold any record that is wanted. */
export function mayHold({ file }: FileEntry, functions: Decoding["functions"]): boolean {
  return !functions || isMixed(file) || isAmong(file.function, functions);
}

function isMixed(file: FileEntry["file"]): boolean {
  return file.function === ISO_FILE.name || file.function === MESSAGE_FILE.name;
}

export function fileParcel(entry: FileEntry, batch: RecordBatch, firstNumber: number, decoding: Decoding): Parcel {
  const { file, receivedAt, encoding } = entry;
  const source = { name: entry.source, region: entry.region, file: file.name, creationDate: file.creationDate };
  const id = inRegion(entry.region, file.id);
  if (isMixed(file)) {
    const page = codePage(encoding);
    const items = recordsOf(batch).map((bytes, index) => {
      const bodyAt = file.function === MESSAGE_FILE.name ? bodyStart(bytes, page) : 0;
      const prefix = bodyAt > 0 ? readPrefix(bytes.subarray(bodyAt - PREFIX.length), page) : undefined;
      const added = { source: { ...source, ...prefix }, receivedAt, id: `${id}-${firstNumber + index}` };
      return { bytes: bytes.subarray(bodyAt), added };
    });
    return mixedParcel(items, encoding, decoding);
  }
  const named = findLayout(file.function, decoding.layouts);
  if (!named)
    throw new UsageError(
      `Entry ${entry.position} is of ${file.function}, which has no layout here. Bind a copybook to it, or upgrade dtclink.`,
    );
  const decoder = decoderFor(named, codePage(encoding));
  const stamp = stampOf({ source, receivedAt, id: `${id}-` }, firstNumber);
  const onProblems: OnProblems = (record, index) =>
    decoding.warn(describeProblems(record, named.layout, { file: file.name, record: firstNumber + index }));
  return { count: batch.ends.length, lines: (writer) => writer.write(decoder, batch, onProblems, stamp) };
}

export function messageParcel(
  { source: name, region, receivedAt, encoding }: Entry,
  messages: readonly StoredMessage[],
  decoding: Decoding,
): Parcel {
  const items = messages.map(({ bytes, envelope: { id, bodyAt, controlNumber, messageId } }) => {
    const prefix = bodyAt > 0 ? readPrefix(bytes, codePage(encoding)) : undefined;
    return {
      bytes: bytes.subarray(bodyAt),
      added: { source: { name, region, controlNumber, ...prefix, messageId }, receivedAt, id: inRegion(region, id) },
    };
  });
  return mixedParcel(items, encoding, decoding);
}

/** Records that each say for themselves what they are. */
function mixedParcel(
  items: readonly { bytes: Buffer; added: { id: string } }[],
  encoding: string,
  { layouts, catalog, onUndecoded, functions, warn }: Decoding,
): Parcel {
  const all = items.map(({ bytes, added }) => ({ added, body: readBody(bytes, encoding, layouts, catalog) }));
  for (const { body } of all) if ("record" in body && body.undecoded) onUndecoded?.(body.undecoded);
  const wanted = functions ? all.filter(({ body }) => isAmong(body.function, functions)) : all;
  return {
    count: wanted.length,
    *lines(writer): Generator<Buffer> {
      for (const { added, body } of wanted) {
        const layout = "decoder" in body ? body.decoder.layout : undefined;
        const onProblems: OnProblems = (record) =>
          warn(describeProblems(record, layout, { file: `message ${added.id}` }));
        if ("decoder" in body) {
          yield* writer.write(
            body.decoder,
            { bytes: body.bytes, ends: [body.bytes.length] },
            onProblems,
            stampOf(added),
          );
        } else {
          if (body.record.problems) onProblems(body.record, 0);
          yield* writer.writeObject({ ...body.record, ...added });
        }
      }
    },
  };
}
