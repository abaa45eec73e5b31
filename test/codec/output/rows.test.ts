import { expect, it } from "vitest";
import { batchOf } from "../../../src/codec/batch.js";
import { codePage } from "../../../src/codec/code-page.js";
import { Decoder } from "../../../src/codec/decode.js";
import * as f from "../../../src/codec/fields.js";
import { defineLayout, record } from "../../../src/codec/layout.js";
import { COPY, CSV, TABS } from "../../../src/codec/output/dialects.js";
import { Counted, RowWriter } from "../../../src/codec/output/rows.js";

const layout = defineLayout({
  name: "T",
  records: [
    record("a", 9, {
      kind: f.constant(1, "A"),
      name: f.text(2, 5),
      amount: f.decimal(7, 3, { signed: true, scale: 1 }),
    }),
    record("b", 9, { kind: f.constant(1, "B"), parts: f.repeat(2, 4, 2, { name: f.text(1, 4) }) }),
  ],
});
const decoder = new Decoder(layout, codePage("latin1"));
const COLUMNS = [{ field: "amount" }, { field: "name" }, { field: "parts" }, { stamp: "id" }];

function rows(dialect, records: string[], options = {}, columns = COLUMNS) {
  const writer = new RowWriter(dialect, columns);
  const batch = batchOf(records.map((each) => Buffer.from(each.padEnd(9), "latin1")));
  const pieces = writer.write(decoder, batch, { stamp: { id: new Counted(9, "f-") }, ...options });
  return Array.from(pieces, String).join("") + String(writer.flush());
}

it("writes CSV that a spreadsheet does not run", () => {
  expect(rows(CSV, ["A =1,201J", 'A"X"  00}', "A-12  000", "BONE TWO"])).toBe(
    `-1.1,"' =1,2",,f-9\r\n0.0,"""X""",,f-10\r\n0.0,-12,,f-11\r\n,,"[{""name"":""ONE""},{""name"":""TWO""}]",f-12\r\n`,
  );
});

it("writes COPY's escapes and nulls, and replaces the NUL that PostgreSQL cannot hold", () => {
  const records = ["A\\\t\n\0X123", 'B"', "BA\0B"];
  expect(rows(COPY, records).split("\n")).toEqual([
    "12.3\t\\\\\\t\\n\ufffdX\t\\N\tf-9",
    '\\N\t\\N\t[{"name":"\\\\""}]\tf-10',
    '\\N\t\\N\t[{"name":"A\ufffdB"}]\tf-11',
    "",
  ]);
  expect(rows(TABS, records)).toMatch(/\\n\0X.*A\\\\u0000B/s);
});

it("numbers records by their place in the batch, whichever are left out", () => {
  const records = ["AONE  001", "BTWO", "ATHREEXXX", "Z"];
  const ids = (options) =>
    rows(CSV, records, options, [{ stamp: "id" }])
      .split("\r\n")
      .join(" ");
  expect([ids({ picked: [0, 2] }), ids({ picked: [1, 3] })]).toEqual(["f-9 f-11 ", "f-10 f-12 "]);
});

it("reports a problem in a field that has no column", () => {
  expect(rows(CSV, ["AONE  X01"], {}, [{ field: "name" }, { key: "problems" }])).toMatch(/^ONE,".*amount/);
});

it("keeps the bytes of a record of no known type", () => {
  const raw = Buffer.from("Z".padEnd(9)).toString("base64");
  expect(rows(TABS, ["Z"], {}, [{ key: "problems" }])).toContain(raw);
  expect(rows(TABS, ["Z"], {}, [{ key: "raw" }, { key: "problems" }]).split(raw)).toHaveLength(2);
});

it("has room for a long stamp, over many pieces", () => {
  const id = "x".repeat(100_000);
  const text = rows(CSV, Array(30).fill("AONE  001"), { stamp: { id } });
  expect(text === `0.1,ONE,,${id}\r\n`.repeat(30)).toBe(true);
});

it("takes a key with a dot in it before a path that is spelt the same", () => {
  const group = { kind: "group", position: 1, length: 1, fields: { b: f.text(1, 1) } };
  const dotted = defineLayout({ name: "T", records: [record("t", 2, { a: group, "a.b": f.text(2, 1) })] });
  const writer = new RowWriter(CSV, [{ field: "a.b" }]);
  const pieces = [
    ...writer.write(new Decoder(dotted, codePage("latin1")), batchOf([Buffer.from("XY")])),
    writer.flush(),
  ];
  expect(pieces.join("")).toBe("Y\r\n");
});
