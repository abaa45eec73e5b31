import { describe, expect, it } from "vitest";
import { CATALOG, findLayout } from "../../src/catalog/index.js";
import { codePage } from "../../src/codec/code-page.js";
import { mustEncode } from "../../src/codec/encode.js";
import { decoderFor } from "../../src/messages/decoders.js";
import { ebcdic, join, row } from "../support/bytes.js";

const page = codePage("037");
const decode = (name: string, bytes: Buffer) => decoderFor(findLayout(name), page).decode(bytes);

describe.each(CATALOG.filter(({ errorCodes, codesOf }) => errorCodes && !codesOf))(
  "$name",
  ({ name, records, errorCodes }) => {
    it("finds the block of each type, wherever the padding is", () => {
      const longest = Math.max(...records.map(({ length }) => length));
      for (const type of records) {
        const body = mustEncode(type, { feedback: "?" }, page).subarray(0, type.inputLength);
        const { fields } = decode(name, body);
        for (const codes of [Object.keys(errorCodes).slice(0, 5), ["QQQQ9AAA"], Object.keys(errorCodes).slice(-2)]) {
          const block = ebcdic(codes.join(""), 40);
          for (const length of [longest, longest + 40, longest + 97].filter((each) => each >= body.length + 40)) {
            const padding = ebcdic("", length - body.length - 40);
            const isOwn = length === type.length && codes[0] === "QQQQ9AAA";
            for (const record of [join(body, block, padding), ...(isOwn ? [] : [join(body, padding, block)])]) {
              const found = decode(name, record);
              expect([found.errors.map(({ code }) => code), found.fields], `${type.type} ${length}`).toEqual([
                codes,
                fields,
              ]);
            }
          }
        }
      }
    });
  },
);

it("does not take a detail's clearing broker for a block", () => {
  const { errors, fields } = decode("IIDATA", ebcdic(row(555, { 1: "?PIIDATA0102", 27: "OD", 476: "00000161" })));
  expect([errors, fields.clearingBroker]).toEqual([[], "00000161"]);
});
