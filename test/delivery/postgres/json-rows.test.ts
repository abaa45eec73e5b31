import fc from "fast-check";
import { expect, it } from "vitest";
import { COPY, rowOf } from "../../../src/codec/output/dialects.js";
import { JsonRows } from "../../../src/delivery/postgres/json-rows.js";

it("gives back every cell of every row", () => {
  const text = fc.string({ unit: fc.constantFrom(...'\\N"\t\n\r\x01\x1f\x7f,[]aé€😀') });
  const converter = new JsonRows();
  fc.assert(
    fc.property(fc.array(fc.array(fc.option(text), { minLength: 1 }), { minLength: 1 }), (rows) => {
      const copy = Buffer.from(rows.map((row) => rowOf(COPY, row)).join(""));
      expect(JSON.parse(String(converter.of(copy)))).toEqual(rows);
    }),
    { examples: [[[[""]]], [[["\\N", null, "\x01".repeat(500)]]]] },
  );
});
