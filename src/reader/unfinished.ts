/** Samba and some SFTP clients give a file its full size first, so that what is not yet written reads as zeros. */
import type { Container } from "../blocking/container.js";
import { factOf } from "../blocking/fact.js";
import type { Window } from "../blocking/framing.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import { DataError, UnfinishedError } from "../errors.js";
import { longestOf } from "./leaves.js";

/** Files are written in multiples of this. */
export const SECTOR_BYTES = 512;
/** No descriptor, header or line of text has so many zeros in a row. */
export const ODD_ZEROS = 32;
export const ZEROS = Buffer.alloc(ODD_ZEROS);

export const CAUSE =
  "so the file looks sized in full but not wholly written. Wait for its transfer to end, or fetch it again.";

export function zerosBefore(bytes: Uint8Array, start: number, end: number): number {
  let at = end;
  while (at > start && bytes[at - 1] === 0) at--;
  return end - at;
}

function asUnfinished(error: DataError): UnfinishedError {
  return new UnfinishedError(`${factOf(error)}. Zeros stand where data is due, ${CAUSE}`, error.place);
}

/**
 * Zeros at the place of a fault explain it, and in text they may lie anywhere in the line. So do zeros at the end of
 * the data in hand, if there are more than a user's own records could hold.
 */
export function blameZeros(error: unknown, window: Window, { named, framing }: Partial<Plan>): unknown {
  if (!(error instanceof DataError) || error instanceof UnfinishedError) return error;
  const { bytes, offset, edge } = window;
  const at = Math.max(0, (error.place.offset ?? offset) - offset);
  const near = bytes.subarray(at, at + (framing?.kind === "lines" ? 8 * SECTOR_BYTES : ODD_ZEROS + 4));
  const tail = zerosBefore(bytes, 0, bytes.length);
  // ISO 15022 messages have a layout too, with no record types in it.
  const own = named && !named.dtc ? named.layout.records : [];
  const usual = own.length > 0 ? SECTOR_BYTES + longestOf(own) : ODD_ZEROS;
  const isAllThatIsLeft = edge === "end" && at < bytes.length && tail >= bytes.length - at;
  return isAllThatIsLeft || tail >= usual || near.includes(ZEROS) ? asUnfinished(error) : error;
}

/** These are filled out to a whole block, so zeros at their end mean nothing. */
const PADDED_WRAPPERS = /^(tar|xmit)$/i;

/** Zeros at the end of `latest`, the last chunk that was read of the input, explain a fault in a wrapper or a tape. */
export function blameOuterZeros(error: unknown, container: Container, latest: Uint8Array): unknown {
  if (!(error instanceof DataError) || error instanceof UnfinishedError) return error;
  const { wrappers } = container;
  const isWrapped = wrappers.length > 0 || (container.kind() ?? "disk") !== "disk";
  const isBlank = zerosBefore(latest, 0, latest.length) >= ODD_ZEROS;
  return isWrapped && isBlank && !wrappers.some((name) => PADDED_WRAPPERS.test(name)) ? asUnfinished(error) : error;
}
