import { expect, it } from "vitest";
import { requireLayout } from "../../src/catalog/index.js";
import { printCopybook } from "../../src/copybook/print.js";
import { decodeStream, parseCopybook } from "../../src/index.js";
import { collect } from "../support/bytes.js";
import * as guide from "../support/daily-records.js";

it.each([
  ["APIBAL", guide.position(guide.PLEDGED), 120, "-12345"],
  ["DTFMTE", guide.activity(), 837, "-1500"],
])("prints %s, some of whose fields are parts of others, as a copybook", async (name, bytes, length, quantity) => {
  const layout = parseCopybook(printCopybook(requireLayout(name).layout));
  const [{ fields }] = await collect(decodeStream([guide.inBinary(name, [bytes])], { layout }));
  expect([layout.records[0].length, fields.cusip, fields.quantity]).toEqual([length, "037833100", quantity]);
});
