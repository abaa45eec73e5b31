/** The proof that a file is whole: what was read against what its header and trailer say. */
import { DataError } from "../errors.js";
import { innermost } from "./assemble.js";
import type { Header, HeaderFields } from "./headers.js";
import { SEQUENCE } from "./headers.js";
import type { Plan } from "./plan.js";

const AGAIN = "Fetch the file again, or ask DTC for a tape or a SPECx reload.";

export function checkTrailer(header: Header, trailer: Header): void {
  const keys: (keyof HeaderFields)[] = [
    "signon",
    "requested",
    "created",
    "creationDate",
    "loadDate",
    "loadTime",
    "recordLength",
    "recordCount",
    "cardsPerRecord",
  ];
  const field = keys.find((key) => header.fields[key] !== trailer.fields[key]);
  if (field) {
    const [ours, theirs] = [header, trailer].map(({ fields }) => String(fields[field]));
    throw new DataError(
      `the trailer says ${theirs} and the header ${ours}, so they are not of one whole file. ${AGAIN}`,
      { field },
    );
  }
  // Zeros in both are filler, in a form that has no sequence numbers.
  if (header.fields.sequence === trailer.fields.sequence) return;
  for (const { role, fields } of [header, trailer]) {
    if (fields.sequence && fields.sequence !== SEQUENCE[role]) {
      throw new DataError(
        `the ${role}'s sequence number is ${fields.sequence} instead of ${SEQUENCE[role]}. ${AGAIN}`,
        { field: "sequence" },
      );
    }
  }
}

export function checkRecordCount({ shape: outer, named }: Plan, { fields }: Header, records: number): void {
  const shape = innermost(outer);
  // A count of cards is believed only where cards are in play. Elsewhere it would pass a file that lost most of its records.
  const cards = shape.kind === "cards" ? shape.perRecord : named?.dtc?.countsCards ? (fields.cardsPerRecord ?? 1) : 1;
  if (fields.recordCount === records || fields.recordCount === records * cards) return;
  const cause = records < fields.recordCount ? "Records are missing." : "Records were added or repeated.";
  throw new DataError(
    `the header counts ${fields.recordCount} records, and the file has ${records}. ${cause} ${AGAIN}`,
  );
}

/** AutoRoute's trailer counts itself and the header too. */
export function checkTotal(total: number, records: number): void {
  if (total === records + 2) return;
  throw new DataError(
    `the trailer counts ${total} records with the header and itself, and the file has ${records + 2}. ${AGAIN}`,
  );
}

/** `blocks` are those that hold records. DTC's figure may or may not count the header's block too. */
export function checkBlockCount({ fields: { blockCount } }: Header, blocks: number, headerShares: boolean): void {
  if (blockCount === blocks || blockCount === blocks + (headerShares ? -1 : 1)) return;
  throw new DataError(`the header counts ${blockCount} DTF blocks, and the file has ${blocks}. ${AGAIN}`);
}

export function missingTrailer({ fields }: Header, records: number): DataError {
  return new DataError(
    `the file ends with no trailer, after ${records} of the header's ${fields.recordCount} records. It was cut short. ${AGAIN}`,
  );
}
