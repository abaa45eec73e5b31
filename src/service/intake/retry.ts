/** Another try at something in quarantine. */
import { buffer } from "node:stream/consumers";
import { defaultEbcdic } from "../../codec/code-page.js";
import { DATA } from "../../mdh/blocks.js";
import { readDataBlock, sortTransactions } from "../../mdh/data-block.js";
import type { Unreadable } from "../../messages/intake.js";
import { MessageIntake } from "../../messages/intake.js";
import type { Descriptor } from "../../mq/protocol.js";
import { unpack } from "../../mq/unpack.js";
import type { Arrival } from "../../recovery/admit-messages.js";
import { readBytes } from "../../recovery/contents.js";
import type { Quarantined } from "../../recovery/quarantine.js";
import { closeQuarantined } from "../../recovery/quarantine.js";
import type { Context } from "../context.js";
import type { IngestOptions } from "./files.js";
import { retryFile } from "./files.js";

/** Returns whether the item was taken into the journal. */
export async function retryItem(context: Context, item: Quarantined, options: IngestOptions): Promise<boolean> {
  if (item.kind === "file") return !(await retryFile(context, item, options)).quarantined;
  const {
    journal: { database },
    log,
    now,
  } = context;
  const read = readAgain(item, await buffer(readBytes(database, item.content)), options);
  if (!read) {
    log.error(
      `Item ${item.id} still cannot be taken. ${item.reason} Once it is dealt with, close it with \`dtclink quarantine dismiss\`.`,
    );
    return false;
  }
  await new MessageIntake(database, item.source, log, now).commit("extra", ...read);
  await database.transaction((sql) => closeQuarantined(sql, item.id, "ingested", now().toISOString()));
  return true;
}

function readAgain(
  { kind, details }: Quarantined,
  bytes: Buffer,
  { encoding }: IngestOptions,
): [Arrival[], Unreadable[]] | undefined {
  if (kind === "block") {
    const block = readDataBlock(bytes, DATA.read(bytes, defaultEbcdic()).controlNumber);
    return block.kind === "data" ? sortTransactions(block) : undefined;
  }
  if (kind !== "message") return undefined;
  const { descriptor, controlNumber = "" } = details as { descriptor?: Descriptor; controlNumber?: string };
  const read = descriptor
    ? unpack([{ bytes, descriptor }], encoding)
    : sortTransactions({ kind: "data", controlNumber, transactions: [bytes] });
  return read[1].length === 0 ? read : undefined;
}
