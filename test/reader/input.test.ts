import { join } from "node:path";
import { expect, it } from "vitest";
import { readProved } from "../../src/reader/input.js";
import { ebcdic } from "../support/bytes.js";
import { dayFile } from "../support/day-files.js";
import { dwap } from "../support/dtc-files.js";
import { scratch } from "../support/scratch.js";

/** Records that all differ, so that one from a buffer which has been written over would show. */
function numbered(count: number, length: number, first = 0) {
  const model = ebcdic(dwap(1), length);
  return Array.from({ length: count }, (_, index) => {
    const record = Buffer.from(model);
    ebcdic(String(first + index).padStart(8, "0")).copy(record, length - 8);
    return record;
  });
}

async function read(bytes: Buffer, options) {
  const path = join(scratch({ data: bytes }), "data");
  const [copies, buffers, headers] = [[], new Set(), []];
  for await (const event of readProved(path, { purpose: "deblock", ...options })) {
    if (event.kind === "start") headers.push(event.headerBytes);
    if (event.kind !== "records") continue;
    copies.push(options.transient ? Buffer.from(event.batch.bytes) : event.batch.bytes);
    buffers.add(event.batch.bytes.buffer);
  }
  return { bytes: Buffer.concat(copies), buffers: buffers.size, headers };
}

it("reads a large file into a few buffers for a caller that keeps no batch, and into new ones for any other", async () => {
  const records = [numbered(40_000, 250), numbered(30_000, 250, 40_000)];
  const files = [dayFile("DWAP01", 250, records[0]), dayFile("DWAP02", 250, records[1])];
  const [reused, fresh] = [await read(Buffer.concat(files), { transient: true }), await read(Buffer.concat(files), {})];
  for (const { bytes, headers } of [reused, fresh]) {
    expect(bytes.equals(Buffer.concat(records.flat()))).toBe(true);
    expect(headers).toEqual(files.map((file) => file.subarray(0, 250)));
  }
  expect(reused.buffers).toBeLessThan(fresh.buffers - 5);
});

it.each([251, 4096, 4097, 32_000])("gives whole records of %i bytes across reads", async (lrecl) => {
  const data = Buffer.concat(numbered(Math.ceil(6e6 / lrecl), lrecl));
  expect((await read(data, { purpose: "plain", recfm: "F", lrecl, transient: true })).bytes.equals(data)).toBe(true);
});

it("keeps a buffer for as long as a batch in the making has records in it", async () => {
  // So little of each record is kept that one batch lies across many reads.
  const records = numbered(3000, 4000);
  const options = { purpose: "plain", recfm: "F", lrecl: 4000, recordSkipStart: 3800, transient: true };
  const { bytes } = await read(Buffer.concat(records), options);
  expect(bytes.equals(Buffer.concat(records.map((each) => each.subarray(3800))))).toBe(true);
});
