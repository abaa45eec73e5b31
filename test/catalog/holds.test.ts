import { expect, it } from "vitest";
import { heldBy, holds, leavesOf, participant, security } from "../../src/catalog/holds.js";
import { CATALOG, findLayout } from "../../src/catalog/index.js";
import { cusip, id, repeat, text } from "../../src/codec/fields.js";

const SUGGESTIVE =
  /(participant|agent|broker|dealer|deliverer|receiver|pledgor|pledgee|bank|contra|party|institution|trustee|custodian|recipient|addressee|lender|borrower|payor|payee|cusip|isin|security)(Number|Id)?$/i;

const unmarked = (fields) =>
  leavesOf(fields)
    .filter(([path, field]) => ["id", "text"].includes(field.kind) && SUGGESTIVE.test(path) && !heldBy(field))
    .map(([path]) => path);

it.each(CATALOG)("$name says of each field named like a participant or a security whether it is one", ({ records }) => {
  expect(records.flatMap(({ fields }) => unmarked(fields))).toEqual([]);
});

it("notices such a field at any depth, unless it is marked either way", () => {
  const fields = {
    salesAgent: id(1, 8),
    legs: repeat(9, 12, 2, { isin: text(1, 12) }),
    deliverer: participant(33, 8),
    securityId: security(41, 12),
    cusip: cusip(53, 9),
    wireBank: holds("neither", text(62, 30)),
  };
  expect(unmarked(fields)).toEqual(["salesAgent", "legs.isin"]);
});

it("says at the field that OCMOPA's decreased fraction has no sign, and that ELISM's fedFunds is no chill", () => {
  const fieldsOf = (name: string) => findLayout(name).layout.records[0].fields;
  expect(fieldsOf("OCMOPA").fractionDecreased.about).toMatch(/no sign/);
  for (const name of ["ELISM", "ELISMD"]) expect(fieldsOf(name).chills.bits.fedFunds).toMatch(/^No chill/);
});
