import { expect, it } from "vitest";
import { times, warnedRowsOf } from "../support/by-copybook.js";
import { ebcdic, hex, join } from "../support/bytes.js";

const CARGO = "05 KIND PIC X. 05 SHIP PIC X(4). 05 CRATE REDEFINES SHIP PIC 9(4).";
const CRATES = { rules: [{ field: "KIND", equals: "C", use: "CRATE" }] };

const warningsOf = async (items: string, data: Buffer, options = {}) =>
  (await warnedRowsOf(items, data, options)).warnings;

it.each([
  ["another byte order", "05 SKU PIC X(6). 05 QTY PIC 9(4) COMP-5.", hex("5749444745543200"), {}, /--dialect/],
  ["another float form", "05 SKU PIC X(4). 05 RATE COMP-1.", hex("c2d6d3e340000000"), {}, /--float ieee/],
  ["a branch with no rule", CARGO, ebcdic("SOSLOC0077"), {}, /CRATE.*--when/],
  ["an 01 level with no rule", "01 A PIC XX. 01 B PIC 99.", ebcdic("AA12"), {}, /picks B.*--when/],
  ["a rule that no record meets", CARGO, ebcdic("SOSLOSROME"), { copybook: CRATES }, /rule for CRATE.*--when/],
])("warns once of %s", async (_, items, data, options, warning) =>
  expect(await warningsOf(items, join(times(3, () => data)), options)).toEqual([expect.stringMatching(warning)]),
);

it("is silent when only the last record meets a rule, or the user has chosen", async () => {
  expect(await warningsOf(CARGO, ebcdic(`${"SOSLO".repeat(9000)}C0077`), { copybook: CRATES })).toEqual([]);
  expect(await warningsOf(CARGO, ebcdic("SOSLO"), { copybook: { rules: [{ use: "SHIP" }] } })).toEqual([]);
});
