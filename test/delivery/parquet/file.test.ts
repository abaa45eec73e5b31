import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { TABS, rowOf } from "../../../src/codec/output/dialects.js";
import { ParquetFile } from "../../../src/delivery/parquet/file.js";
import { duck } from "../../support/duckdb.js";
import { scratch } from "../../support/scratch.js";

/** Each batch of rows but the last ends a row group. */
function written(types: Record<string, object>, ...batches: unknown[][][]) {
  const file = new ParquetFile(Object.entries(types).map(([name, type]) => ({ name, type })));
  const pieces = batches.flatMap((rows, index) => [
    ...file.add(Buffer.from(rows.map((row) => rowOf(TABS, row)).join(""))),
    ...(index < batches.length - 1 ? file.drain() : []),
  ]);
  const path = join(scratch(), "a.parquet");
  writeFileSync(path, Buffer.concat([...pieces, ...file.finish()]));
  return `'${path}'`;
}

const decimal = (precision: number, scale: number) => ({
  type: { kind: "decimal", precision, scale },
  values: fc.bigInt(1n - 10n ** BigInt(precision), 10n ** BigInt(precision) - 1n).map((value) => {
    const digits = String(value < 0 ? -value : value).padStart(scale + 1, "0");
    return `${value < 0 ? "-" : ""}${scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
  }),
});
const days = fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true });
const escapes = fc.constantFrom("\\", "N", "\t", "\n", "\r", "\0", "t", "é", "😀");
const COLUMNS = {
  text: { type: { kind: "text" }, values: fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: escapes })) },
  long: { type: { kind: "text" }, values: fc.string({ unit: escapes }).map((end) => "é".repeat(20) + end) },
  flag: { type: { kind: "boolean" }, values: fc.boolean() },
  day: { type: { kind: "date" }, values: days.map((day) => day.toISOString().slice(0, 10)) },
  whole: { type: { kind: "integer" }, values: fc.maxSafeInteger().map(String) },
  ratio: {
    type: { kind: "float" },
    values: fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => each + 0),
  },
  d18: decimal(18, 2),
  d19: decimal(19, 0),
  d38: decimal(38, 10),
  d60: decimal(60, 20),
};

it("gives DuckDB any values back, and statistics by which it finds each of them", async () => {
  const types = Object.fromEntries(Object.entries(COLUMNS).map(([name, { type }]) => [name, type]));
  const row = fc.tuple(...Object.values(COLUMNS).map(({ values }) => fc.option(values, { freq: 3 })));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.array(row, { maxLength: 40, size: "max" }), { maxLength: 3 }), async (batches) => {
      const from = written(types, ...batches);
      const rows = batches.flat();
      expect((await duck(`FROM ${from}`)).map(Object.values)).toEqual(rows);
      for (const [index, name] of Object.keys(types).entries()) {
        const finds = (how: string) =>
          `(SELECT count(*) FROM ${from} WHERE "${name}" = (SELECT ${how}(v) FROM (SELECT unnest(list("${name}")) AS v FROM ${from}))) > 0`;
        const has = rows.some((each) => each[index] !== null);
        expect(await duck(`SELECT ${finds("min")} AS least, ${finds("max")} AS most`)).toEqual([
          { least: has, most: has },
        ]);
      }
    }),
    { numRuns: 15 },
  );
});

it("states the bounds and nulls of each column", async () => {
  const types = { name: { kind: "text" }, amount: COLUMNS.d38.type, day: { kind: "date" } };
  const rows = [
    ["b", "-1.5", "2026-12-18"],
    ["é", "2", null],
    ["ba", null, "1969-12-31"],
    ["a", "-0.25", null],
  ];
  const stated = await duck(
    `SELECT stats_min_value, stats_max_value, stats_null_count FROM parquet_metadata(${written(types, rows)})`,
  );
  expect(stated.map(Object.values)).toEqual([
    ["a", "é", "0"],
    ["-1.5000000000", "2.0000000000", "1"],
    ["1969-12-31", "2026-12-18", "2"],
  ]);
});

it("gives each annotated column a logical type too", async () => {
  const types = { a: { kind: "text" }, b: { kind: "json" }, c: { kind: "date" }, d: COLUMNS.d18.type };
  const stated = await duck(`SELECT logical_type FROM parquet_schema(${written(types, [])}) OFFSET 1`);
  expect(stated.flatMap(Object.values)).toEqual([
    "StringType()",
    "JsonType()",
    "DateType()",
    "DecimalType(scale=2, precision=18)",
  ]);
});

it("starts a new row group when a dictionary could have no more values", async () => {
  const rows = Array.from({ length: 140_000 }, (_, index) => [`id-${index}`, index]);
  const from = written({ id: { kind: "text" }, number: { kind: "integer" } }, rows);
  expect(await duck(`SELECT count(DISTINCT id) AS n FROM ${from} WHERE id = 'id-' || number`)).toEqual([
    { n: "140000" },
  ]);
  expect(await duck(`SELECT num_row_groups AS n FROM parquet_file_metadata(${from})`)).toEqual([{ n: "3" }]);
});

it.each(["1000.00", "-1000.00", "1.001"])(
  "refuses %s in a DECIMAL(5, 2), where Parquet would store another value",
  (value) => {
    expect(() => written({ fee: { kind: "decimal", precision: 5, scale: 2 } }, [[value]])).toThrow(/fee does not fit/);
  },
);
