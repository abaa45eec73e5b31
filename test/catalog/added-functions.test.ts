/** What programs may rely on, from the catalog that lacked the daily files. */
import { expect, it } from "vitest";
import { findLayout } from "../../src/catalog/index.js";
import { decodeStream, defineLayout, field, record } from "../../src/index.js";
import { readBody } from "../../src/messages/body.js";
import { collect, ebcdic } from "../support/bytes.js";
import * as guide from "../support/daily-records.js";
import { dwap } from "../support/dtc-files.js";

const own = (name: string) => defineLayout({ name, records: [record("row", 120, { cusip: field.text(1, 9) })] });

it.each([
  ["APIBAL", "apibal", "apibal"],
  ["apibal", "Apibal", "Apibal"],
  ["DTFMTE", "dtfmte", "dtfmte"],
  ["DTFPART", "dtfpart", "dtfpart"],
  ["DTFMTE", "dtfpart", "DTFMTE"],
  ["PO", "po", "po"],
  ["ELISM", "elism", "ELISM"],
])("gives %s, by a layout named %s, as %s", (spelling, name, delivered) => {
  expect(findLayout(spelling, [own(name)]).name).toBe(delivered);
});

const read = (file: Buffer, name: string) => collect(decodeStream([file], { function: name, layouts: [own(name)] }));

it("reads a daily file by a layout of any name", async () => {
  const records = await read(guide.inBinary("APIBAL", [guide.position()]), "mine");
  expect(records).toEqual([{ function: "mine", type: "row", fields: { cusip: "037833100" } }]);
});

it.each([
  ["DWAP01", "mine", ebcdic(dwap(1))],
  ["APIBAL", "COLOAN", guide.position()],
])("refuses %s by a layout named %s", async (stated, name, bytes) => {
  await expect(read(guide.inBinary(stated, [bytes]), name)).rejects.toThrow(`its header says ${stated}`);
});

it.each([
  ["FFSBST", guide.bankBalance()],
  ["SLRBLC", guide.loanBalance()],
  ["SLRADJ", guide.loanAdjustment()],
])("decodes a message of %s only under catalog 2, or by the user's own layout", (name, bytes) => {
  expect(readBody(bytes, "cp037", [], 1)).toMatchObject({
    function: null,
    record: { type: "unknown" },
    undecoded: name,
  });
  expect(readBody(bytes, "cp037", [], 2).function).toBe(name);
  expect(readBody(bytes, "cp037", [own(name.toLowerCase())], 1).function).toBe(name.toLowerCase());
});

it.each(["APIBAL", "COLOAN", "DTFMTE"])("takes no message for %s, which has no ICM header", (name) => {
  for (const catalog of [1, 2])
    expect(readBody(ebcdic(`*P${name}0101`, 900), "cp037", [], catalog).function).toBe(null);
});
