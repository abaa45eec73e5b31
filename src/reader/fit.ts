/** Whether records are of the layout that they are said to be. One bad record is delivered; a wrong file is not. */
import { widthOf } from "../blocking/margins.js";
import type { NamedLayout } from "../catalog/index.js";
import { innermost } from "../ccfdtfdb/assemble.js";
import type { Plan } from "../ccfdtfdb/plan.js";
import type { RecordBatch } from "../codec/batch.js";
import { recordAt, recordsOf } from "../codec/batch.js";
import type { Decoder } from "../codec/decode.js";
import { neededLength } from "../codec/layout.js";
import { DataError } from "../errors.js";

export const RECORDS_JUDGED = 20;

export function checkLength({ framing, shape }: Plan, { name, layout }: NamedLayout): void {
  const inner = innermost(shape);
  const length =
    "length" in inner ? inner.length : framing.kind === "fixed" ? framing.lrecl - widthOf(framing.margins) : Infinity;
  const needed = Math.min(...layout.records.map((type) => Math.min(neededLength(type), type.inputLength ?? Infinity)));
  if (length < needed) {
    throw new DataError(
      `its records have ${length} bytes, and the fields of ${name} run to ${needed}. A short record is never padded.`,
    );
  }
}

/** Judges a file by its first records. A header's word is doubted only if no record at all bears it out. */
export function checkFit({ header, named }: Plan, decoder: Decoder, batch: RecordBatch): void {
  if (named?.layout.slidingAssumed) checkSliding(decoder, batch);
  if (!named?.dtc) return;
  const records = batch.ends.slice(0, RECORDS_JUDGED).map((_, index) => decoder.decode(recordAt(batch, index)));
  const checkable = Object.values(named.layout.records[0]!.fields).filter(
    (field) => "usage" in field || "format" in field,
  );
  const wrecked = records.filter(
    ({ type, problems = [] }) =>
      type === "unknown" || (!header && problems.length >= Math.max(2, checkable.length / 2)),
  ).length;
  if (header ? wrecked > 1 && wrecked === records.length : wrecked * 2 > records.length) {
    const advice = header ? "Fetch the file again." : "Check --function, --lrecl and --encoding.";
    throw new DataError(`${wrecked} of its first ${records.length} records are not ${named.name} records. ${advice}`, {
      record: 1,
    });
  }
}

/** Data past a record's own end may be stale, or may be its last fields, left where a full table would put them. */
function checkSliding(decoder: Decoder, batch: RecordBatch): void {
  const index = recordsOf(batch).findIndex((record) => {
    const length = decoder.lengthOf(record);
    const full = decoder.layout.records[decoder.typeOf(record, 0, record.length)]?.length ?? 0;
    return length >= 0 && !decoder.page.isPadding(record, length, Math.min(full, record.length));
  });
  if (index < 0) return;
  throw new DataError(
    "it has data past where its counts say that it ends. If the unused entries of a table keep their room, give --depending fixed; if not, --depending slide.",
    { record: index + 1 },
  );
}
