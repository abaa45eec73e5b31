import { expect } from "vitest";
import { batchOf } from "../../src/codec/batch.js";
import type { Decoder } from "../../src/codec/decode.js";
import { JsonLinesWriter } from "../../src/codec/output/json-lines.js";

/** Decodes to objects, and holds the JSON Lines path to the same bytes. */
export function bothPaths(decoder: Decoder, records: Buffer[]) {
  const writer = new JsonLinesWriter();
  let reported = 0;
  const pieces = Array.from(
    writer.write(decoder, batchOf(records), () => reported++),
    String,
  );
  const objects = records.map((bytes) => decoder.decode(bytes));
  expect(pieces.join("") + String(writer.flush())).toBe(objects.map((each) => `${JSON.stringify(each)}\n`).join(""));
  expect(reported).toBe(objects.filter(({ problems }) => problems).length);
  return objects;
}
