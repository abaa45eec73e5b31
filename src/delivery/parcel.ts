/** A run of records from the journal, decoded on the way out. */
import { findLayout, isAmong } from "../catalog/index.js";
import type { RecordBatch } from "../codec/batch.js";
import { codePage } from "../codec/code-page.js";
import type { JsonLinesWriter, OnProblems, Stamp } from "../codec/json-lines.js";
import type { Layout } from "../codec/layout.js";
import { describeProblems } from "../codec/problems.js";
import { UsageError } from "../errors.js";
import { readBody } from "../messages/body.js";
import { decoderFor } from "../messages/decoders.js";
import { readPrefix } from "../messages/prefix.js";
import type { Entry, FileEntry } from "../recovery/entries.js";
import type { StoredMessage } from "../recovery/messages.js";

export interface Parcel {
  /** How many records it gives the consumer. */
  readonly count: number;
  /** Adds the records to the writer, and yields each piece of JSON Lines that fills. */
  lines(writer: JsonLinesWriter): Iterable<Buffer>;
}

export interface Decoding {
  readonly layouts: readonly Layout[];
  /** The functions wanted. Without a list, all are. */
  readonly functions: readonly string[] | undefined;
  /** Told, in words that are safe to log, of each record that has problems. */
  readonly warn: (warnings: string[]) => void;
}

/** `added` must end with the id. */
function stampOf(added: object, firstNumber?: number): Stamp {
  return { text: Buffer.from(`,${JSON.stringify(added).slice(1, -2)}`), firstNumber };
}

export function fileParcel(
  entry: FileEntry,
  batch: RecordBatch,
  firstNumber: number,
  { layouts, warn }: Decoding,
): Parcel {
  const { file, receivedAt } = entry;
  const named = findLayout(file.function, layouts);
  if (!named)
    throw new UsageError(`Entry ${entry.position} is of ${file.function}, which has no layout here. Upgrade dtclink.`);
  const decoder = decoderFor(named, codePage(entry.encoding));
  const source = { name: entry.source, file: file.name, creationDate: file.creationDate };
  const stamp = stampOf({ source, receivedAt, id: `${file.id}-` }, firstNumber);
  const onProblems: OnProblems = (record, index) =>
    warn(describeProblems(record, named.layout, { file: file.name, record: firstNumber + index }));
  return { count: batch.ends.length, lines: (writer) => writer.write(decoder, batch, onProblems, stamp) };
}

export function messageParcel(
  entry: Entry,
  messages: readonly StoredMessage[],
  { layouts, functions, warn }: Decoding,
): Parcel {
  const page = codePage(entry.encoding);
  const wanted = messages
    .map((message) => {
      const bytes = message.bytes.subarray(message.envelope.bodyAt);
      return { message, bytes, body: readBody(bytes, page, layouts) };
    })
    .filter(({ body }) => !functions || isAmong(body.function, functions));
  return {
    count: wanted.length,
    *lines(writer): Generator<Buffer> {
      for (const { message, bytes, body } of wanted) {
        const { id, bodyAt, controlNumber, messageId } = message.envelope;
        const prefix = bodyAt > 0 ? readPrefix(message.bytes, page) : undefined;
        const added = {
          source: { name: entry.source, controlNumber, ...prefix, messageId },
          receivedAt: entry.receivedAt,
          id,
        };
        const onProblems: OnProblems = (record) =>
          warn(
            describeProblems(record, "decoder" in body ? body.decoder.layout : undefined, { file: `message ${id}` }),
          );
        if ("decoder" in body) {
          yield* writer.write(body.decoder, { bytes, ends: [bytes.length] }, onProblems, stampOf(added));
        } else {
          if (body.record.problems) onProblems(body.record, 0);
          yield* writer.writeObject({ ...body.record, ...added });
        }
      }
    },
  };
}
