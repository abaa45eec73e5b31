/** A file fetched by FTP with STRU R, and stored as it came over the wire (RFC 959, section 3.4.1). */
import { DataError } from "../../errors.js";
import type { Cursor } from "../cursor.js";
import type { WrapperHints } from "./hints.js";
import type { Inner } from "./layer.js";
import { PADDING } from "./layer.js";
import { Pieces, reblocked } from "./reblock.js";
import { ESCAPE, Ends, isCode } from "./record-marks.js";

const OTHERWISE = "If these bytes are data, give --container disk.";

export function withoutRecordMarks(cursor: Cursor, hints: WrapperHints): Inner {
  return reblocked(records(cursor), "", hints);
}

async function* records(cursor: Cursor): AsyncGenerator<Buffer[]> {
  const record = new Pieces();
  let closed = false;
  while (await cursor.fill(2)) {
    const { bytes, offset } = cursor;
    const batch: Buffer[] = [];
    let at = 0;
    while (at + 1 < bytes.length) {
      const escape = bytes.indexOf(ESCAPE, at);
      const code = escape < 0 ? undefined : bytes[escape + 1];
      const end = escape < 0 ? bytes.length : escape;
      record.add(bytes.subarray(at, code === ESCAPE ? end + 1 : end), offset + at);
      at = code === undefined ? end : end + 2;
      if (code === undefined || code === ESCAPE) continue;
      if (!isCode(code)) {
        throw new DataError(
          `the file has FTP record marks (STRU R), and one is damaged. Fetch it again. ${OTHERWISE}`,
          {
            offset: offset + end,
          },
        );
      }
      if (code === Ends.record || record.size > 0) batch.push(record.take());
      closed = code !== Ends.record;
    }
    cursor.consume(at);
    yield batch;
  }
  const rest = Buffer.concat([record.take(), cursor.bytes]);
  if (closed && rest.every((byte) => PADDING.includes(byte))) return;
  throw new DataError(
    "the file has FTP record marks (STRU R) and no end-of-file mark, so it was cut short. Fetch it again. " +
      `If its maker ends fixed records with FF01 and writes no such mark, give --record-skip-end 2. ${OTHERWISE}`,
    { offset: cursor.offset + cursor.bytes.length },
  );
}
