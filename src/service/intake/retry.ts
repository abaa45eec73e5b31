/** Another try at something in quarantine. */
import { buffer } from "node:stream/consumers";
import { defaultEbcdic } from "../../codec/code-page.js";
import { UsageError } from "../../errors.js";
import { DATA } from "../../mdh/blocks.js";
import { readDataBlock, sortTransactions } from "../../mdh/data-block.js";
import { arrivalOf } from "../../messages/arrival.js";
import type { Unreadable } from "../../messages/intake.js";
import { MessageIntake } from "../../messages/intake.js";
import { isControlNumber } from "../../messages/prefix.js";
import type { Descriptor } from "../../mq/protocol.js";
import { unpack } from "../../mq/unpack.js";
import type { AuditEntry } from "../../recovery/audit.js";
import { readBytes } from "../../recovery/contents.js";
import type { Arrival, Flow } from "../../recovery/messages/admit.js";
import type { Quarantined } from "../../recovery/quarantine.js";
import { closeQuarantined, proveItem } from "../../recovery/quarantine.js";
import type { Context } from "../context.js";
import { announce } from "../journal/audit.js";
import type { IngestOptions } from "./files.js";
import { retryFile } from "./files.js";

export interface RetryOptions extends IngestOptions {
  /** For an MDH block that has none. */
  readonly controlNumber?: string | undefined;
}

/** Returns whether the item was taken into the journal. */
export async function retryItem(context: Context, item: Quarantined, options: RetryOptions): Promise<boolean> {
  if (options.controlNumber !== undefined && (item.kind !== "block" || !isControlNumber(options.controlNumber)))
    throw new UsageError("--control-number is for an MDH block that has none, and is written like 20263521.");
  await proveItem(context.journal.database, item);
  await announce(context, { act: "retry", subject: `quarantine item ${item.id}`, details: choicesIn(options) });
  if (item.kind === "file") return !(await retryFile(context, item, options)).quarantined;
  if (await admitAgain(context, item, "extra", options)) return true;
  context.log.error(
    `Item ${item.id} still cannot be taken. ${item.reason} Once it is dealt with, close it with \`dtclink quarantine dismiss\`.`,
  );
  return false;
}

/** Of a layout only the name, and of the PGP keys nothing. */
function choicesIn(options: RetryOptions): AuditEntry["details"] {
  const plain = Object.entries(options).filter(([, value]) => ["string", "number", "boolean"].includes(typeof value));
  return { ...Object.fromEntries(plain), layout: options.layout?.name };
}

/** Delivers a message whose number came before with other data, under an id of its own. */
export async function releaseItem(context: Context, item: Quarantined): Promise<void> {
  if (item.kind !== "conflict")
    throw new UsageError(
      `Item ${item.id} is not a message that conflicts with another. \`dtclink quarantine retry\` reads it again.`,
    );
  await proveItem(context.journal.database, item);
  await announce(context, { act: "release", subject: `quarantine item ${item.id}` });
  await admitAgain(context, item, "release", {});
}

async function admitAgain(
  { journal: { database }, log, now }: Context,
  item: Quarantined,
  flow: Flow,
  options: RetryOptions,
): Promise<boolean> {
  const read = readAgain(item, await buffer(readBytes(database, item.content)), options);
  if (!read) return false;
  const intake = new MessageIntake(database, item.source, log, now, options.region ?? item.region);
  await intake.commit(flow, ...read);
  if (item.kind === "conflict" && intake.stored + intake.repeats === 0) return false;
  await database.transaction((sql) => closeQuarantined(sql, item.id, "ingested", now().toISOString()));
  return true;
}

function readAgain(
  { kind, details }: Quarantined,
  bytes: Buffer,
  { encoding, controlNumber: given }: RetryOptions,
): [Arrival[], Unreadable[]] | undefined {
  if (kind === "block") {
    const block = readDataBlock(bytes, DATA.read(bytes, defaultEbcdic()).controlNumber ?? given ?? null);
    return block.kind === "data" && block.controlNumber
      ? sortTransactions(block.controlNumber, block.transactions)
      : undefined;
  }
  if (kind === "conflict") {
    const { id, ...carried } = details as { id: string; encoding: string };
    // An id counts the parts of an MQ message from 1, and leaves the first one's number out.
    const part = Number(/^mq-\w+-(\d+)$/.exec(id)?.[1] ?? 1) - 1;
    return [[arrivalOf({ ...carried, bytes, part })], []];
  }
  if (kind !== "message") return undefined;
  const { descriptor, controlNumber = "" } = details as { descriptor?: Descriptor; controlNumber?: string };
  const read = descriptor ? unpack([{ bytes, descriptor }], encoding) : sortTransactions(controlNumber, [bytes]);
  return read[1].length === 0 ? read : undefined;
}
