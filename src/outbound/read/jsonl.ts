import type { Batch } from "../batch.js";
import { RepeatedKey, parseExactly } from "./exact-json.js";

const MAX_LINE_LENGTH = 1 << 20;

/** Of a line that is over the limit, only enough is kept to show that it is. */
function* linesOf(pieces: Iterable<string>): Generator<string> {
  let rest = "";
  for (const piece of pieces) {
    const lines = piece.split("\n");
    lines[0] = rest.length > MAX_LINE_LENGTH ? rest : rest + lines[0];
    rest = lines.pop()!;
    yield* lines;
  }
  yield rest;
}

export function readJsonLines(pieces: Iterable<string>, batch: Batch): void {
  let row = 0;
  for (const whole of linesOf(pieces)) {
    row++;
    // Files that have been joined have a byte-order mark at each joint, which `trim` takes for space.
    const line = whole.trim();
    if (whole.length > MAX_LINE_LENGTH) {
      batch.refuse(row, null, `is longer than the limit of ${MAX_LINE_LENGTH} characters`);
      continue;
    }
    if (line === "") continue;
    let record: unknown;
    try {
      record = parseExactly(line);
    } catch (error) {
      // The parser's message would quote the line.
      batch.refuse(
        row,
        null,
        error instanceof RepeatedKey
          ? "has the same key twice"
          : "is not JSON. Each record must be one object on a line of its own, with no array around them",
      );
      continue;
    }
    batch.addRecord(row, record);
  }
}
