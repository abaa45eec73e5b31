/** The inside of an accepted Type 08. */
import { defaultEbcdic } from "../codec/code-page.js";
import { DataError } from "../errors.js";
import { arrivalOf } from "../messages/arrival.js";
import type { Unreadable } from "../messages/intake.js";
import { isControlNumber } from "../messages/prefix.js";
import type { Arrival } from "../recovery/messages/admit.js";
import { readLength } from "./assumptions.js";
import { DATA } from "./blocks.js";

const LENGTH_BYTES = 4;

export interface Data {
  readonly kind: "data";
  /** Null where MDH has left it blank. */
  readonly controlNumber: string | null;
  readonly transactions: readonly Buffer[];
}

/** END or NONE. */
export interface End {
  readonly kind: "end";
  readonly controlNumber: string | null;
}

export type DataBlock = Data | End | { readonly kind: "malformed"; readonly reason: string };

export function readDataBlock(block: Buffer, controlNumber: string | null): DataBlock {
  const malformed = (what: string): DataBlock => ({
    kind: "malformed",
    reason: `A Type 08 block of ${block.length} bytes ${what}.`,
  });
  if (block.length < DATA.length + LENGTH_BYTES) return malformed("is too short to hold a transaction");
  const count = readLength(block, DATA.fields.transactions.position - 1);
  const transactions: Buffer[] = [];
  for (let at = DATA.length; at < block.length;) {
    const length = at + LENGTH_BYTES <= block.length ? readLength(block, at) : 0;
    if (length < LENGTH_BYTES || at + length > block.length) {
      return malformed(`has a transaction at byte offset ${at} whose length does not fit the block`);
    }
    transactions.push(block.subarray(at + LENGTH_BYTES, (at += length)));
  }
  const only =
    transactions.length === 1 && transactions[0]!.length === 4 ? defaultEbcdic().decode(transactions[0]!) : "";
  if (count <= 1 && (only === "END " || only === "NONE"))
    return { kind: "end", controlNumber: isControlNumber(controlNumber) ? controlNumber : null };
  const stated = readLength(block, DATA.fields.length.position - 1);
  const found = block.length - DATA.length + LENGTH_BYTES;
  if (stated !== found) return malformed(`gives its data length as ${stated}, and has ${found}`);
  if (count !== transactions.length) return malformed(`counts ${count} transactions, and has ${transactions.length}`);
  return controlNumber === null || isControlNumber(controlNumber)
    ? { kind: "data", controlNumber, transactions }
    : malformed("has neither a control number nor spaces in its place");
}

/** One transaction that cannot be read does not keep back the others. */
export function sortTransactions(controlNumber: string, transactions: readonly Buffer[]): [Arrival[], Unreadable[]] {
  const encoding = defaultEbcdic().name;
  const arrivals: Arrival[] = [];
  const unreadable: Unreadable[] = [];
  transactions.forEach((bytes, index) => {
    try {
      arrivals.push(arrivalOf({ bytes, encoding, controlNumber }));
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const reason = `Transaction ${index + 1} of a block under control number ${controlNumber} cannot be read: ${error.reason.replace(/\.$/, "")}.`;
      unreadable.push({
        kind: "message",
        name: `transaction under ${controlNumber}`,
        reason,
        details: { controlNumber },
        bytes,
      });
    }
  });
  return [arrivals, unreadable];
}
