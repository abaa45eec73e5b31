import { expect, it } from "vitest";
import { rowsOf, times } from "../../support/by-copybook.js";
import { ebcdic } from "../../support/bytes.js";

const ACCOUNT = "05 ACCOUNT PIC X(9). 05 BRANCH PIC X(8).";
const rows = times(12, (index) => [String(571_000 + index * 7).padStart(9, "0"), String(93_050_000 + index)]);
const records = rows.flat().join("");

it("refuses text whose header and footer add up to a record, and reads it with their sizes", async () => {
  const file = ebcdic(`HDR26${records}TRL000000012`);
  await expect(rowsOf(ACCOUNT, file)).rejects.toThrow(/first 3 bytes and its last 12 .* --skip-start and --skip-end/);
  expect(await rowsOf(ACCOUNT, file, { skipStart: 5, skipEnd: 12 })).toEqual(rows.map((row) => row.join("|")));
});

it("reads a header and a trailer that are records of their own", async () => {
  const file = ebcdic(`${"HDR20261220".padEnd(17)}${records}${"TRL000000012".padEnd(17)}`);
  expect(await rowsOf(ACCOUNT, file)).toHaveLength(14);
});
